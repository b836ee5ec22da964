"""Quotes, on paper. `tests.builders` gives the ports and the vessels, which hold 100 FFE."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook

from lsndp import InputError, Network, evaluate, quote, read_instance, read_network
from lsndp.formats.instances.sources import bundled_network
from lsndp.problem import Demands
from tests.builders import network, service, tiny_instance, with_parameters
from tests.cli.command import in_process, in_process_json
from tests.results import every_rule

SHUTTLE = network(service("AB", 1))
RELAY = network(service("AB", 1), service("BC", 1))
PARTS = ("handling", "displacement", "empty_box", "break_even_cash", "break_even")


def lane(*arguments, **named) -> dict:
    (row,) = quote(*arguments, **named).lanes.to_dict("records")
    return row


def costs(row: dict) -> list[float]:
    return [round(row[f"{part}_usd_per_ffe"], 6) for part in PARTS]


def test_the_cheapest_cargo_makes_way_and_its_margin_is_in_the_rate():
    """Of 30 FFE, 20 fit in the spare room. The other 10 displace cargo that nets 1,100 - 200 in
    cash, and 1,000 more with its penalty. The new cargo pays two lifts and a transshipment."""
    instance = tiny_instance([("A", "B", 50, 2000), ("A", "B", 30, 1100)])
    found = quote(instance, RELAY, ("Port A", "c"), 30, rate_usd_per_ffe=600)
    (row,) = found.lanes.to_dict("records")
    assert costs(row) == pytest.approx([250, 300, 0, 550, 550 + 10_000 / 30])
    assert (row["fits_ffe"], row["gain_cash_usd"]) == pytest.approx((30, 30 * 50))
    assert found.displaced[["demand", "displaced_ffe"]].values.tolist() == [[2, pytest.approx(10)]]
    (path,) = found.paths.to_dict("records")
    assert (path["services"], path["transshipment_ports"]) == ([1, 2], ["B"])
    assert path["transit_days"] == row["transit_days"] == (60 + 48 + 60) / 24


def test_the_chance_of_keeping_the_transit_time_is_that_of_a_short_enough_overrun():
    """The vessel leaves A late by A's overrun alone, and has no buffer. The limit is 12 hours more.

    With delays off the chance is 0.4, and with no timetable there is no answer.
    """
    dash = network(service("AB", 2, hours=(36, 252), start_hour=0))
    for given, chance in ((0.2, 0.2), (0, 0.4)):
        instance = with_parameters(tiny_instance(rules="scheduled"), delay_chance=given)
        row = lane(instance, dash, ("A", "B"), 10, transit_days=2)
        expected = 1 - chance * np.exp([-24 / 18, -36 / 18])
        assert [row["transit_kept"], row["cargo_on_time"]] == pytest.approx(expected)
    assert np.isnan(lane(tiny_instance(), SHUTTLE, ("A", "B"), 10)["transit_kept"])


def test_cargo_that_must_be_carried_is_not_displaced_and_its_rate_costs_no_precision():
    """It keeps 70 slots. The other 30 are won from cargo that pays 1,234.56 and the same lifts."""
    instance = tiny_instance([("A", "B", 70, 1e12), ("A", "B", 60, 1234.56)])
    row = lane(instance, SHUTTLE, ("A", "B"), 50)
    assert (row["fits_ffe"], row["why_not"]) == (pytest.approx(30), "no room")
    assert costs(row) == [200, 1034.56, 0, 1234.56, 2234.56]


def test_a_tie_displaces_nothing():
    """Three rows that pay the same share a full leg. Cargo in the other direction leaves them."""
    instance = tiny_instance([("A", "B", 60, 2000)] * 3)
    assert quote(instance, SHUTTLE, ("B", "A"), 10).displaced.empty


def test_a_box_costs_its_way_back_and_cargo_that_brings_one_back_saves_that():
    """An empty pays half of each lift, so 100 in all."""
    instance = with_parameters(tiny_instance([("A", "B", 50, 2000)]), imbalance_usd_per_ffe=1500)
    assert costs(lane(instance, SHUTTLE, ("A", "B"), 10)) == [200, 0, 100, 300, 300]
    assert costs(lane(instance, SHUTTLE, ("B", "A"), 10)) == [200, 0, -100, 100, 100]


@pytest.mark.parametrize(
    ("ends", "terms", "fits_ffe", "why"),
    [
        ("AB", {"reefer": True}, 10, "no plug"),
        ("BC", {}, 36, "no crane time"),
        ("AC", {"max_transshipments": 0}, 0, "too many transshipments"),
        ("CD", {}, 0, "cabotage"),
        ("BC", {"transit_days": 2}, 0, "too slow"),
    ],
)
def test_it_says_how_much_fits_and_why_no_more_does(ends, terms, fits_ffe, why):
    """`every_rule` has 10 plugs, 36 moves at C, and 60 hours from B to C, under standard rules."""
    found = quote(every_rule.INSTANCE, every_rule.NETWORK, tuple(ends), 40, **terms)
    (row,) = found.lanes.to_dict("records")
    assert (row["fits_ffe"], row["why_not"]) == (pytest.approx(fits_ffe), why)
    assert np.isnan(row["break_even_cash_usd_per_ffe"]) == (not fits_ffe)
    assert f"{'only ' + str(fits_ffe) if fits_ffe else 'none'} of the 40 FFE" in found.summary()


def test_a_partners_fee_is_handling_and_the_crane_time_of_an_empty_is_the_boxs():
    """One FFE from B to C pays two lifts and 20 for its slot. Its move at C keeps an empty there,
    so two more boxes pile up, and that empty saves 100 + 20 to B. Two boxes fewer then go on from
    B to A, which saves 200 and frees two moves there, for one more FFE of the cheap cargo. That
    nets 300, and its box costs 100."""
    row = lane(every_rule.INSTANCE, every_rule.NETWORK, ("B", "C"), 1)
    assert costs(row) == [220, -300, 3000 - 120 - 200 + 100, 2700, 1700]


def test_a_port_with_no_call_is_an_answer_and_an_unknown_one_is_refused():
    assert lane(tiny_instance(), SHUTTLE, ("A", "C"), 5)["why_not"] == "port not served"
    assert lane(tiny_instance(), Network(), ("A", "B"), 5)["fits_ffe"] == 0
    for ends, ffe, cause in (
        (("A", "Oslo"), 5, "from A to Oslo is unknown: 'Oslo' is not a known port"),
        (("A", "Port A"), 5, "are both A"),
        (("A", "B"), 0, "must be above 0"),
        (("A", "B"), float("nan"), "must be a finite number"),
        (("A", "B"), None, "give a lane and its FFE"),
    ):
        with pytest.raises(InputError, match=cause):
            quote(tiny_instance(), SHUTTLE, ends, ffe)


def test_lanes_that_fit_singly_may_displace_cargo_together():
    """Either fits in the 20 spare slots. Both leave 10 FFE behind, which net 1,800 each."""
    tender = pd.DataFrame({"POL": ["A", "A"], "POD": ["B", "C"], "TEU per week": [20, 40]})
    found = quote(tiny_instance(), RELAY, tender=tender)
    assert found.lanes["break_even_cash_usd_per_ffe"].tolist() == pytest.approx([200, 250])
    (both,) = found.together.to_dict("records")
    assert (both["fits_ffe"], both["displaced_ffe"]) == pytest.approx((30, 10))
    assert 30 * both["break_even_cash_usd_per_ffe"] == pytest.approx(2000 + 5000 + 18_000)
    assert found.displaced["lane"].isna().tolist() == [True]


def test_the_break_even_rate_is_what_a_feed_with_the_cargo_must_be_paid():
    """On a busy network, the profit with the new row carried at a high rate, less that revenue."""
    instance = read_instance("regional").with_parameters(imbalance_usd_per_ffe=300)
    today = read_network(bundled_network("regional"), instance)
    row = lane(instance, today, ("NLRTM", "FIHEL"), 300)
    ends = (instance.port_index[code] for code in ("NLRTM", "FIHEL"))
    new = Demands(*np.array([[*ends, 300, 20_000, np.nan]]).T)
    fed = evaluate(replace(instance, demands=Demands._joined([new, instance.demands])), today)
    lost_usd = evaluate(instance, today).profit_usd - (fed.profit_usd - 300 * 20_000)
    assert fed.carried_ffe[0] == pytest.approx(300)
    assert row["displaced_ffe"] > 1
    assert row["break_even_usd_per_ffe"] == pytest.approx(lost_usd / 300, abs=0.01)


def test_the_command_quotes_a_tender_and_loads_no_heavy_library(tmp_path):
    tender, out = tmp_path / "tender.csv", tmp_path / "quote.xlsx"
    tender.write_text("From;To;FFE per week;Client\nRotterdam;Helsinki;5;=1+1\nOslo;NLRTM;7;Acme\n")
    arguments = ["quote", "regional", bundled_network("regional"), "--tender", tender, "--out", out]
    command = [sys.executable, "-X", "importtime", "-m", "lsndp", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "highspy" in loaded
    assert not loaded & {"torch", "airflow", "dvc", "great_expectations", "sqlalchemy"}
    assert "Together, 12 of the 12 FFE a week can be taken." in done.stdout
    customer = load_workbook(out)["lanes"]["D2"]
    assert (customer.value, customer.data_type) == ("=1+1", "s")

    tender.write_text("origin,destination,ffe_per_week\nNLRTM,FIHEL,5\nNLRTM,Atlantis,7\n")
    refusal = str(in_process(*arguments, status=1).exception)
    assert "line 3" in refusal
    assert "is not a known port" in refusal


def test_the_design_in_service_is_quoted_as_its_file_is(store):
    today, asked = bundled_network("regional"), ("--lane", "Rotterdam", "FIHEL", "--ffe", 300)
    in_process("load", "regional", today)
    (stored,) = in_process_json("quote", "regional", *asked)["lanes"]
    (filed,) = in_process_json("quote", "regional", today, *asked)["lanes"]
    assert stored == pytest.approx(filed)
