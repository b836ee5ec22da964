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

from lsndp.formats import Table, limits
from lsndp.formats.diagnostics import suggestion
from lsndp.formats.tables.header import lacking
from lsndp.pipeline.feeds.findings import Baseline, FeedProblem, Size

_ENDS = ("origin", "destination")
_AMOUNTS = ("ffe_per_week", "revenue_usd_per_ffe")
_NUMBERS = (*_AMOUNTS, "transit_days")
_MOST_SUGGESTIONS = 50
_MOST_LISTED = 100


class Checks:
    """Each method runs one suite and returns its failures. Together they make the Data Docs.

    Those pages show cells as they are, so the suites see them with HTML's own characters escaped.
    """

    def __init__(self, data_docs: Path | None) -> None:
        self._data_docs = data_docs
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
            gxe.ExpectColumnToExist(column=name, meta={"cause": lacking(name, table.other_headers)})
            for name in (*_ENDS, *_AMOUNTS)
        )
        failed = self._failed("columns", pd.DataFrame(columns=list(table.columns)), expectations)
        return [FeedProblem(None, meta["cause"]) for meta, _ in failed]

    def rows(self, table: Table, ports: frozenset[str]) -> list[FeedProblem]:
        """Blanks, ports and ranges."""
        found: list[FeedProblem] = []
        present = (each for each in _expectations(ports) if not _needs(each, table.missing))
        for meta, rows in self._failed("rows", _frame(table), present):
            whole = [FeedProblem(None, meta["cause"])]
            found += _failing_rows(table, ports, meta, rows) if "cell" in meta else whole
        return found

    def size(self, size: Size, baseline: Baseline) -> list[FeedProblem]:
        """A loss of lanes or of volume that suggests a cut-off file."""
        limits = (baseline.max_lane_loss, baseline.max_volume_loss)
        expectations = (
            gxe.ExpectColumnValuesToBeBetween(
                column=column,
                min_value=(1 - limit) * before,
                meta={
                    "cause": f"it has {now:,.0f} {unit} and the last feed had {before:,.0f}; "
                    f"a loss of more than {100 * limit:g}% suggests a cut-off file"
                },
            )
            for column, unit, now, before, limit in zip(
                size._fields, ("lanes", "FFE"), size, baseline.size, limits, strict=True
            )
        )
        failed = self._failed("size", pd.DataFrame([size]), expectations)
        return [FeedProblem(None, meta["cause"]) for meta, _ in failed]

    def reading(self, problems: list[FeedProblem]) -> list[FeedProblem]:
        """What the reader of tables found, so that the Data Docs show that too."""
        frame = pd.DataFrame({"reading_error": [escape(str(problem)) for problem in problems]})
        self._failed("reading", frame, [gxe.ExpectColumnValuesToBeNull(column="reading_error")])
        return problems

    def write_data_docs(self, problems: Sequence[FeedProblem]) -> None:
        """Write the results so far as HTML, if there is a folder for them.

        Their tables are drawn by scripts from the internet, so the first page lists the problems.
        """
        if self._data_docs:
            files = {"base_directory": str(self._data_docs.absolute())}
            site: Any = {
                "class_name": "SiteBuilder",
                "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
                "store_backend": {"class_name": "TupleFilesystemStoreBackend", **files},
                "show_how_to_buttons": False,
            }
            self._context.add_data_docs_site("feed", site)
            self._context.build_data_docs()
            index = self._data_docs / "index.html"
            head, body, rest = index.read_text("utf-8").partition("<body>")
            index.write_text(head + body + _listing(problems) + rest, "utf-8", "backslashreplace")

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


def _listing(problems: Sequence[FeedProblem]) -> str:
    items = "".join(f"<li>{escape(str(each))}</li>" for each in problems[:_MOST_LISTED])
    return (
        '<section style="padding: 1em 2em"><h1>Why this feed is in quarantine</h1>'
        f'<ul>{items}</ul><p><a href="../failing_rows.csv">failing_rows.csv</a> has every problem '
        f"({len(problems):,}). The pages below need the internet.</p></section>"
    )


def _frame(table: Table) -> pd.DataFrame:
    """Return the cells with blanks as nulls, and beside each number's text its value."""
    frame = pd.DataFrame(
        {
            name: [escape(cell) or None for cell in table.cells(name)]
            for name in (*_ENDS, *_NUMBERS)
        },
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
        yield gxe.ExpectColumnValuesToBeBetween(
            column=f"{name}_value",
            min_value=0,
            max_value=limits.NUMBER,
            meta=saying(name, f"is {{}}, but must be from 0 to {limits.NUMBER:,.0f}"),
        )
    yield gxe.ExpectColumnMaxToBeBetween(
        column="ffe_per_week_value",
        min_value=0,
        strict_min=True,
        meta={"cause": "no row has an ffe_per_week above 0"},
    )


def _needs(expectation: gxe.Expectation, columns: frozenset[str]) -> bool:
    """Whether it is about one of these columns."""
    return getattr(expectation, "column", "").removesuffix("_value") in columns


def _failing_rows(
    table: Table, ports: frozenset[str], meta: dict[str, Any], rows: list[int]
) -> Iterator[FeedProblem]:
    cells = table.cells(meta["cell"])
    for count, row in enumerate(rows):
        cause = meta["cause"].format(cells[row])
        if meta.get("suggest_port") and count < _MOST_SUGGESTIONS:
            cause += suggestion(cells[row], sorted(ports))
        yield FeedProblem(table.lines_of(meta["cell"])[row], cause)
