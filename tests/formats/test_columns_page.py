"""The manual's dictionary has the columns that the readers declare."""

from dataclasses import astuple

import pytest

from lsndp.formats.tables.schema import COLUMNS
from tools.pages.columns import tables

WITHOUT_UNIT = {"call"}


@pytest.mark.parametrize("table", [table for table in COLUMNS if table != "tender"])
def test_each_column_has_its_meaning_unit_default_and_source(table):
    _, entries = tables()[table]
    columns = COLUMNS[table]
    if table == "partners":  # the page refers to the network's for the rest
        columns = {name: each for name, each in columns.items() if name not in COLUMNS["network"]}
    assert [entry.name for entry in entries] == list(columns)
    for name, meaning, unit, default, source in entries:
        assert all((meaning, default, source)), f"describe {name} in columns.toml"
        assert unit or not columns[name].is_figure or name in WITHOUT_UNIT, name


def test_a_tender_differs_from_the_demand_only_in_its_rate_as_the_page_says():
    tender, demand = COLUMNS["tender"], COLUMNS["demand"]
    assert [n for n in tender if astuple(tender[n]) != astuple(demand[n])] == [
        "revenue_usd_per_ffe"
    ]
    assert not tender["revenue_usd_per_ffe"].required
