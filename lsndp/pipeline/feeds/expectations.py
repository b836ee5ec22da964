"""What a demand feed must satisfy, checked by Great Expectations."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path
from typing import Any

import great_expectations as gx
import pandas as pd
from great_expectations import expectations as gxe
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)

from lsndp.formats import limits
from lsndp.formats.diagnostics import suggestion
from lsndp.formats.tables.cells import text_of
from lsndp.formats.tables.table import Table
from lsndp.pipeline.feeds.data_docs import write_data_docs
from lsndp.pipeline.feeds.findings import FeedProblem, Measure
from lsndp.problem.demand import BLANKS, MOST_TRANSSHIPMENTS

_ENDS = ("origin", "destination")
_AMOUNTS = ("ffe_per_week", "revenue_usd_per_ffe")
_LIMIT = "max_transshipments"
_NUMBERS = (*_AMOUNTS, "transit_days", "rejection_usd_per_ffe", _LIMIT)
_MOST_SUGGESTIONS = 50
_DECIMALS = 4
"""So that a change of exactly the limit passes, whatever the rounding."""


class Checks:
    """Each method runs one suite and returns its failures. Together they make the Data Docs.

    Those pages show cells as they are, so the suites see them with HTML's own characters escaped.
    """

    def __init__(self) -> None:
        config = DataContextConfig(
            analytics_enabled=False,
            progress_bars=ProgressBarsConfig(globally=False),
            store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        )
        self._context = gx.get_context(project_config=config, mode="ephemeral")
        asset = self._context.data_sources.add_pandas("feeds").add_dataframe_asset("demand")
        self._batch = asset.add_batch_definition_whole_dataframe("feed")

    def columns(self, table: Table) -> list[FeedProblem]:
        """The schema."""
        expectations = (
            gxe.ExpectColumnToExist(column=name, meta={"cause": table.lacking(name)})
            for name in (*_ENDS, *_AMOUNTS)
        )
        failed = self._failed("columns", pd.DataFrame(columns=list(table.columns)), expectations)
        return [FeedProblem(None, meta["cause"]) for meta, _ in failed]

    def rows(self, table: Table, ports: frozenset[str]) -> list[FeedProblem]:
        """Blanks, ports and ranges."""
        found: list[FeedProblem] = []
        absent = [*table.missing, *(BLANKS.keys() - table.columns.keys())]
        present = (each for each in _expectations(ports) if not _needs(each, absent))
        for meta, rows in self._failed("rows", _frame(table), present):
            whole = [FeedProblem(None, meta["cause"])]
            found += _failing_rows(table, ports, meta, rows) if "cell" in meta else whole
        return found

    def size(self, measures: Sequence[Measure]) -> list[FeedProblem]:
        """A change that suggests a file that is cut off, doubled or in other units."""
        expectations = (
            gxe.ExpectColumnValuesToBeBetween(
                column=each.name,
                min_value=round((1 - each.max_loss) * each.before, _DECIMALS),
                max_value=round((1 + each.max_gain) * each.before, _DECIMALS),
                meta={"cause": each.cause()},
            )
            for each in measures
        )
        frame = pd.DataFrame([{each.name: round(each.now, _DECIMALS) for each in measures}])
        failed = self._failed("size", frame, expectations)
        return [FeedProblem(None, meta["cause"]) for meta, _ in failed]

    def reading(self, problems: list[FeedProblem]) -> list[FeedProblem]:
        """What the reader of tables found, so that the Data Docs show that too."""
        frame = pd.DataFrame({"reading_error": [escape(str(problem)) for problem in problems]})
        self._failed("reading", frame, [gxe.ExpectColumnValuesToBeNull(column="reading_error")])
        return problems

    def write_data_docs(self, folder: Path, problems: Sequence[FeedProblem]) -> None:
        """Write the results so far as HTML."""
        write_data_docs(self._context, folder, problems)

    def _failed(
        self, name: str, frame: pd.DataFrame, expectations: Iterable[gxe.Expectation]
    ) -> list[tuple[dict[str, Any], list[int]]]:
        """The ``meta`` of each expectation that failed, and its failing rows."""
        suite = self._context.suites.add(gx.ExpectationSuite(name, expectations=list(expectations)))
        definition = gx.ValidationDefinition(name=name, data=self._batch, suite=suite)
        outcome = self._context.validation_definitions.add(definition).run(
            batch_parameters={"dataframe": frame}, result_format="COMPLETE"
        )
        failed = []
        for result in outcome.results:
            if not result.success:
                assert result.expectation_config is not None
                assert result.result or name == "columns", result.exception_info
                rows = result.result.get("unexpected_index_list", [])
                failed.append((result.expectation_config.meta, rows))
        return failed


def _frame(table: Table) -> pd.DataFrame:
    """Return the cells with blanks as nulls, and beside each number's text its value."""
    cells = {cell for name in (*_ENDS, *_NUMBERS) for cell in table[name]}
    shown = {cell: escape(text_of(cell)) or None for cell in cells}
    frame = pd.DataFrame(
        {name: [shown[cell] for cell in table[name]] for name in (*_ENDS, *_NUMBERS)},
        dtype=object,
    )
    for name in _NUMBERS:
        # Only text that is no number stays null, so that a blank cell is reported once.
        frame[f"{name}_value"] = pd.to_numeric(frame[name].fillna("0"), errors="coerce")
    return frame


def _expectations(ports: frozenset[str]) -> Iterator[gxe.Expectation]:
    def saying(cell: str, cause: str, **more: bool) -> dict[str, Any]:
        return {"cell": cell, "cause": f"{cell} {cause}", **more}

    for name in (*_ENDS, *_AMOUNTS):
        yield gxe.ExpectColumnValuesToNotBeNull(column=name, meta=saying(name, "is blank"))
    for name in _ENDS:
        yield gxe.ExpectColumnValuesToBeInSet(
            column=name,
            value_set=sorted(map(escape, ports)),
            meta=saying(name, "{!r} is not a known port", suggest_port=True),
        )
    yield gxe.ExpectSelectColumnValuesToBeUniqueWithinRecord(
        column_list=list(_ENDS),
        ignore_row_if="any_value_is_missing",
        meta=saying("origin", "and destination are both {}"),
    )
    for name in _NUMBERS:
        yield gxe.ExpectColumnValuesToNotBeNull(
            column=f"{name}_value", meta=saying(name, "{!r} is not a plain number")
        )
        if name != _LIMIT:
            yield gxe.ExpectColumnValuesToBeBetween(
                column=f"{name}_value",
                min_value=0,
                max_value=limits.NUMBER,
                meta=saying(name, f"is {{}}, but must be from 0 to {limits.NUMBER:,.0f}"),
            )
    yield gxe.ExpectColumnValuesToBeInSet(
        column=f"{_LIMIT}_value",
        value_set=list(range(MOST_TRANSSHIPMENTS + 1)),
        meta=saying(_LIMIT, f"is {{}}, but must be a whole number from 0 to {MOST_TRANSSHIPMENTS}"),
    )
    yield gxe.ExpectColumnMaxToBeBetween(
        column="ffe_per_week_value",
        min_value=0,
        strict_min=True,
        meta={"cause": "no row has an ffe_per_week above 0"},
    )


def _needs(expectation: gxe.Expectation, columns: list[str]) -> bool:
    """Whether it is about one of these columns."""
    return getattr(expectation, "column", "").removesuffix("_value") in columns


def _failing_rows(
    table: Table, ports: frozenset[str], meta: dict[str, Any], rows: list[int]
) -> Iterator[FeedProblem]:
    cells = table[meta["cell"]]
    for count, row in enumerate(rows):
        if cells[row] is None and meta["cell"] in _ENDS:  # the reader has refused it
            continue
        cause = meta["cause"].format(text_of(cells[row]))
        if meta.get("suggest_port") and count < _MOST_SUGGESTIONS:
            cause += suggestion(cells[row], sorted(ports))
        yield FeedProblem(table.lines_of(meta["cell"])[row], cause)
