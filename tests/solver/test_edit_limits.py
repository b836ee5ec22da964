"""Counting the calls that are added, dropped or moved, and searching within limits on them."""

from dataclasses import replace

import numpy as np
import pytest

from lsndp import InputError, compare, design
from lsndp.problem import Limits, Network, Rules, Scenario, perturb
from lsndp.solver import SearchRequest, evaluate, improve, violations
from lsndp.solver.changes import change_penalty_usd, count_edits
from tests import oracle
from tests.builders import network, service, tiny_instance

QUICK = {"iterations": 2000, "threads": 1}


def rotations(text):
    return network(*map(service, text.split()))


def serves(found, *ports):
    return any(set(ports) <= set(each.calls) for each in found.services)


@pytest.mark.parametrize(
    ("old", "new", "edits"),
    [
        ("ABCD EF", "FE CDAB", 0),
        ("ABCD", "ABECD", 1),
        ("ABCD", "ABCB", 2),
        ("ABCDE", "CDBEA", 1),
        ("ABC", "ACB", 1),
        ("ABCDE", "EDCBA", 3),
        ("ABACD", "ABCAD", 1),
        ("ABC DE", "AB DEC", 2),
        ("ABC", "ABC ABC", 3),
        ("ABC DE", "", 5),
        ("AB", "CDE", 5),
        ("ABCDE ABF", "ABCD CDE", 2 + 3),
        ("ABCD ABEF", "ABCDEF ABC", 1 + 2),
    ],
)
def test_edits_are_calls_added_dropped_or_moved(old, new, edits):
    """Two calls of a reversed rotation stay. The likest services are not always the best pair."""
    assert count_edits(rotations(old), rotations(new)) == edits
    assert count_edits(rotations(new), rotations(old)) == edits


def test_a_change_of_vessels_is_a_change_with_no_edit():
    found = compare(*(evaluate(tiny_instance(), network(service("ABC", n))) for n in (2, 3)))
    assert (found.change_count, found.edit_count) == (1, 0)


def test_the_count_is_that_of_making_the_edits_one_by_one():
    rng = np.random.default_rng(0)

    def drawn():
        calls = (rng.choice(list("ABCDE"), rng.integers(2, 6)) for _ in range(rng.integers(5)))
        return rotations(" ".join(map("".join, calls)))

    for old, new in ((drawn(), drawn()) for _ in range(40)):
        assert count_edits(old, new) == oracle.count_edits(old, new), (old, new)


def test_the_penalty_prices_changes_and_edits_and_is_infinite_past_a_limit():
    old, new = rotations("ABC CD"), rotations("AB CDA")
    prices = Limits(change_cost_usd=100, edit_cost_usd=7, max_edits=2, keep_direct=["C-A"])
    assert change_penalty_usd(prices, old, new) == 2 * 100 + 2 * 7
    assert change_penalty_usd(Limits(max_edits=1), old, new) == np.inf
    assert change_penalty_usd(Limits(keep_direct=["B-C"]), old, new) == np.inf


@pytest.fixture(scope="module", params=[Rules.STANDARD, Rules.TIMED, Rules.SCHEDULED])
def outgrown(example, request):
    """The example, and a network that was made for very different demand."""
    instance = replace(example, rules=request.param)
    other = perturb(instance, 1.5, np.random.default_rng(3))
    return instance, improve(other, SearchRequest(iterations=4000, threads=1)).evaluation.network


@pytest.mark.parametrize(("most", "threads"), [(0, 1), (1, 1), (3, 1), (3, 3)])
def test_a_search_makes_at_most_so_many_edits_and_gains_by_them(outgrown, most, threads):
    instance, old = outgrown
    found = design(instance, start_from=old, max_edits=most, iterations=6000, threads=threads)
    new = found.evaluation.network
    assert min(most, 1) <= count_edits(old, new) <= most
    assert most == 0 or found.evaluation.profit_usd > evaluate(instance, old).profit_usd + 1
    assert oracle.broken_rules(instance, new) == []


@pytest.mark.parametrize("outgrown", [Rules.STANDARD, Rules.TIMED], indirect=True)
def test_the_search_finds_the_best_single_call_to_add_or_drop(outgrown):
    """Every such edit is tried here, at one speed throughout and with the same vessels."""
    instance, old = outgrown
    best_usd = evaluate(instance, old).profit_usd
    for at, each in enumerate(old.services):
        calls, places = each.calls, range(len(each.calls))
        edited = [calls[:p] + calls[p + 1 :] for p in places]
        edited += [(*calls[:p], port, *calls[p:]) for p in places for port in instance.port_index]
        for own in edited:
            changed = replace(each, calls=own, via=None, hours=None)
            new = Network((*old.services[:at], changed, *old.services[at + 1 :]))
            if not violations(instance, new):
                best_usd = max(best_usd, evaluate(instance, new).profit_usd)
    found = design(instance, start_from=old, max_edits=1, iterations=100_000, threads=1)
    assert found.evaluation.profit_usd >= best_usd - 1 > evaluate(instance, old).profit_usd


def test_each_edit_must_pay(outgrown):
    instance, old = outgrown
    settings = {"start_from": old, "iterations": 30_000, "threads": 1}
    free = design(instance, **settings).evaluation
    gain_usd = free.profit_usd - evaluate(instance, old).profit_usd
    edits = count_edits(old, free.network)
    dear = design(instance, edit_cost_usd=10 * gain_usd, **settings).evaluation
    assert count_edits(old, dear.network) == 0
    priced = design(instance, edit_cost_usd=gain_usd / edits / 4, **settings).evaluation
    paid_usd = gain_usd / edits / 4 * count_edits(old, priced.network)
    assert 0 < count_edits(old, priced.network) < edits
    assert priced.profit_usd - paid_usd > evaluate(instance, old).profit_usd


LINE = tiny_instance([("A", "B", 80, 2000), ("C", "D", 100, 3000)])
LOOP = network(service("ABC", 2))


@pytest.mark.parametrize("lane", [("B", "C"), ["c", "b"], "B-C", "b c", "B > C", "B, C"])
def test_a_lane_keeps_its_direct_service_while_the_rest_is_redesigned(lane):
    """B-C has no cargo, so left alone the search sails A-B and C-D apart."""
    assert not serves(design(LINE, start_from=LOOP, **QUICK).evaluation.network, "B", "C")
    kept = design(LINE, start_from=LOOP, keep_direct=[lane], **QUICK).evaluation.network
    assert serves(kept, "B", "C") and serves(kept, "C", "D")


def test_a_lane_that_a_closure_cuts_is_left_out_with_a_warning(caplog):
    closed, lanes = LINE.under(Scenario(close_ports=("C",))), ["B-C", "A-B"]
    found = design(closed, start_from=LOOP, keep_direct=lanes, max_edits=0, **QUICK)
    assert [each.calls for each in found.evaluation.network.services] == [("A", "B")]
    assert "no direct service is left to keep for B-C, and" in caplog.text
    again = design(closed, start_from=found.evaluation.network, keep_direct=lanes, **QUICK)
    assert serves(again.evaluation.network, "A", "B")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"start_from": None, "max_edits": 1}, "need a network to start from"),
        ({"start_from": None, "keep_direct": ["A-B"]}, "need a network to start from"),
        ({"max_edits": -1}, "the most edits"),
        ({"max_edits": 1.5}, "the most edits"),
        ({"edit_cost_usd": float("nan")}, "cost of an edit"),
        ({"keep_direct": ["A-D"]}, "no direct service to keep for A-D"),
        ({"keep_direct": ["A-X"]}, "A-X cannot be kept direct: unknown port 'X'"),
        ({"keep_direct": [("Port A", "B")]}, "is a port's name: write its code, A"),
        ({"keep_direct": "A-B"}, "must be a list of lanes"),
        ({"keep_direct": ("A", "B")}, "'A' is not a lane"),
        ({"keep_direct": ["A-A"]}, "two different ports"),
        ({"keep_direct": [("A", "B", "C")]}, "two different ports"),
    ],
)
def test_limits_that_mean_nothing_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        design(LINE, iterations=1, **{"start_from": LOOP} | arguments)
