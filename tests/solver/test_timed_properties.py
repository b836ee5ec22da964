"""What holds under transit limits and a carrier's commitments, against the oracle."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from lsndp.problem import Flow, Network, Rules
from lsndp.solver import evaluate
from tests import oracle
from tests.oracle.generate_timed import timed_case
from tests.solver import checks
from tests.solver.checks import CENT

SEEDS = range(16)
LIMITED = (Rules.TIMED, Rules.SCHEDULED)

case = cache(timed_case)
every_seed = pytest.mark.parametrize("seed", SEEDS)
both_rules = pytest.mark.parametrize("rules", LIMITED)


@cache
def evaluated(seed, rules, flow=Flow.EXACT):
    return evaluate(*case(seed, rules), flow)


@every_seed
@pytest.mark.parametrize("rules", Rules)
def test_hours_costs_carbon_and_the_cheapest_allocation_equal_the_oracle(seed, rules):
    evaluation, (_, network) = evaluated(seed, rules, Flow.GREEDY), case(seed, rules)
    checks.check_services(evaluation, network)
    checks.check_cargo_and_account(evaluation, network)


@every_seed
@both_rules
def test_exact_equals_the_programme_over_all_paths_and_no_flow_is_late_or_better(seed, rules):
    instance, network = case(seed, rules)
    best_usd = oracle.profit_usd(instance, network, oracle.path_flow(instance, network))
    assert evaluated(seed, rules).profit_usd == pytest.approx(best_usd, abs=CENT)
    for flow in Flow:
        checks.check_cargo_and_account(evaluated(seed, rules, flow), network)
        assert evaluated(seed, rules, flow).profit_usd <= best_usd + CENT


@every_seed
@both_rules
def test_each_greedy_step_fills_the_cheapest_path_that_is_on_time(seed, rules):
    checks.check_greedy_steps(evaluated(seed, rules, Flow.GREEDY))


@every_seed
@both_rules
def test_cargo_is_too_slow_when_its_quickest_path_is_late(seed, rules):
    checks.check_diagnosis(*case(seed, rules))


@every_seed
def test_simulated_boxes_wait_and_arrive_when_we_say(seed):
    checks.check_simulation(*case(seed, Rules.SCHEDULED), list(Flow)[seed % 3])


@every_seed
def test_shifting_every_service_alike_changes_no_profit_without_windows(seed):
    instance, network = case(seed, Rules.SCHEDULED)
    instance = replace(instance, ports=[replace(p, berth_windows=()) for p in instance.ports])
    later = [replace(s, start_hour=(s.start_hour + 1 + 11 * seed) % 168) for s in network.services]
    shifted_usd = evaluate(instance, Network(later)).profit_usd
    assert shifted_usd == pytest.approx(evaluated(seed, Rules.SCHEDULED).profit_usd, abs=CENT)


@every_seed
def test_timed_without_hours_or_limits_costs_and_earns_what_standard_does(seed):
    instance, network = case(seed, Rules.STANDARD)
    network = Network([replace(s, hours=None, start_hour=None) for s in network.services])
    blank = replace(instance.demands, transit_days=np.full(len(instance.demands), np.nan))
    timed = evaluate(replace(instance, rules=Rules.TIMED, demands=blank), network)
    standard = evaluated(seed, Rules.STANDARD)
    assert timed.network == standard.network
    assert vars(timed.costs) == pytest.approx(vars(standard.costs), abs=CENT)


def test_the_generated_cases_are_hard_enough():
    """The properties above would hold trivially if limits never bound."""
    seen = Counter()
    for evaluation in (evaluated(seed, rules) for seed in SEEDS for rules in LIMITED):
        instance, costs = evaluation.instance, evaluation.costs
        table = oracle.Timetable(instance, evaluation.network)
        limits = 24 * instance.demands.transit_days
        seen.update(carbon=costs.carbon_usd > 0, lay_up=costs.lay_up_usd > 0)
        seen.update(no_connection_time=instance.parameters.connection_hours == 0)
        for path in evaluation.paths:
            late = set(table.paths(path.demand)) - set(table.on_time_paths(path.demand))
            usd = table.path_usd(table.legs_of(path.rides))
            seen.update(
                blank=bool(np.isnan(limits[path.demand])),
                just_met=bool(abs(limits[path.demand] - path.transit_hours) < 1e-9),
                pays_for_speed=any(table.path_usd(legs) < usd for legs in late),
                butterfly=any(a.service == b.service for a, b in pairwise(path.rides)),
            )
    assert min(seen.values()) > 0, seen


@every_seed
@pytest.mark.parametrize("rules", [Rules.STANDARD, Rules.RELAXED])
def test_without_limits_no_quicker_path_of_the_same_cost_has_room(seed, rules):
    checks.check_no_quicker_path_has_room(evaluated(seed, rules))


@pytest.mark.parametrize("rules", Rules)
def test_connections_that_take_no_time_or_money_never_skip_a_stay_on_board(rules):
    for instance, network in (case(seed, rules) for seed in SEEDS):
        ports = [replace(port, transshipment_usd_per_ffe=0) for port in instance.ports]
        free = replace(
            instance, ports=ports, parameters=replace(instance.parameters, connection_hours=0)
        )
        checks.check_cargo_and_account(evaluate(free, network), network)
