"""The manual's dictionary has the columns that the readers declare."""

import re
from dataclasses import astuple
from pathlib import Path

import pytest

from lsndp.formats.tables.schema import COLUMNS

PAGE = (Path(__file__).parents[2] / "docs" / "columns.md").read_text("utf-8")
WITHOUT_UNIT = {"call"}


@pytest.mark.parametrize("table", COLUMNS)
def test_each_column_has_its_meaning_unit_default_and_source(table):
    section = PAGE.partition(f"\n## {table.title()}\n")[2].partition("\n## ")[0]
    entries = {
        name: [cell.strip() for cell in cells.split("|")]
        for names, cells in re.findall(r"(?m)^\| (`.*?`) \|(.*)\|$", section)
        for name in re.findall(r"`(\w+)`", names)
    }
    columns = COLUMNS[table]
    if table == "partners":  # the page refers to the network's for the rest
        columns = {name: each for name, each in columns.items() if name not in COLUMNS["network"]}
    if table == "tender":  # and to the demand's
        columns = {n: c for n, c in columns.items() if astuple(c) != astuple(COLUMNS["demand"][n])}
    assert sorted(entries) == sorted(columns)
    for name, (meaning, unit, default, source) in entries.items():
        column = columns[name]
        assert all((meaning, default, source)), name
        assert unit or not column.is_figure or name in WITHOUT_UNIT, name
        assert default.startswith("Required") == column.required, name
