"""The figures are those of ``tests/builders.py``."""

import json
from dataclasses import replace

import numpy as np
import pytest

from lsndp import evaluate
from lsndp.report import as_json, summary
from lsndp.report.details import explanation
from tests.builders import network, service, tiny_instance, with_limits, with_route
from tests.report.timetabled import timetabled_relay


@pytest.fixture(scope="module")
def relay():
    """Two shuttles carry 100 of 130 FFE from A to C, changing at B. Nothing calls at D."""
    instance = tiny_instance([("A", "D", 5, 900), ("A", "C", 130, 3000)])
    return evaluate(instance, network(service("AB", 1), service("BC", 1)))


def test_the_summary_reads_as_an_account(relay):
    assert summary(relay).splitlines() == [
        "tiny: standard rules, base case, exact flow, rejection_usd_per_ffe=1000, max_calls=off",
        "",
        "#  Class  Vessels  Knots  Peak load  Calls",
        "1  Small        1   12.0       100%  A B",
        "2  Small        1   12.0       100%  B C",
        "",
        "Carried   100 of 135 FFE (74.1%)",
        "Rejected  35 FFE: A-C 30, A-D 5",
        "Fleet     Small 2 of 4, Large 0 of 2",
        "CO2       772 tonnes",
        "",
        "Revenue                     300,000",
        "Handling                    -25,000",
        "Charter                     -14,000",
        "Sailing fuel               -144,000",
        "Idle fuel                    -4,800",
        "Port calls                   -4,800",
        "Canal fees                        0",
        "Profit before the penalty   107,400",
        "Rejection penalty           -35,000",
        "Profit, USD per week         72,400",
    ]


def test_the_summary_shows_canals_and_relaxed_figures():
    """Five days at sea and two in port take one vessel; 3 Small and 2 Large are spare."""
    instance = with_route(tiny_instance(rules="relaxed"), "AC", "suez", 720)
    text = " ".join(summary(evaluate(instance, network(service("AC")))).split())
    assert "A (Suez) C (Suez)" in text
    assert f"Spare-vessel income {7 * (3 * 1000 + 2 * 3000):,}" in text


def test_an_empty_network_has_a_summary():
    text = summary(evaluate(tiny_instance([("A", "B", ffe, 1) for ffe in range(6)]), network()))
    assert "No services." in text
    assert "15 FFE: A-B 5, A-B 4, A-B 3, and 2 more" in text


def test_json_has_the_account_the_loads_and_the_paths(relay):
    document = json.loads(json.dumps(as_json(relay, paths=True)))

    assert document["profit_usd"] == pytest.approx(72_400)
    assert document["costs"]["handling_usd"] == pytest.approx(25_000)
    assert [leg["load_ffe"] for leg in document["services"][1]["legs"]] == pytest.approx([100, 0])
    assert document["fleet"][0] == {"vessel_class": "Small", "available": 4, "used": 2, "owned": 0}
    assert [tuple(demand.values())[:7] for demand in document["rejected"]] == [
        (1, "A", "D", 5, "port not served", None, None),
        (2, "A", "C", pytest.approx(30), "no room", 7, None),
    ]
    (path,) = document["paths"]
    assert (path["demand"], path["ffe"]) == (2, pytest.approx(100))
    rides = [(ride["service"], ride["board_port"], ride["alight_port"]) for ride in path["rides"]]
    assert rides == [(1, "A", "B"), (2, "B", "C")]
    assert "paths" not in as_json(relay)


def test_the_summary_has_the_timetable_and_what_is_too_slow():
    """263.4 tonnes of fuel give 820.3 of CO2."""
    found = timetabled_relay()
    lines = summary(found).splitlines()
    assert lines[2:16] == [
        "#       Class  Vessels  Knots  Peak load  Calls",
        "1 West  Small        1   12.0        60%  A B",
        "2       Small        1   12.0        60%  B C",
        "",
        "Timetable (port, day of the voyage, arrival-departure in UTC)",
        "1 West  A  0 Tue 06:00-Wed 06:00   B  3 Fri 06:00-Sat 06:00",
        "2       B  0 Sun 06:00-Mon 06:00   C  3 Wed 18:00-Thu 18:00",
        "",
        "Carried   60 of 80 FFE (75.0%)",
        "Late      No cargo is late",
        "Rejected  20 FFE: A-C 20",
        "Too slow  20 FFE of that has no path within its transit limit",
        "Fleet     Small 2 of 4 (3 owned), Large 0 of 2",
        "CO2       820 tonnes",
    ]
    assert [line.split() for line in lines[-5:-3]] == [["Carbon", "-8,203"], ["Lay-up", "-7,000"]]
    assert explanation(found).splitlines()[-1].split() == ["A-C", "20", "7.5", "7.0"]
    assert "Wed 18:00" in found._repr_html_()


def test_json_has_the_timetable_the_speeds_and_the_waits():
    document = json.loads(json.dumps(as_json(timetabled_relay(), paths=True), allow_nan=False))
    west, east = document["services"]
    assert (west["service_name"], west["stated_hours"], west["start_hour"]) == (
        "West",
        [48, 72],
        30,
    )
    assert [(leg["hours"], leg["leg_speed_knots"]) for leg in west["legs"]] == [(48, 15), (72, 10)]
    assert east["co2_tonnes"] == pytest.approx(124 * 3.114)
    hours = [(call["arrival_hour"], call["departure_hour"]) for call in east["timetable"]]
    assert hours == [(150, 174), (234, 258)]
    assert [call["departure_day"] for call in east["timetable"]] == [1, 4]
    assert [ride["wait_hours"] for ride in document["paths"][0]["rides"]] == [0, 72]
    (slow,) = document["rejected"]
    assert (slow["reason"], slow["best_transit_days"], slow["limit_days"]) == ("too slow", 7.5, 7)


@pytest.mark.parametrize(("late_ffe", "warned"), [(1, False), (40, True)])
def test_much_late_cargo_is_warned_of(late_ffe, warned):
    instance = tiny_instance([("A", "B", 60, 3000), ("A", "B", late_ffe, 3000)])
    limits = replace(instance.demands, transit_days=np.array([3.0, 2.0]))
    found = evaluate(replace(instance, demands=limits), network(service("AB", 1)))
    for shown in (summary(found), found._repr_html_()):
        assert ("40% of the carried cargo arrives late" in shown) == warned
        assert ("--rules timed" in shown) == warned


def test_the_explanation_lists_the_cargo_that_is_late():
    """Each leg takes 60 hours, which is within the first limit and beyond the second."""
    instance = with_limits(tiny_instance([("A", "B", 80, 2000), ("B", "A", 30, 2000)]), 60, 48)
    lines = explanation(evaluate(instance, network(service("AB", 1)))).splitlines()
    assert lines[-2].startswith("Late")
    assert lines[-1].split() == ["B-A", "30", "2.5", "2.0"]
