"""Networks small enough to work out on paper. `tests.builders` gives their ports and vessels."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from lsndp.problem import Flow, InfeasibleNetworkError, InputError, Parameters, Service, Via
from lsndp.solver import CargoPath, FleetUse, Leg, Ride, Use, evaluate, violations
from tests.builders import LARGE, SHUTTLE_USD, SMALL, network, service, tiny_instance, with_route

TINY = tiny_instance()
RELAXED = tiny_instance(rules="relaxed")
SHUTTLE = network(service("AB", 1))

every_flow = pytest.mark.parametrize("flow", Flow)


def sailed(instance, only_service):
    return evaluate(instance, network(only_service)).services[0]


@every_flow
def test_every_line_of_a_shuttles_account(flow):
    """80 FFE pay 2,000 each and are lifted twice at 100."""
    evaluation = evaluate(TINY, SHUTTLE, flow)
    assert vars(evaluation.costs) == pytest.approx(
        {
            "revenue_usd": 160_000,
            "handling_usd": 16_000,
            "penalty_usd": 0,
            "charter_usd": 7_000,
            "sailing_fuel_usd": 72_000,
            "idle_fuel_usd": 2_400,
            "port_calls_usd": 2_400,
            "canal_fees_usd": 0,
            "spare_vessel_income_usd": 0,
            "carbon_usd": 0,
            "lay_up_usd": 0,
            "empty_lifts_usd": 0,
            "imbalance_usd": 0,
            "partners_usd": 0,
        }
    )
    assert evaluation.profit_usd == pytest.approx(160_000 - 16_000 - SHUTTLE_USD)
    price_usd = 0 if flow == "exact" else None  # neither leg is full
    leg = partial(Leg, shadow_price_cash_usd=price_usd, hours=60, speed_knots=12, stay_hours=24)
    uses = {"plugs": Use(0, None, price_usd, price_usd), "moves": Use(80, None, *[price_usd] * 2)}
    leg = partial(leg, capacity_ffe=100, **uses)
    assert evaluation.services[0].legs == (
        leg("A", "B", Via.OPEN, 720, 80, price_usd, departure_hour=24, arrival_hour=84),
        leg("B", "A", Via.OPEN, 720, 0, price_usd, departure_hour=108, arrival_hour=168),
    )
    assert evaluation.fleet == (FleetUse("Small", 4, 1), FleetUse("Large", 2, 0))


def test_fuel_grows_with_the_cube_of_speed():
    """Two vessels have 288 hours for 4,320 miles: 12 days at 1.25 times the design speed."""
    fast = sailed(TINY, service("AD", 2))
    assert fast.speed_knots == pytest.approx(15)
    assert fast.sailing_fuel_usd == pytest.approx(12 * 24 * 1.25**3 * 600)


def test_a_vessel_with_time_to_spare_sails_at_its_minimum_and_idles():
    """1,440 miles at 10 knots take 6 of the two vessels' 14 days."""
    slow = sailed(TINY, service("AB", 2))
    assert (slow.speed_knots, slow.charter_usd) == (10, 14_000)
    assert slow.sailing_fuel_usd == pytest.approx(6 * 24 * (10 / 12) ** 3 * 600)
    assert slow.idle_fuel_usd == pytest.approx(8 * 2 * 600)


def test_the_parameters_sets_bunker_penalty_and_call_time():
    """Calls of 12 hours leave 6 days, so the shuttle slows to 10 knots and idles for one."""
    instance = replace(tiny_instance([("A", "B", 130, 2000)]), parameters=Parameters(300, 400, 12))
    costs = evaluate(instance, SHUTTLE).costs
    assert costs.sailing_fuel_usd == pytest.approx(25_000)
    assert costs.idle_fuel_usd == pytest.approx(600)
    assert costs.penalty_usd == pytest.approx(30 * 400)


@pytest.mark.parametrize("stated", [None, 0, 9])
def test_relaxed_vessels_are_a_fraction_whatever_the_file_says(stated):
    """2,880 miles at 12 knots and two calls take 12 days, so 16/7 Small and 2 Large are spare."""
    evaluation = evaluate(RELAXED, network(service("AC", stated)))
    costs, (loop,) = evaluation.costs, evaluation.services
    assert (loop.vessels, loop.speed_knots) == pytest.approx((12 / 7, 12))
    assert costs.charter_usd == pytest.approx(12_000)
    assert costs.sailing_fuel_usd == pytest.approx(10 * 24 * 600)
    assert costs.idle_fuel_usd == pytest.approx(2 * 2 * 600)
    assert costs.spare_vessel_income_usd == pytest.approx(16_000 + 42_000)


def test_a_relaxed_network_pays_twice_for_vessels_beyond_the_fleet():
    instance = tiny_instance(rules="relaxed", fleet=[SMALL])
    costs = evaluate(instance, network(*[service("AB")] * 6)).costs
    assert costs.charter_usd == pytest.approx(6 * 7000)
    assert costs.spare_vessel_income_usd == pytest.approx(-2 * 7000)


@every_flow
def test_without_services_all_cargo_is_rejected(flow):
    assert evaluate(TINY, network(), flow).profit_usd == -80_000
    assert evaluate(RELAXED, network(), flow).profit_usd == -80_000 + 28_000 + 42_000


@every_flow
def test_without_demand_a_network_only_costs(flow):
    evaluation = evaluate(tiny_instance([]), SHUTTLE, flow)
    assert evaluation.profit_usd == pytest.approx(-SHUTTLE_USD)
    assert evaluation.paths == ()


@every_flow
def test_cargo_beyond_the_capacity_or_the_network_is_rejected(flow):
    instance = tiny_instance([("A", "B", 130.5, 2000), ("A", "D", 7, 9000)])
    evaluation = evaluate(instance, SHUTTLE, flow)
    assert evaluation.rejected_ffe == pytest.approx([30.5, 7])
    assert evaluation.costs.penalty_usd == pytest.approx(37_500)


@every_flow
def test_a_demand_splits_over_services(flow):
    instance = tiny_instance([("A", "B", 450, 2000)])
    evaluation = evaluate(instance, network(service("AB"), service("AB", None, "Large")), flow)
    assert evaluation.carried_ffe == pytest.approx([450])
    assert {path.rides[0].service for path in evaluation.paths} == {0, 1}


@every_flow
def test_a_change_of_service_costs_one_transshipment(flow):
    instance = tiny_instance([("A", "C", 60, 2000)])
    evaluation = evaluate(instance, network(service("AB"), service("CB")), flow)
    assert evaluation.costs.handling_usd == pytest.approx(60 * (100 + 50 + 100))
    assert evaluation.paths == (CargoPath(0, 60, (Ride(0, 0, 1), Ride(1, 1, 0, 48)), 72 + 48 + 72),)


@every_flow
@pytest.mark.parametrize("prohibitive_usd", [1e6, 1e99])
def test_a_port_that_forbids_transshipment_still_exports(flow, prohibitive_usd):
    instance = tiny_instance([("A", "B", 60, 2000), ("A", "D", 5, 2000)])
    ports = (replace(instance.ports[0], transshipment_usd_per_ffe=prohibitive_usd),)
    instance = replace(instance, ports=ports + instance.ports[1:])
    assert evaluate(instance, SHUTTLE, flow).carried_ffe == pytest.approx([60, 0])


@every_flow
def test_staying_on_board_is_free_even_past_the_first_call(flow):
    evaluation = evaluate(tiny_instance([("C", "B", 60, 2000)]), network(service("ABC")), flow)
    assert evaluation.costs.handling_usd == pytest.approx(60 * 200)
    assert [leg.load_ffe for leg in evaluation.services[0].legs] == pytest.approx([60, 0, 60])


@pytest.mark.parametrize("flow", [Flow.EXACT, Flow.GREEDY])
def test_moving_between_two_calls_of_one_service_is_a_transshipment(flow):
    """B-C is full, so the cargo for D waits at B while the vessel goes to C and back."""
    instance = tiny_instance([("B", "C", 100, 3000), ("A", "D", 40, 2000)])
    evaluation = evaluate(instance, network(service("ABCBD")), flow)
    assert evaluation.costs.handling_usd == pytest.approx(140 * 200 + 40 * 50)
    assert evaluation.paths[-1].rides == (Ride(0, 0, 1), Ride(0, 3, 4, 48))


def test_greedy_takes_the_best_rate_where_exact_takes_the_best_total():
    """One FFE for 2,000 fills the two slots of two FFE for 1,500 each."""
    demands = [("A", "B", 100, 1500), ("A", "C", 100, 2000), ("B", "C", 100, 1500)]
    instance, ring = tiny_instance(demands), network(service("ABC"))
    greedy, exact = evaluate(instance, ring, "greedy"), evaluate(instance, ring)
    assert greedy.carried_ffe == pytest.approx([0, 100, 0])
    assert exact.carried_ffe == pytest.approx([100, 0, 100])
    assert exact.profit_usd - greedy.profit_usd == pytest.approx(100 * (1000 + 1000 - 200))


def test_greedy_breaks_ties_by_feed_order_and_then_by_fewest_legs():
    instance = tiny_instance([("A", "B", 70, 2000)] * 2)
    assert evaluate(instance, SHUTTLE, "greedy").carried_ffe.tolist() == [70, 30]
    (path,) = evaluate(TINY, network(service("ACB"), service("AB")), "greedy").paths
    assert path.rides == (Ride(1, 0, 1),)


@pytest.mark.parametrize(("flow", "carried"), [("exact", 0), ("priced", 0), ("greedy", 80)])
def test_only_greedy_carries_cargo_at_a_loss(flow, carried):
    """Revenue of 150 and a penalty of 40 do not cover two lifts."""
    instance = replace(tiny_instance([("A", "B", 80, 150)]), parameters=Parameters(600, 40))
    assert evaluate(instance, SHUTTLE, flow).carried_ffe.tolist() == [carried]


@pytest.mark.parametrize(("via", "fee"), [("suez", 30_000), ("panama", 20_000), ("both", 50_000)])
def test_the_shortest_route_is_taken_and_each_passage_paid(via, fee):
    """It saves one mile, which is not worth the fee."""
    evaluation = evaluate(with_route(TINY, "AB", via, 719), SHUTTLE)
    assert evaluation.network == network(service("AB", 1, via=f"{via} {via}"))
    assert evaluation.costs.canal_fees_usd == 2 * fee


def test_a_named_route_replaces_the_shortest_on_its_leg():
    loop = sailed(with_route(TINY, "AB", "suez", 500), service("AB", via="suez open"))
    assert [(leg.via, leg.distance_nm) for leg in loop.legs] == [("suez", 500), ("open", 720)]
    assert loop.canal_fees_usd == 30_000


@pytest.mark.parametrize("rules", [TINY, RELAXED], ids=["standard", "relaxed"])
@pytest.mark.parametrize(("via", "draft_m"), [("suez", 8), ("panama", np.inf)])
def test_a_class_that_is_too_deep_or_has_no_fee_goes_round(rules, via, draft_m):
    instance = with_route(rules, "AB", via, 500, draft_m)
    assert sailed(instance, service("AB")).distance_nm == 1000
    assert sailed(instance, service("AB", None, "Large")).distance_nm == 1440


@pytest.mark.parametrize(
    ("fleet", "stated", "expected"),
    [
        (3, (None, None), [1, 2]),
        (4, (None, None), [1, 3]),
        (5, (None, None), [2, 3]),
        (9, (None, None), [2, 3]),
        (4, (2, None), [2, 2]),
        (9, (None, 5), [2, 5]),
    ],
)
def test_missing_counts_get_the_cheapest_allocation(fleet, stated, expected):
    """A-B needs 1 and saves 7,800 with 2. A-D needs 2 and saves 179,300 with 3. More only idle."""
    instance = tiny_instance(fleet=[replace(SMALL, vessels=fleet), LARGE])
    evaluation = evaluate(instance, network(service("AB", stated[0]), service("AD", stated[1])))
    assert [each.vessels for each in evaluation.network.services] == expected
    assert evaluation.fleet[0].used == sum(expected)


BROKEN = {
    "uses the unknown vessel class Huge": (TINY, service("AB", 1, "Huge")),
    "calls at the unknown port X": (TINY, service("AX")),
    "has 0 calls, but needs at least two": (TINY, service("")),
    "has 1 call, but needs at least two": (RELAXED, service("A")),
    "calls at B back to back": (TINY, service("ABB")),
    "calls at A back to back": (TINY, service("ABA")),
    "calls at B 2 times, but the relaxed rules allow one call per port": (RELAXED, service("ABCB")),
    "calls at D, whose draft is 9 m, but Large draws 12 m": (TINY, service("CD", 1, "Large")),
    "would sail at 24.00 knots with 1 vessel, but Small is limited to 20": (TINY, service("AC", 1)),
    "makes 7 calls a week with 1 vessel, which leaves no hours to sail": (
        TINY,
        service("ABABABC", 1),
    ),
    "makes 2 calls a week with 0 vessels, which leaves no hours to sail": (TINY, service("AB", 0)),
    "has no route from A to B open to Small": (
        with_route(TINY, "AB", "open", np.inf),
        service("ABC"),
    ),
    "sails from A to B via suez, but there is no such route": (
        TINY,
        service("AB", via="suez open"),
    ),
    "sails from A to B via suez, but its draft is 7 m and Small draws 8 m": (
        with_route(RELAXED, "AB", "suez", 500, 7),
        service("AB", via="suez open"),
    ),
    "sails from B to A via panama, but Large cannot pass": (
        with_route(TINY, "AB", "panama", 500),
        service("AB", 1, "Large", via="open panama"),
    ),
}


@pytest.mark.parametrize("rule", BROKEN)
def test_a_broken_rule_is_named(rule):
    instance, broken = BROKEN[rule]
    assert violations(instance, network(broken)) == [f"service 1 {rule}"]


def test_the_fleet_covers_stated_counts_and_the_fewest_for_the_rest():
    assert violations(TINY, network(service("AB", 3), service("AD"))) == [
        "the network needs 5 Small vessels, but the fleet has 4"
    ]


def test_a_limit_may_be_met_exactly():
    """2,400 miles in 120 hours is the top speed; the draft is D's; the class has one vessel."""
    instance = tiny_instance(fleet=[replace(SMALL, vessels=1, draft_m=9)])
    assert sailed(with_route(instance, "CD", "open", 1200), service("CD", 1)).speed_knots == 20


def test_the_relaxed_rules_ignore_port_draft_speed_and_fleet():
    fantasy = network(*[service("AD", 1, "Large")] * 3)
    assert len(violations(TINY, fantasy)) == 3 + 3 + 1
    assert violations(RELAXED, fantasy) == []


@every_flow
def test_one_error_lists_every_broken_rule(flow):
    services = (
        service("AB", 4),
        service("AD", 1, "Large"),
        Service("Huge", ("A", "XXXXX")),
        service("BCC", 1),
    )
    with pytest.raises(InfeasibleNetworkError) as error:
        evaluate(TINY, network(*services), flow)
    assert error.value.violations == (
        "service 2 calls at D, whose draft is 9 m, but Large draws 12 m",
        "service 2 would sail at 36.00 knots with 1 vessel, but Large is limited to 20",
        "service 3 uses the unknown vessel class Huge",
        "service 3 calls at the unknown port XXXXX",
        "service 4 calls at C back to back",
        "the network needs 5 Small vessels, but the fleet has 4",
    )


def test_an_unknown_flow_is_refused():
    with pytest.raises(InputError, match="unknown flow 'best'"):
        evaluate(TINY, SHUTTLE, "best")
