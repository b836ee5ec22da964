"""Every mix of the optional rules on cargo, against the oracle's programme over all paths."""

from collections import Counter
from dataclasses import replace
from itertools import compress, product

import numpy as np
import pytest

from lsndp.problem import Rules
from lsndp.solver import evaluate
from lsndp.solver.profits import profits_without_each_usd
from lsndp.solver.varying import VaryingFlow
from tests import oracle
from tests.oracle.carrier import Carrier
from tests.oracle.generate_carrier import RULES, carrier_case
from tests.solver.checks import CENT, SLACK_FFE, check_services

SETS = (Rules.STANDARD, Rules.TIMED, Rules.SCHEDULED)
MIXES = [set(compress(RULES, used)) for used in product((0, 1), repeat=len(RULES))]


def check_flow(carrier, evaluation, network):
    """The paths are lawful and within every limit, and all that is stated follows from them."""
    instance = evaluation.instance
    cargo, used = carrier.retrace(evaluation)
    assert evaluation.carried_ffe == pytest.approx(cargo.carried_ffe, abs=SLACK_FFE)
    assert (evaluation.carried_ffe <= instance.demands.ffe_per_week + SLACK_FFE).all()
    lines = oracle.account(instance, network, cargo)
    assert vars(evaluation.costs) == pytest.approx(lines, abs=CENT)
    assert sum(each.cost_usd for each in evaluation.partners) == pytest.approx(
        lines["partners_usd"]
    )
    legs = [leg for each in (*evaluation.services, *evaluation.partners) for leg in each.legs]
    for call, leg in zip(carrier.calls, legs, strict=True):
        stated = {"slots": leg.load_ffe, "plugs": leg.plugs.ffe, "moves": leg.moves.ffe}
        for name, limit_ffe in call.limits.items():
            assert abs(stated[name] - used[name, call]) < SLACK_FFE
            assert used[name, call] <= limit_ffe + SLACK_FFE
        assert abs(leg.capacity_ffe - call.limits["slots"]) + abs(leg.stay_hours - call.stay) < 1e-9


def check_case(seed, rules, mix):
    instance, network = carrier_case(seed, rules, mix)
    carrier, exact = Carrier(instance, network), evaluate(instance, network)
    best_usd = oracle.profit_usd(instance, network, carrier.best_cargo())
    assert exact.profit_usd == pytest.approx(best_usd, abs=CENT), (seed, rules, mix)
    check_flow(carrier, exact, network)
    check_flow(carrier, evaluate(instance, network, "priced"), network)
    return carrier, exact


def test_a_sample_of_the_mixes_of_rules_gives_the_optimum_over_all_paths():
    for seed in range(0, len(MIXES), 7):
        check_case(seed, SETS[seed % 3], MIXES[seed])


@pytest.mark.slow
@pytest.mark.parametrize("rules", SETS)
def test_every_mix_does_so_under_every_rule_set(rules):
    for seed, mix in enumerate(MIXES, len(MIXES)):
        check_case(seed, rules, mix)


def test_with_all_the_rules_each_binds_and_rejected_cargo_names_the_one_that_bars_it():
    seen = Counter()
    for seed, rules in product(range(12), SETS):
        carrier, found = check_case(seed, rules, RULES)
        check_services(found, carrier_case(seed, rules, RULES)[1])
        for demand in np.flatnonzero(found.rejected_ffe > 1e-3):
            reason = found._diagnoses[demand][0]
            broken = [carrier.broken(demand, path) for path in carrier.paths(demand)]
            seen[reason] += 1
            if not broken:
                assert reason in ("port not served", "no connection")
            elif all(broken):
                assert any(reason in each for each in broken), (reason, broken)
            else:
                assert reason in ("unprofitable", "no room", "no plug", "no crane time")
        legs = [(leg, each) for each in found.services for leg in each.legs]
        seen.update(
            part_laden=any(
                0 < leg.load_ffe == pytest.approx(leg.capacity_ffe) != each.capacity_ffe
                for leg, each in legs
            ),
            empties=len(found.empties),
            on_a_partner=found.partners[0].boarded_ffe > 0,
            scarce_box=any(
                -found.instance.parameters.imbalance_usd_per_ffe < b.value_usd < 0
                for b in found.boxes
            ),
        )
    reasons = ("cabotage", "too many transshipments", "no plug", "no crane time", "no room")
    assert all(
        seen[each] for each in (*reasons, "part_laden", "empties", "on_a_partner", "scarce_box")
    ), seen


@pytest.mark.parametrize(("seed", "rules"), list(product(range(3), SETS)))
def test_other_weeks_and_closures_earn_what_a_new_flow_does(seed, rules):
    instance, network = carrier_case(seed, rules, RULES)
    flow, rng = VaryingFlow(instance, network), np.random.default_rng(seed)
    for _ in range(3):
        ffe = instance.demands.ffe_per_week * rng.uniform(0, 2, len(instance.demands))
        week = replace(instance, demands=replace(instance.demands, ffe_per_week=ffe))
        assert flow.week(ffe).profit_usd == pytest.approx(
            evaluate(week, network).profit_usd, abs=CENT
        )
    own = evaluate(instance, network).network.services
    others = [replace(network, services=own[:at] + own[at + 1 :]) for at in range(len(own))]
    others.append(replace(network, services=own, partners=()))
    without_usd = [usd for usd, _ in profits_without_each_usd(instance, network)]
    assert without_usd == pytest.approx(
        [evaluate(instance, n).profit_usd for n in others], abs=CENT
    )
