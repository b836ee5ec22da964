"""What services and changes are worth. The worked figures are those of ``tests/builders.py``."""

from dataclasses import replace
from itertools import combinations, count
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.runs import best_network_path
from lsndp import Network, Rules, compare, evaluate, read_instance, read_network
from lsndp.results import attribution, explain, tables
from lsndp.results.lines import STATEMENT
from lsndp.solver import exact, profits
from tests.builders import SHUTTLE_USD, SMALL, network, service, tiny_instance, with_ports
from tests.oracle.generate import random_case
from tests.oracle.generate_timed import timed_case, with_network

CASES = [(seed, rules) for seed in range(9) for rules in (None, Rules.TIMED, Rules.SCHEDULED)]


@pytest.fixture(scope="module")
def cases():
    return [evaluate(*(timed_case(n, rules) if rules else random_case(n))) for n, rules in CASES]


def named(calls, vessels=1):
    return replace(service(calls, vessels), name=calls)


def compared(instance, old, new):
    return compare(*(evaluate(instance, network(*services)) for services in (old, new)))


def test_a_services_worth_is_what_the_plain_exact_flow_gives(cases):
    for found in cases:
        instance, own = found.instance._without_required_calls(), found.network.services
        others = [evaluate(instance, Network(own[:at] + own[at + 1 :])) for at in range(len(own))]
        gains = [compare(each, found) for each in others]
        expected = np.array([(each.gain_usd, each.gain_before_penalty_usd) for each in gains])
        worth = explain.worth_usd(found, threads=1)
        assert np.array(worth) == pytest.approx(expected, abs=1e-4, rel=0)
        assert worth == explain.worth_usd(found, threads=2)


def test_a_legs_price_in_cash_is_what_a_little_more_room_earns_in_cash(cases):
    """Room is added to every leg at once. What is not cash is the penalty on the cargo won."""
    step, partly_cash = 1e-4, 0
    for found in cases:
        fleet = [
            replace(each, capacity_ffe=each.capacity_ffe + step) for each in found.instance.fleet
        ]
        roomier = evaluate(replace(found.instance, fleet=fleet), found.network)
        won_ffe = (roomier.carried_ffe.sum() - found.carried_ffe.sum()) / step
        legs = found.tables.legs
        saved_usd = (legs.shadow_price_usd - legs.shadow_price_cash_usd).sum()
        penalty_usd = found.instance.parameters.rejection_usd_per_ffe
        assert saved_usd == pytest.approx(penalty_usd * won_ffe, abs=0.5)
        partly_cash += saved_usd > 0
    assert partly_cash >= 5


def test_an_overload_is_priced_out_however_dear_the_cargo(cases, monkeypatch):
    monkeypatch.setattr(exact, "_FIRST_OVERLOAD_USD", 1.0)
    for found in cases:
        (usd,) = profits.exact_profits_usd(found.instance, [found.network])
        assert usd == pytest.approx(found.profit_usd, abs=1e-4, rel=0)


@pytest.mark.parametrize("rules", ["standard", "timed"])
def test_the_profit_alone_is_exact_on_a_large_network(linerlib, rules):
    instance, best = (
        read_instance("Pacific", rules=rules),
        read_network(best_network_path("Pacific")),
    )
    networks = [best, Network(best.services[1:])]
    expected = [evaluate(instance, each).profit_usd for each in networks]
    assert profits.exact_profits_usd(instance, networks) == pytest.approx(expected, abs=1e-3, rel=0)


def test_cargo_is_shared_by_the_miles_on_each_service():
    """50 FFE sail 720 miles to B and 1,440 on to D. Each pays 3,000 and costs 250 to handle."""
    instance = tiny_instance([("A", "D", 50, 3000), ("C", "A", 7, 900)])
    found = evaluate(instance, network(service("AB", 1), service("BD", 2))).tables.service_accounts

    assert found.service.isna().tolist() == [False, False, True]
    assert found.revenue_usd.tolist() == pytest.approx([50_000, 100_000, 0])
    assert found.handling_usd.tolist() == pytest.approx([12_500 / 3, 25_000 / 3, 0])
    assert found.profit_usd[0] == pytest.approx(50_000 - 12_500 / 3 - SHUTTLE_USD)
    assert found.worth_usd[0] == pytest.approx(50 * 3750 - SHUTTLE_USD)
    assert (found.profit_before_penalty_usd[2], found.profit_usd[2]) == (0, -7000)


def test_every_line_of_the_services_adds_up_to_the_networks(cases):
    for found in cases:
        (account,), rows = tables.account.rows(found), tables.service_accounts.rows(found)
        for line in STATEMENT:
            assert sum(row[line.name] for row in rows) == pytest.approx(account[line.name])


def test_changes_that_only_pay_together_share_the_gain():
    """Cargo from A to C needs both shuttles, and earns 3,000 + 1,000 - 250 an FFE."""
    found = compared(tiny_instance([("A", "C", 100, 3000)]), [], [named("AB"), named("BC")]).worth
    assert found.worth_usd.tolist() == pytest.approx([100 * 3750 / 2 - SHUTTLE_USD] * 2)
    assert found.worth_cash_usd.tolist() == pytest.approx([100 * 2750 / 2 - SHUTTLE_USD] * 2)
    assert found.alone_usd.tolist() == pytest.approx([-SHUTTLE_USD] * 2)
    assert found.left_out_usd.tolist() == pytest.approx([SHUTTLE_USD - 100 * 3750] * 2)


@pytest.mark.parametrize(
    ("vessels", "groups", "shared"), [(2, [[1], [2]], [[], []]), (1, [[1, 2]], [["Small"]])]
)
def test_a_change_is_valued_with_the_one_that_frees_its_vessel(vessels, groups, shared):
    instance = tiny_instance(fleet=[replace(SMALL, vessels=vessels)])
    found = compared(instance, [named("CD")], [named("AB")]).worth
    assert (found.changes.tolist(), found.shared.tolist()) == (groups, shared)
    apart = [SHUTTLE_USD, 80 * 2800 - SHUTTLE_USD]
    assert found.worth_usd.tolist() == pytest.approx(apart if vessels == 2 else [sum(apart)])


def test_a_change_is_valued_with_the_one_that_takes_over_its_required_call():
    instance = with_ports(tiny_instance(), "B", required_calls=1)
    found = compared(instance, [named("BCD", 2)], [named("AB")])
    assert found.worth.iloc[:, :5].to_numpy().tolist() == [
        [[1, 2], ["B"], *[pytest.approx(found.gain_usd)] * 2, pytest.approx(-found.gain_usd)]
    ]


def test_a_change_that_the_proposal_needs_is_not_shown_as_a_loss():
    """Two services shrink once a third has taken their cargo. Made first, each loses a fortune."""
    case = Path(__file__).parents[1] / "cases" / "meridian"
    line = read_instance(case / "line")
    found = compare(
        *(
            evaluate(line, read_network(case / name, line))
            for name in ("today.xlsx", "proposal.xlsx")
        )
    )
    assert found.worth.changes.tolist() == [[1, 2, 3]]
    assert found.worth[["worth_usd", "worth_cash_usd"]].round().to_numpy().tolist() == [
        [416_021, 382_521]
    ]


@pytest.mark.parametrize("most", [attribution.MOST_IN_EVERY_ORDER, 1])
def test_the_worths_add_up_and_the_groups_can_be_made_in_any_combination(most, monkeypatch):
    monkeypatch.setattr(attribution, "MOST_IN_EVERY_ORDER", most)
    tied = 0
    for seed in range(5):
        instance, old = timed_case(seed, (Rules.TIMED, Rules.SCHEDULED)[seed % 2])
        instance = instance._without_required_calls()
        new = with_network(np.random.default_rng(100 + seed), instance)[1]
        found = compare(evaluate(instance, old), evaluate(instance, new))
        worth, rows = found.worth, found.services.set_index("change")

        def made(changes, found=found, rows=rows):
            gone, new = (
                set(rows[f"service_{side}"][changes].dropna()) for side in ("before", "after")
            )
            services = [s for n, s in enumerate(found.before.network.services, 1) if n not in gone]
            services += [found.after.network.services[n - 1] for n in new]
            return (
                evaluate(found.after.instance, Network(services)).profit_usd
                - found.before.profit_usd
            )

        assert not ((worth.worth_usd < -1) & (worth.left_out_usd < -1)).any()
        assert worth.worth_cash_usd.sum() == pytest.approx(found.gain_before_penalty_usd)
        assert worth.worth_usd.sum() == pytest.approx(found.gain_usd)
        assert worth.alone_usd.tolist() == pytest.approx(list(map(made, worth.changes)))
        rest = [[n for n in rows.index if n not in own] for own in worth.changes]
        assert (worth.left_out_usd + found.gain_usd).tolist() == pytest.approx(
            list(map(made, rest)), abs=1e-3
        )
        for first, second in combinations(worth.changes, 2):
            made(first + second)
        tied += sum(map(bool, worth.shared))
    assert tied


def test_changes_have_no_worth_where_the_old_network_cannot_sail():
    instance = tiny_instance()
    closed = replace(instance, routes=instance.routes.avoiding(instance.port_index["A"]))
    found = compare(evaluate(instance, network(named("AB"))), evaluate(closed, network()))
    assert (len(found.services), len(found.worth)) == (1, 0)


@pytest.mark.parametrize(("each_s", "said"), [(0.1, []), (3, ["about 6 s more"])])
def test_long_valuing_says_once_how_long_it_will_take(monkeypatch, caplog, each_s, said):
    """The first of three services takes 3 s, so the other two will take 6."""
    clock = count(step=each_s)
    monkeypatch.setattr(profits, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    caplog.set_level("INFO", "lsndp")
    found = evaluate(tiny_instance(), network(*[service("AB", 1)] * 3))

    assert len(explain.worth_usd(found, threads=1)) == 3
    assert caplog.messages == [f"Valuing 3 services will take {each}" for each in said]
