"""Building a network service by service, on the tiny instance of tests/builders.py."""

from dataclasses import replace

import numpy as np
import pytest

from lsndp.problem import Flow, InputError, Rules, Via
from lsndp.solver import SearchRequest, evaluate, improve
from lsndp.solver.construct import CALL_FEATURES, SERVICE_CALLS, Builder, State, open_rotations
from tests.builders import (
    SHUTTLE_USD,
    SMALL,
    tiny_instance,
    with_parameters,
    with_ports,
    with_route,
)

A, B, C, D, CLOSE = range(5)


def usd(state, features, name):
    """Undo the scaling of a feature that is a sum of money."""
    squashed = features[..., CALL_FEATURES.index(name)]
    return np.sign(squashed) * np.expm1(np.abs(squashed)) * state.vessel_usd / 4


def test_a_call_is_worth_the_cargo_that_fits_less_its_cost():
    """100 of the 150 FFE fit, each gaining 2,000 + 1,000 - 200, and 30 come back at 1,800."""
    instance = tiny_instance([("A", "B", 150, 2000), ("B", "A", 30, 1000)])
    state = State.empty(instance)
    _, features = open_rotations([state], [0]).replay([[A, B]])
    gain_usd = 100 * 2800 + 30 * 1800 - SHUTTLE_USD
    assert usd(state, features, "gain")[[0, 1, 2], [A, B, CLOSE]] == pytest.approx(
        [gain_usd, gain_usd, 0], rel=1e-4
    )


def ruled(rule):
    """150 FFE from A to B, of which 140 are reefers, with one optional rule."""
    vessel = {"plugs": {"reefer_plugs_ffe": 20}, "draft": {"light_draft_m": 4}}.get(rule, {})
    ports = {"moves": {"moves_per_hour": 2}, "draft": {"draft_m": 7}, "zone": {"cabotage": "X"}}
    rows = [("A", "B", 10, 2000), ("A", "B", 140, 2000)]
    instance = with_ports(
        tiny_instance(rows, fleet=[replace(SMALL, **vessel)]), "AB", **ports.get(rule, {})
    )
    instance = with_parameters(instance, imbalance_usd_per_ffe=900 if rule == "boxes" else None)
    return replace(instance, demands=replace(instance.demands, reefer=[False, True]))


@pytest.mark.parametrize("restows", [False, True])
@pytest.mark.parametrize(
    ("rule", "worth_usd"),
    [
        ("plugs", (10 + 20) * 2800),
        ("moves", 2 * 24 * 2800),
        ("draft", 100 * (7 - 4) / (8 - 4) * 2800),
        ("zone", 0),
        ("boxes", 100 * (2800 - 2 * 50)),
    ],
)
def test_a_call_is_worth_only_what_the_optional_rules_allow(rule, worth_usd, restows):
    """An FFE gains 2,800. A box that is left at B takes two lifts at half price to bring back."""
    state = State.empty(ruled(rule))
    _, features = open_rotations([state], [0], restows).replay([[A, B]])
    assert usd(state, features, "gain")[[0, 1], [A, B]] == pytest.approx(
        [worth_usd - SHUTTLE_USD] * 2, abs=20
    )


def test_cargo_for_a_later_call_needs_room_on_every_leg_before_it():
    """A to B leaves 40 FFE of room for A's cargo to C, and then B can load the other 60."""
    demands = [("A", "B", 60, 2000), ("A", "C", 100, 1200), ("B", "C", 10, 200)]
    state = State.empty(tiny_instance(demands))
    _, features = open_rotations([state], [0]).replay([[A, B, C]])
    assert usd(state, features, "added_worth")[2, C] == pytest.approx(40 * 2000 + 10 * 1000, 1e-4)


@pytest.mark.parametrize(("restows", "added_usd"), [(False, 0), (True, 70 * (4800 - 2800))])
def test_restowing_lets_better_cargo_displace_what_is_aboard(restows, added_usd):
    """A's cargo to B fills the vessel at 2,800 an FFE, and 70 FFE to C would gain 4,800 each."""
    state = State.empty(tiny_instance([("A", "B", 100, 2000), ("A", "C", 70, 4000)]))
    _, features = open_rotations([state], [0], restows).replay([[A, B, C]])
    assert usd(state, features, "added_worth")[2, C] == pytest.approx(added_usd, 1e-4)


@pytest.mark.parametrize(("days", "added_usd"), [(1.0, 0), (30.0, 80 * 2800)])
def test_restowing_leaves_late_cargo_ashore(days, added_usd):
    """The 720 miles from A to B take a day and a half at full speed."""
    instance = tiny_instance(rules=Rules.TIMED)
    demands = replace(instance.demands, transit_days=np.array([days]))
    state = State.empty(replace(instance, demands=demands))
    _, features = open_rotations([state], [0], restows=True).replay([[A, B]])
    assert usd(state, features, "added_worth")[1, B] == pytest.approx(added_usd, 1e-4)


@pytest.mark.parametrize(("canal_nm", "via"), [(700, Via.OPEN), (100, Via.SUEZ)])
def test_a_leg_takes_a_canal_only_if_that_saves_its_fee(canal_nm, via):
    """A mile costs Small (2 x 1,000 + 24 x 600) / 288 = 57 USD, so 30,000 buys 527 miles."""
    state = State.empty(with_route(tiny_instance(), "AB", "suez", canal_nm))
    assert state.service(0, [A, B]).via == (via, via)


def test_the_longest_rotation_can_always_close():
    """The last call allowed may not be at the first port, which would need another after it."""
    state = State.empty(tiny_instance(fleet=[replace(SMALL, vessels=100)]))
    assert state.service(0, [A, B] * (SERVICE_CALLS // 2))
    assert state.service(0, [A, B] * (SERVICE_CALLS // 2) + [C]) is None
    rotations = open_rotations([state], [0])
    for port in [A, B] * (SERVICE_CALLS // 2 - 1) + [C]:
        rotations.choose([port])
    assert rotations.describe()[0].tolist() == [[False, True, False, True, True]]


@pytest.mark.parametrize(("lane", "tour"), [("AB", "ABC"), ("BA", "ACB")])
def test_a_tour_sails_in_the_direction_that_fits_more_cargo(lane, tour):
    """Three full lanes round the cycle all fit one way; the other way, each takes two legs."""
    lanes = zip(tour, tour[1:] + tour[0], strict=True)
    state = State.empty(tiny_instance([(a, b, 100, 2000) for a, b in lanes]))
    calls = "".join("ABCD"[port] for port in state.tour(0, [A, B, C]))
    assert lane in calls + calls[0]
    assert sorted(calls) == list("ABC")


def test_a_tour_is_short_and_leaves_out_what_cannot_be_sailed():
    relaxed = tiny_instance(rules=Rules.RELAXED)
    calls = State.empty(relaxed).tour(0, [A, C, B, D])
    assert np.abs(np.diff([*calls, calls[0]])).sum() == 6
    state = State.empty(tiny_instance())
    assert sorted(state.tour(1, [A, B, D])) == [A, B]
    assert state.tour(0, [A]) == ()


def test_the_largest_class_is_taken_until_its_vessels_are_used_up():
    """A Large shuttle takes 6 of 7 days, so the third still finds 0.29 of the two vessels."""
    state, taken = State.empty(tiny_instance([("A", "B", 9000, 2000)], rules="relaxed")), []
    for _ in range(4):
        taken.append(state.largest_spare_class())
        (state,) = Builder(Flow.GREEDY, 1).extend([state], [state.service(taken[-1], [A, B])])
    assert taken == [1, 1, 1, 0]


def test_the_priced_flow_stays_near_the_optimum_as_services_are_added(example):
    state, builder = State.empty(example), Builder(Flow.PRICED, 1)
    empty_usd, losses = state.profit_usd, []
    for service in improve(
        example, SearchRequest(iterations=3000, threads=1)
    ).evaluation.network.services:
        (state,) = builder.extend([state], [service])
        exact_usd = evaluate(example, state.network).profit_usd
        losses.append((exact_usd - state.profit_usd) / abs(exact_usd - empty_usd))
    assert len(losses) >= 3
    assert -1e-6 < min(losses) <= max(losses) < 0.05


def test_choices_that_are_not_offered_are_refused():
    state = State.empty(tiny_instance())
    with pytest.raises(InputError, match="does not offer"):
        open_rotations([state], [2])
    with pytest.raises(InputError, match="does not offer"):
        open_rotations([state], [1]).replay([[A, D]])
    with pytest.raises(InputError, match="differ in size"):
        open_rotations([state, State.empty(tiny_instance(fleet=[SMALL]))], [0, 0])
