"""The optional columns for stays, carbon, berth windows, required calls and owned vessels."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

from lsndp import InputError, Instance, Scenario, read_instance
from lsndp.formats import write_instance
from lsndp.formats.instances.berth_windows import parse_windows, windows_text
from lsndp.formats.instances.templates import write_templates
from lsndp.problem import disrupt

TERMS = {
    "stay_hours": 12.125,
    "carbon_usd_per_tonne": 85.125,
    "berth_windows": ((6, 66), (150, 2), (9, 9)),
    "required_calls": 2,
}


@pytest.fixture(scope="module")
def committed(example):
    ports = [replace(example.ports[0], **TERMS), *example.ports[1:]]
    fleet = [replace(example.fleet[0], owned_vessels=9), *example.fleet[1:]]
    return replace(example, ports=ports, fleet=fleet)


@pytest.mark.parametrize(
    ("text", "windows"),
    [
        ("", ()),
        ("Mon 06:00-Wed 18:00; Fri 00:00-Sat 12:00", ((6, 66), (96, 132))),
        ("monday 6:00 to WEDNESDAY 18.00 UTC,\nThurs. 0600 \u2013 1800;", ((6, 66), (78, 90))),
        ("Sun 22:00 - Mon 06:00", ((166, 6),)),
        ("Tue 18:00-Tue 06:00", ((42, 30),)),
        ("Tue", ((24, 48),)),
        ("Mon-Fri", ((0, 120),)),
        ("Sat-Sun", ((120, 0),)),
        ("Tue-Mon", ((24, 24),)),
        ("Mon 00:00-Sun 24:00", ((0, 0),)),
    ],
)
def test_windows_are_read_as_people_type_them(text, windows):
    assert parse_windows(text) == windows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Mon-Fri 06:00-18:00", "one window or one a day"),
        ("Mon, Wed 06:00-18:00", "Mon' could be a whole day"),
        ("06:00-18:00", "on which day it opens"),
        ("Mon 22:00-06:00", "on which day it closes"),
        ("Mon 06:00-Wed", "an hour at both ends"),
        ("Mon 06:00", "an hour at both ends"),
        ("Mon 06:00-Mon 06:00", "closes as it opens"),
        ("Mon 06:00-next Tue 06:00", "longer than a week"),
        ("Mon 06:30-Tue 06:00", "whole hours"),
        ("Mon 06:00-Mon 25:00", "whole hours"),
        ("Mon 6:00 am-Tue 6:00 pm", "24-hour clock"),
        ("Mon 06:00-Tue 06:00 CET", "not of the form"),
        ("6-66", "not of the form"),
        (";", "not of the form"),
    ],
)
def test_a_window_that_is_in_doubt_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_windows(text)


def test_every_window_reads_back():
    windows = tuple(product(range(0, 168, 6), repeat=2))
    assert parse_windows(windows_text(windows)) == windows


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_the_columns_read_back_exactly(committed, suffix, tmp_path):
    write_instance(committed, tmp_path)
    tables = committed.to_tables()
    for stem in ("ports", "fleet") if suffix != "csv" else ():
        (tmp_path / f"{stem}.csv").unlink()
        save = tables[stem].to_excel if suffix == "xlsx" else tables[stem].to_parquet
        save(tmp_path / f"{stem}.{suffix}", index=False)
    for found in (read_instance(tmp_path), Instance.from_tables(**tables)):
        assert (found.ports, found.fleet) == (committed.ports, committed.fleet)


def test_a_column_that_no_row_uses_is_not_written(example):
    ports = [replace(example.ports[0], stay_hours=0), *example.ports[1:]]
    tables = replace(example, ports=ports).to_tables()
    assert list(tables["ports"])[-2:] == ["region", "stay_hours"]
    assert list(tables["fleet"])[-1] == "suez_fee_usd"


def test_the_templates_have_the_columns_blank(example, tmp_path):
    write_templates(tmp_path, xlsx=False)
    assert pd.read_csv(tmp_path / "ports.csv")[list(TERMS)].isna().all(axis=None)
    assert pd.read_csv(tmp_path / "fleet.csv")["owned_vessels"].isna().all()


@pytest.mark.parametrize(
    ("table", "column", "value", "cause"),
    [
        ("ports", "stay_hours", -1, "stay_hours must not be negative"),
        ("ports", "carbon_usd_per_tonne", "high", "carbon_usd_per_tonne 'high' is not a plain"),
        ("ports", "required_calls", 0.5, "required_calls must be a whole number"),
        ("ports", "required_calls", 101, "required_calls must be from 0 to 100"),
        ("ports", "berth_windows", "Mon 6", "berth window 'Mon 6' is not of the form"),
        ("ports", "berth_windows", [(6, 66)], "is not of the form"),
        ("fleet", "owned_vessels", 11, "owned_vessels is 11, but vessels is only 10"),
    ],
)
def test_a_bad_cell_is_named_by_its_row(example, table, column, value, cause):
    tables = example.to_tables()
    tables[table][column] = pd.Series({1: value}, dtype=object)
    with pytest.raises(InputError, match=f"{table}, row 1: .*{cause}"):
        Instance.from_tables(**tables)


def test_owned_vessels_are_the_last_to_go(committed):
    def owned(instance):
        return instance.fleet[0].owned_vessels

    assert [owned(committed.in_case(case)) for case in ("low", "high")] == [7, 9]
    assert owned(committed.under(Scenario(vessels={"Feeder_700": -4}))) == 5
    for seed in range(10):
        drawn = disrupt(committed, 0.5, np.random.default_rng(seed))
        assert owned(drawn) == min(9, drawn.fleet[0].vessels)


def test_no_call_is_required_at_a_closed_port(example):
    owed = replace(example, ports=[replace(port, required_calls=1) for port in example.ports])
    drawn = disrupt(owed, 1, np.random.default_rng(0))
    for instance in (drawn, owed.under(Scenario(close_ports="nl rtm"))):
        free = [at for at, port in enumerate(instance.ports) if not port.required_calls]
        assert free == list(instance.routes.closed_ports()) != []
    assert owed._without_required_calls().ports == example.ports
