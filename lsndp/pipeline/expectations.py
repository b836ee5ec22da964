"""What a demand feed must satisfy, checked by Great Expectations."""

from collections.abc import Iterator
from typing import Any

import great_expectations as gx
import pandas as pd
from great_expectations import expectations as gxe
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)

from lsndp.formats import Table
from lsndp.formats.problems import suggestion

_ENDS = ("origin", "destination")
_AMOUNTS = ("ffe_per_week", "revenue_usd_per_ffe")
_NUMBERS = (*_AMOUNTS, "transit_days")
_LARGEST = 1e9
_MOST_SUGGESTIONS = 50


def failures(table: Table, ports: frozenset[str]) -> Iterator[tuple[int, str]]:
    """Yield the line and cause of each failure. Line 0 stands for the whole file."""
    config = DataContextConfig(
        analytics_enabled=False,
        progress_bars=ProgressBarsConfig(globally=False),
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
    )
    context = gx.get_context(project_config=config, mode="ephemeral")
    asset = context.data_sources.add_pandas("feeds").add_dataframe_asset("demand")
    batch = asset.add_batch_definition_whole_dataframe("feed").get_batch(
        {"dataframe": _frame(table)}
    )
    suite = gx.ExpectationSuite("demand", expectations=list(_expectations(ports)))
    for result in batch.validate(suite, result_format="COMPLETE").results:
        if not result.success:
            assert result.expectation_config is not None
            assert result.result, result.exception_info
            meta = result.expectation_config.meta
            if "cell" in meta:
                yield from _failing_rows(table, ports, meta, result.result["unexpected_index_list"])
            else:
                yield 0, meta["cause"]


def _frame(table: Table) -> pd.DataFrame:
    """Return the cells with blanks as nulls, and beside each number's text its value."""
    frame = pd.DataFrame(
        {name: [cell or None for cell in table.cells(name)] for name in (*_ENDS, *_NUMBERS)},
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
            value_set=sorted(ports),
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
            max_value=_LARGEST,
            meta=saying(name, f"is {{}}, but must be from 0 to {_LARGEST:,.0f}"),
        )
    yield gxe.ExpectColumnMaxToBeBetween(
        column="ffe_per_week_value",
        min_value=0,
        strict_min=True,
        meta={"cause": "no row has an ffe_per_week above 0"},
    )


def _failing_rows(
    table: Table, ports: frozenset[str], meta: dict[str, Any], rows: list[int]
) -> Iterator[tuple[int, str]]:
    cells = table.cells(meta["cell"])
    for count, row in enumerate(rows):
        cause = meta["cause"].format(cells[row])
        if meta.get("suggest_port") and count < _MOST_SUGGESTIONS:
            cause += suggestion(cells[row], sorted(ports))
        yield table.lines[row], cause
