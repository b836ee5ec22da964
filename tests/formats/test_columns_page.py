"""The manual's dictionary has the columns that the readers declare."""

import re
from pathlib import Path

import pytest

from lsndp.formats.instances import distances, feed, fleet, ports
from lsndp.formats.networks import sheet_columns
from lsndp.formats.tables.columns import Column, Kind

PAGE = (Path(__file__).parents[2] / "docs" / "columns.md").read_text("utf-8")
READERS = {
    "Ports": ports,
    "Fleet": fleet,
    "Demand": feed,
    "Distances": distances,
    "Network": sheet_columns,
}
INSTEAD_OF_OTHERS = {"coordinates"}
WITHOUT_UNIT = {"call"}


def declared(reader) -> dict[str, Column]:
    """Every column that the module holds, alone or in a tuple."""
    groups = (value if isinstance(value, tuple) else [value] for value in vars(reader).values())
    return {each.name: each for group in groups for each in group if isinstance(each, Column)}


@pytest.mark.parametrize("table", READERS)
def test_each_column_has_its_meaning_unit_default_and_source(table):
    section = PAGE.partition(f"\n## {table}\n")[2].partition("\n## ")[0]
    entries = {
        name: [cell.strip() for cell in cells.split("|")]
        for names, cells in re.findall(r"(?m)^\| (`.*?`) \|(.*)\|$", section)
        for name in re.findall(r"`(\w+)`", names)
    }
    columns = declared(READERS[table])
    assert sorted(entries) == sorted(columns)
    for name, (meaning, unit, default, source) in entries.items():
        column = columns[name]
        assert all((meaning, default, source)), name
        assert unit or column.kind is Kind.TEXT or name in WITHOUT_UNIT, name
        required = column.required and name not in INSTEAD_OF_OTHERS
        assert default.startswith("Required") == required, name
