"""The figures are those of ``tests/builders.py``."""

import json

import pytest

from lsndp.report import as_json, summary
from lsndp.solver import evaluate
from tests.builders import network, service, tiny_instance, with_route


@pytest.fixture(scope="module")
def relay():
    """Two shuttles carry 100 of 130 FFE from A to C, changing at B. Nothing calls at D."""
    instance = tiny_instance([("A", "D", 5, 900), ("A", "C", 130, 3000)])
    return evaluate(instance, network(service("AB", 1), service("BC", 1)))


def test_the_summary_reads_as_an_account(relay):
    assert summary(relay).splitlines() == [
        "tiny: standard rules, base case, exact flow",
        "",
        "#  Class  Vessels  Knots  Peak load  Calls",
        "1  Small        1   12.0       100%  A B",
        "2  Small        1   12.0       100%  B C",
        "",
        "Carried   100 of 135 FFE (74.1%)",
        "Rejected  35 FFE: A-C 30, A-D 5",
        "Fleet     Small 2 of 4, Large 0 of 2",
        "",
        "Revenue                300,000",
        "Handling               -25,000",
        "Rejection penalty      -35,000",
        "Charter                -14,000",
        "Sailing fuel          -144,000",
        "Idle fuel               -4,800",
        "Port calls              -4,800",
        "Canal fees                   0",
        "Profit, USD per week    72,400",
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
    assert document["fleet"][0] == {"vessel_class": "Small", "available": 4, "used": 2}
    assert [tuple(demand.values()) for demand in document["rejected"]] == [
        (1, "A", "D", 5, "port not served"),
        (2, "A", "C", pytest.approx(30), "no room"),
    ]
    (path,) = document["paths"]
    assert (path["demand"], path["ffe"]) == (2, pytest.approx(100))
    rides = [(ride["service"], ride["board_port"], ride["alight_port"]) for ride in path["rides"]]
    assert rides == [(1, "A", "B"), (2, "B", "C")]
    assert "paths" not in as_json(relay)
