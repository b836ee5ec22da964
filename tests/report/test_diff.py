from dataclasses import replace
from pathlib import Path

import pytest

from lsndp import compare, read_instance, read_network
from lsndp.report.diff import diff_json, diff_text
from lsndp.results.sentences import changes, repairs
from lsndp.solver import evaluate
from lsndp.solver.repair import Repaired
from tests.builders import SHUTTLE_USD, network, service, tiny_instance, with_route

INSTANCE = with_route(tiny_instance(), "AC", "suez", 1000)


def scored(*services):
    return evaluate(INSTANCE, network(*services))


@pytest.mark.parametrize(
    ("new", "sentence"),
    [
        (service("BCA", 2), None),
        (service("CBA", 2), "sails the other way round"),
        (service("ABC", 2, via="open open open"), "no longer passes Suez"),
        (
            service("ABCD", 3),
            "adds the call at Port D; no longer passes Suez; has 3 vessels, not 2",
        ),
        (service("AC", 2, "Large"), "drops the call at Port B; passes Suez on 2 legs, not 1; chan"),
    ],
)
def test_an_altered_service_is_described(new, sentence):
    found = changes(INSTANCE, scored(service("ABC", 2)).network, scored(new).network)
    assert len(found) == bool(sentence)
    assert all(each.startswith(f"Service 1 (Small) {sentence}") for each in found)


def test_unlike_services_are_closed_and_opened_and_the_lines_add_up():
    old, new = scored(service("CD", 1)), scored(service("AB", 1), service("AB", 1))
    found = diff_json(compare(old, new))
    assert found["changes"] == 2
    assert found["changed"][:2] == [
        "Service 1 is closed: 1 Small on Port C, Port D.",
        "A service is opened, as number 1: 1 Small on Port A, Port B.",
    ]
    assert found["cost_changes"]["charter_usd"] == 7000
    assert found["co2_tonnes"] - found["previous_co2_tonnes"] == pytest.approx(124 * 3.114)
    assert diff_text(compare(old, new)).endswith(f"+{80 * 2800 - SHUTTLE_USD:,}")


def timed(calls, hours, start_hour, vessels=1):
    return replace(service(calls, vessels), hours=hours, start_hour=start_hour)


@pytest.mark.parametrize(
    ("new", "sentence"),
    [
        (timed("AB", (48, 72), 31), "is moved 1 hour later in the week"),
        (timed("AB", (48, 72), 160), "is moved 38 hours earlier in the week"),
        (timed("BA", (72, 48), 102), "has its timetable written from another first call"),
        (timed("BA", (72, 48), 107), "is moved 5 hours later in the week"),
        (
            timed("AB", (60, 60), 30),
            "changes the hours of 2 legs; makes 1 call at another time of the week",
        ),
        (timed("AB", (48, 240), 30, 2), "has 2 vessels, not 1; changes the hours of 1 leg"),
        (timed("ABC", (48, 90, 126), 30, 2), "adds the call at Port C; has 2 vessels, not 1"),
        (timed("AB", (48, 72), None), "no longer has a start hour"),
        (service("AB", 1), "no longer has a timetable"),
    ],
)
def test_a_retimed_service_is_described(new, sentence):
    """The old service arrives at A at hour 30, and at B at hour 102."""
    old = replace(timed("AB", (48, 72), 30), name="West")
    found = changes(INSTANCE, network(old), network(new))
    assert found == [f"Service 1 (West, Small) {sentence}."]


def test_a_service_that_repair_opened_keeps_one_number():
    old = network(service("CD", 1), service("AB", 1))
    repaired = Repaired(network(timed("AB", (48, 72), 30), service("BC", 1)), (2, 3))
    assert repairs(INSTANCE, old, repaired) == [
        "Service 1 is closed: 1 Small on Port C, Port D.",
        "Service 2 (Small, now 1) is given a timetable.",
        "Service 3 (now 2) is opened to make a required call: 1 Small on Port B, Port C.",
    ]
    later = network(repaired.network.services[0])
    (closed,) = changes(INSTANCE, repaired.network, later, repaired.numbers)
    assert closed.startswith("Service 3 is closed")


def test_the_diff_of_a_small_carrier_is_true():
    """The first service keeps its ports, but Jakarta now comes between two calls at Singapore."""
    folder = Path(__file__).parents[1] / "cases" / "intra-asia"
    line = read_instance(folder, rules="standard")
    old, new = (evaluate(line, read_network(folder / f"{n}.json")) for n in ("today", "better"))
    comparison = compare(old, new)
    found, lines = diff_json(comparison), diff_text(comparison).splitlines()

    assert found["changed"][0] == (
        "Service 1 (2800 TEU, now 3) calls at Singapore twice, not once; "
        "changes the order of its calls."
    )
    assert [" ".join(line.split()) for line in lines[2:4]] == [
        f"Old 4 x 2800 TEU {old.services[0].speed_knots:.1f} knots "
        "CNSHA CNNGB CNSHK SGSIN MYPKG IDJKT",
        f"New 4 x 2800 TEU {new.services[2].speed_knots:.1f} knots "
        "CNSHA CNSHK SGSIN IDJKT SGSIN MYPKG CNNGB",
    ]
    worth = found["change_worth"]
    first = lines[next(at for at, line in enumerate(lines) if "If left out" in line) + 1]
    usd = [f"{worth[0][name]:+,.0f}" for name in ("worth_usd", "alone_usd", "left_out_usd")]
    assert first.split() == ["1", *usd]
    assert any(line.startswith("intra-asia: standard rules") for line in lines)
    groups = [(row["changes"], row["shared"]) for row in worth]
    assert groups == [([1], []), ([2], []), ([3, 4], ["1100 TEU"])]
    assert sum(row["worth_usd"] for row in worth) == pytest.approx(new.profit_usd - old.profit_usd)
    won_ffe = sum(lane["gain_ffe"] for lane in found["cargo_changes"])
    assert won_ffe == pytest.approx(new.carried_ffe.sum() - old.carried_ffe.sum())
    assert ("CNNGB", "MYPKG") in {(r["origin"], r["destination"]) for r in found["slower_lanes"]}


def test_the_two_timetables_are_shown_from_the_same_port():
    instance = INSTANCE.with_rules("scheduled")
    old, new = timed("AB", (48, 72), 30), timed("BA", (60, 60), 107)
    text = diff_text(compare(*(evaluate(instance, network(each)) for each in (old, new))))
    assert [" ".join(line.split()) for line in text.splitlines()[2:4]] == [
        "Old 1 x Small 12.0 knots (10.0 to 15.0) A Tue 06:00, B Fri 06:00",
        "New 1 x Small 12.0 knots A Mon 23:00, B Fri 11:00",
    ]
