"""An instance from DataFrames is the instance that the same tables give as files."""

import logging
import re
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from lsndp import InputError, Instance, Parameters, Scenario, read_instance
from lsndp.formats import demand_path, write_instance
from tests.builders import tiny_instance, with_route

TINY = tiny_instance([("A", "B", 80, 2000), ("B", "C", 1.234, 1500), ("C", "A", 5, 0.1 + 0.2)])


@pytest.fixture
def tables():
    return TINY.to_tables()


def assert_same(found, expected):
    assert (found.ports, found.fleet) == (expected.ports, expected.fleet)
    for part in ("routes", "demands"):
        for name, values in vars(getattr(expected, part)).items():
            np.testing.assert_array_equal(getattr(getattr(found, part), name), values, name)


def problems(tables, **options):
    with pytest.raises(InputError) as caught:
        Instance.from_tables(**tables, **options)
    lines = [line.removeprefix("  - ") for line in str(caught.value).splitlines()]
    return lines[1:] or lines


@pytest.mark.parametrize("options", [{}, {"dtype": str}, {"dtype_backend": "pyarrow"}], ids=str)
def test_the_examples_files_read_by_pandas_give_the_example(example, options):
    files = demand_path("example").parent.glob("*.csv")
    tables = {file.stem: pd.read_csv(file, **options) for file in files}
    assert_same(Instance.from_tables(**tables), example)


def test_a_disrupted_instance_comes_back_from_its_tables_and_its_files(example, tmp_path):
    """A closed port has no routes, and must not be given estimated ones."""
    closed = example.under(Scenario("suez", "NLRTM", {"Feeder_700": -9}, None, {"CN": 1 / 3}))
    assert_same(Instance.from_tables(**closed.to_tables()), closed)
    write_instance(closed, tmp_path)
    assert_same(read_instance(tmp_path), closed)
    for name, frame in closed.to_tables().items():
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    assert_same(read_instance(tmp_path, decimal="point"), closed)


def test_one_way_routes_and_drafts_come_back():
    tables = with_route(TINY, "AC", "suez", 1000.125, 11).to_tables()
    routes = tables["distances"]
    routes.loc[(routes.via == "suez") & (routes.origin == "C"), "distance_nm"] = np.inf
    found = Instance.from_tables(**tables)
    assert found.routes.distance_nm[1, [0, 2], [2, 0]].tolist() == [1000.125, np.inf]
    assert found.routes.draft_m[1, 0, 2] == 11
    assert_same(Instance.from_tables(**found.to_tables()), found)


@pytest.mark.parametrize("decimal", [None, "point", "comma"])
def test_floats_are_never_reread(tables, decimal):
    """As text, 1.234 could be 1,234."""
    drawn = 10 ** np.random.default_rng(0).uniform(-12, 11, 300)
    values = [1.234, 1.86, 123.456, 5e-324, 1.5e-7, 1e12, *drawn, *drawn.round(3)]
    tables["demand"] = pd.DataFrame(
        {"origin": "A", "destination": "B", "ffe_per_week": values, "revenue_usd_per_ffe": 1.0}
    )
    found = Instance.from_tables(
        **tables, decimal=decimal, mapping={"demand": {"accept": "repeats"}}
    )
    assert found.demands.ffe_per_week.tolist() == values


CHANGES = {
    "nullable": lambda frame: frame.convert_dtypes(),
    "categorical": lambda frame: frame.astype("category"),
    "objects and None": lambda frame: frame.astype(object).where(frame.notna(), None),
    "pd.NA": lambda frame: frame.astype(object).where(frame.notna(), pd.NA),
    "decimals": lambda frame: frame.map(lambda v: Decimal(v) if isinstance(v, float) else v),
    "counts as floats": lambda frame: frame.map(lambda v: float(v) if isinstance(v, int) else v),
    "an index": lambda frame: frame.set_index(frame.columns[0]),
    "an index of two levels": lambda frame: frame.set_index(list(frame.columns[:2])),
    "an index beside its column": lambda frame: frame.set_index(frame.columns[0], drop=False),
    "other headers": lambda frame: frame.rename(
        columns={"code": "UNLocode", "ffe_per_week": "FFE/week", "draft_m": " Draft"}
    ).rename(columns=str.upper),
    "other columns": lambda frame: frame.assign(source="Sales", ok=True).iloc[:, ::-1],
    "columns of two levels": lambda frame: pd.concat({"a": frame}, axis=1),
    "a blank row": lambda frame: frame.reindex([-1, *frame.index]),
}


@pytest.mark.parametrize("change", CHANGES)
def test_the_way_that_a_table_is_held_changes_nothing(tables, change):
    changed = {name: CHANGES[change](frame) for name, frame in tables.items()}
    before = {name: frame.copy() for name, frame in changed.items()}
    assert_same(Instance.from_tables(**changed), TINY)
    for name, frame in changed.items():
        pd.testing.assert_frame_equal(frame, before[name])


def test_teu_are_converted(tables, caplog):
    tables["demand"] = tables["demand"].rename(columns={"ffe_per_week": "TEU per week"})
    assert Instance.from_tables(**tables).demands.ffe_per_week.tolist() == [40, 0.617, 2.5]
    assert "demand: 'TEU per week' is converted from TEU" in caplog.text


def test_every_problem_is_named_by_table_and_label(tables):
    tables["ports"] = tables["ports"].set_index("code")
    tables["ports"].loc["C", "draft_m"] = np.nan
    tables["fleet"] = tables["fleet"].assign(vessels=[4, 2.0000001]).set_axis([10, 20])
    tables["demand"] = tables["demand"].assign(origin=["A", "X", "C"], ffe_per_week=[-1, 1, np.inf])
    tables["distances"] = pd.concat([tables["distances"], tables["distances"].head(1)])
    assert problems(tables) == [
        "demand, row 0: ffe_per_week must not be negative, but is -1",
        "demand, row 1: origin 'X' is not a known port: add it to the ports, or say "
        'port_names.X = "ITS CODE", under [mapping] in instance.toml or with --map',
        "demand, row 2: ffe_per_week 'inf' is not a plain number",
        "distances, row 0 (position 12): the open route from A to B is already on row 0 "
        "(position 0)",
        "fleet, row 20: vessels must be a whole number, but is 2.0000001",
        "ports, row 'C': draft_m is blank",
    ]


@pytest.mark.parametrize(
    "value",
    [True, pd.Timestamp(2024, 1, 1), pd.Period("2024"), 1j, b"1", (1,)],
    ids=repr,
)
def test_what_is_neither_text_nor_a_number_is_refused(tables, value):
    tables["demand"] = tables["demand"].head(1).assign(transit_days=[value])
    (number,) = problems(tables)
    assert re.match("demand, row 0: transit_days .* is not a plain number", number)


def test_a_date_is_no_name(tables):
    tables["fleet"] = tables["fleet"].head(1).assign(vessel_class=[pd.Timestamp(2024, 1, 1)])
    assert problems(tables)[0].startswith(
        "fleet, row 0: vessel_class must be text, but is the date"
    )


def test_the_tables_of_a_linerlib_instance_are_excused_as_it_is(linerlib):
    """Its coordinates for CGPNR are hundreds of miles out, which matters to a missing route."""
    tables = (west_africa := read_instance("WAF")).to_tables()
    assert_same(Instance.from_tables(**tables), west_africa)
    ends = tables["distances"][["origin", "destination"]]
    tables["distances"] = tables["distances"][~ends.isin(["CGPNR", "ESALG"]).all(axis=1)]
    assert Instance.from_tables(**tables).ports == west_africa.ports
    tables["distances"].attrs = {}
    assert any("CGPNR" in each and "great circle" in each for each in problems(tables))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda f: f.to_dict(), "must be a pandas DataFrame, not dict"),
        (lambda f: None, "must be a pandas DataFrame, not NoneType"),
        (lambda f: f.head(0), "has a header but no rows"),
        (lambda f: f.drop(columns="origin"), "the header lacks the column origin"),
        (lambda f: f.iloc[:, [0, 0, 1, 2, 3]], "both 'origin' and 'origin' could be origin"),
        (lambda f: f.assign(FFE=1), "the column 'FFE' is not read"),
    ],
)
def test_a_table_of_the_wrong_shape_is_refused(tables, spoil, cause):
    (found,) = problems(tables | {"demand": spoil(tables["demand"])})
    assert found.startswith(f"demand: {cause}")


def test_ambiguous_text_needs_the_decimal_mark(tables):
    """The floats in the other columns say nothing of how the text was written."""
    demand = tables["demand"].assign(ffe_per_week=["1,860", "2", "3"], transit_days=1.5e-7)
    tables["demand"] = demand
    assert problems(tables) == [
        'demand, row 0: ffe_per_week 1,860 is ambiguous: give decimal="point" if it is 1860, '
        'or decimal="comma" if it is 1.86'
    ]
    assert Instance.from_tables(**tables, decimal="comma").demands.ffe_per_week[0] == 1.86


def test_the_options_are_those_of_a_file(example):
    options = {"rules": "relaxed", "case": "high", "parameters": {"call_hours": 12}}
    found = Instance.from_tables(**example.to_tables(), name="Asia", **options)
    assert_same(found, read_instance("example", **options))
    assert (found.name, found.rules, found.case) == ("Asia", "relaxed", "high")
    assert found.parameters == Parameters(call_hours=12)


def test_without_distances_they_are_estimated_as_for_a_folder(example, folder, caplog):
    (folder / "distances.csv").unlink()
    with caplog.at_level(logging.WARNING):
        found = Instance.from_tables(**example.to_tables() | {"distances": None}, name="Asia")
    assert "Asia: 105 pairs of ports get their distances from coordinates" in caplog.text
    assert_same(found, read_instance(folder))
