"""Pilotage, calls' own stays and partners' services in designs, on the tiny instance."""

from dataclasses import replace

import pytest

from lsndp import _core, design, evaluate, retime
from lsndp.agent.records import instance_sha256, network_sha256
from lsndp.planning.resting import PastChange
from lsndp.problem import InfeasibleNetworkError, InputError, Network, Partner, Rules, Scenario
from lsndp.solver import violations
from lsndp.solver.changes import count_changes, count_edits
from lsndp.solver.repair import repair
from lsndp.solver.rewriting import written_like
from lsndp.solver.search_request import search_settings
from tests import oracle
from tests.builders import (
    LARGE,
    SHUTTLE_USD,
    SMALL,
    network,
    service,
    tiny_instance,
    with_parameters,
    with_ports,
)
from tests.oracle.generate_carrier import RULES, carrier_case

SETS = (Rules.STANDARD, Rules.TIMED, Rules.SCHEDULED)
ONE_VESSEL = (replace(SMALL, vessels=1),)
THEIRS = Partner("Theirs", ("A", "B"), (60, 60), 0, 100, 10_000, 100)
ON_THEIRS_USD = 80 * (2000 - 200 - 100) - 10_000
ON_OURS_USD = 80 * (2000 - 200) - SHUTTLE_USD
SHUTTLE, TAKEN = network(service("AB", 1)), Network(partners=["Theirs"])


def found(instance, **options):
    return design(instance, iterations=3000, threads=1, **options).evaluation


def offered(rules=Rules.STANDARD, **terms):
    instance = tiny_instance(rules=rules, fleet=ONE_VESSEL)
    return replace(instance, partners=[replace(THEIRS, **terms)])


def stays_of(sailed):
    return dict(zip(sailed.calls, sailed.stays, strict=True))


@pytest.mark.parametrize("rules", SETS)
def test_pilotage_covers_no_miles_and_burns_idle_fuel(rules):
    """Six hours each way at both ports leave 96 of the 120 for 1,440 miles, which is 15 knots."""
    instance = with_ports(tiny_instance(rules=rules, fleet=ONE_VESSEL), "AB", pilot_hours=6)
    best = found(instance)
    assert [leg.speed_knots for leg in best.services[0].legs] == pytest.approx([15, 15])
    assert best.costs.sailing_fuel_usd == pytest.approx(4 * 24 * (15 / 12) ** 3 * 600)
    assert best.costs.idle_fuel_usd == pytest.approx(3 * 2 * 600)


def test_a_leg_that_pilotage_makes_too_fast_is_refused_and_repaired():
    """720 miles take 36 hours at 20 knots, and so 48 with the pilots."""
    instance = with_ports(tiny_instance(rules=Rules.SCHEDULED), "AB", pilot_hours=6)
    hurried = network(service("AB", 1, hours=(42, 78), start_hour=0))
    (broken,) = violations(instance, hurried)
    assert "24.00 knots after 12 hours of pilotage" in broken
    (mended,) = repair(instance, hurried).network.services
    assert (mended.vessels, sum(mended.hours)) == (1, 120)
    assert min(mended.hours) >= 48


@pytest.mark.parametrize("rules", SETS)
def test_the_search_stays_as_long_as_the_cranes_need(rules):
    """80 FFE take 40 hours at A. Each hour gains 5,600 USD, and costs under 2,000 in fuel."""
    instance = with_ports(tiny_instance(rules=rules, fleet=ONE_VESSEL), "A", moves_per_hour=2)
    best = found(instance)
    assert stays_of(best.network.services[0]) == {"A": 40, "B": 24}
    assert best.carried_ffe == pytest.approx([80])


def test_the_search_calls_part_laden():
    """D's 9 m are half way from Large's light draft to its full one, so half of 400 FFE go."""
    fleet = [replace(LARGE, vessels=1, light_draft_m=6)]
    assert found(tiny_instance([("C", "D", 300, 2000)], fleet=fleet)).carried_ffe == pytest.approx(
        [200]
    )


def test_calls_keep_their_stays_when_another_is_closed():
    given = network(replace(service("ABC", 2), stays=(9, 40, 16), name="Ours"))
    instance = tiny_instance().under(Scenario(close_ports=["C"]))
    (left,) = found(instance, start_from=given, max_changes=0).network.services
    assert (left.name, stays_of(left)) == ("Ours", {"A": 9, "B": 40})


def test_a_service_begun_at_another_call_keeps_its_stays_and_times():
    """It leaves B at 10 + 40, and so reaches A 59 hours later."""
    instance = tiny_instance(rules=Rules.SCHEDULED)
    old = network(service("AB", 1, via="open open", hours=(60, 60), start_hour=0))
    new = replace(service("BA", 1, via="open open", hours=(59, 60), start_hour=10), stays=(40, 9))
    (written,) = written_like(instance, old, network(new)).services
    assert (written.calls, written.stays, written.start_hour) == (("A", "B"), (9, 40), 109)


def test_retiming_fits_a_call_s_own_stay_into_its_window_and_never_alters_it():
    """Only an arrival at hour 50 lets a stay of 30 hours end by hour 80."""
    instance = with_ports(offered(Rules.SCHEDULED), "A", berth_windows=((50, 80),))

    def timed(*stays):
        given = Network([replace(service("AB", 1), stays=stays)], ["Theirs"])
        return retime(instance, given, iterations=100, threads=1).evaluation.network

    ((ours,), partners) = vars(timed(30, 9)).values()
    assert (ours.start_hour, ours.stays, sum(ours.hours)) == (50, (30, 9), 168 - 39)
    assert partners == ("Theirs",)
    with pytest.raises(InfeasibleNetworkError, match="service 1 stays 31 hours at A"):
        timed(31, 9)


@pytest.mark.parametrize("rules", SETS)
def test_the_search_takes_a_partner_s_service_that_pays_and_drops_one_that_does_not(rules):
    cheap = found(offered(rules))
    assert (cheap.network, cheap.profit_usd) == (TAKEN, pytest.approx(ON_THEIRS_USD))
    dear = found(offered(rules, weekly_usd=200_000), start_from=TAKEN)
    assert (dear.network.partners, dear.profit_usd) == ((), pytest.approx(ON_OURS_USD))


@pytest.mark.parametrize(
    ("limits", "switches"),
    [
        ({"max_changes": 1}, False),
        ({"max_changes": 2}, True),
        ({"max_edits": 2}, False),
        ({"max_edits": 3}, True),
        ({"change_cost_usd": 33_000}, False),
        ({"change_cost_usd": 25_000}, True),
        ({"locked": ["theirs"]}, False),
    ],
)
def test_taking_a_partner_s_service_is_one_change_and_one_edit(limits, switches):
    """It gains 65,800 USD only if the shuttle closes, which is one change of two calls."""
    best = found(offered(), start_from=SHUTTLE, **limits)
    assert best.profit_usd == pytest.approx(ON_THEIRS_USD if switches else ON_OURS_USD)


@pytest.mark.parametrize("lock", ["Theirs", 1])
def test_a_locked_partner_s_service_stays_though_it_loses(lock):
    best = found(offered(weekly_usd=200_000), start_from=TAKEN, locked=[lock])
    assert best.network.partners == ("Theirs",)


def test_a_partner_s_service_is_not_taken_beside_one_of_its_name():
    ours = network(replace(service("AB", 1), name="THEIRS"))
    assert found(offered(), start_from=ours).profit_usd == pytest.approx(ON_OURS_USD)


def test_a_repair_drops_only_the_partners_services_that_cannot_be_sailed():
    other = replace(THEIRS, name="Other", calls=("B", "C"))
    instance = replace(offered(), partners=[THEIRS, other]).under(Scenario(close_ports=["C"]))
    assert repair(instance, Network(partners=["Other", "Gone", "Theirs"])).network == TAKEN


def test_a_switch_of_a_partner_s_service_rests_and_is_remembered():
    taking, nothing = PastChange(Network(), TAKEN), Network()
    assert (taking.made_in(TAKEN), taking.made_in(nothing)) == ({"Theirs"}, set())
    assert (taking.aimed_at(nothing), taking.aimed_at(TAKEN)) == ({"Theirs"}, set())
    assert taking.returns(SHUTTLE, TAKEN)
    assert not taking.returns(TAKEN, nothing)
    assert not taking.returns(nothing, SHUTTLE)


@pytest.mark.parametrize("rules", SETS)
def test_with_every_rule_designs_are_feasible_and_within_their_limits(rules):
    for seed in range(3):
        instance, given = carrier_case(seed, rules, RULES)
        old, options = evaluate(instance, given).network, {"iterations": 600, "threads": 2}
        closed = instance.under(Scenario(close_ports=[instance.ports[seed].code]))
        few, small, repaired = (
            design(on, start_from=given, **limit, **options).evaluation
            for on, limit in (
                (instance, {"max_changes": 1}),
                (instance, {"max_edits": 2}),
                (closed, {}),
            )
        )
        assert count_changes(old, few.network) <= 1
        assert count_edits(old, small.network) <= 2
        for each in (few, small, repaired):
            assert not oracle.broken_rules(each.instance, each.network)


def test_a_setting_reaches_the_search_and_a_wrong_one_is_refused():
    """With no move that takes a partner's service, the shuttle is the best there is."""
    assert _core.search_settings()["partner_share"] > 0
    with search_settings(partner_share=0):
        assert found(offered()).profit_usd == pytest.approx(ON_OURS_USD)
    for wrong in ({"warmth": 1}, {"passes": 0.5}, {"hot": -1}):
        with search_settings(**wrong), pytest.raises(InputError, match=next(iter(wrong))):
            found(offered())


def test_hashes_change_with_each_optional_rule_and_only_with_them():
    """Unfinished training is resumed by these. The digits are from before there were such rules."""
    plain = tiny_instance()
    assert instance_sha256(plain).startswith("2fd0952f2d97")
    assert network_sha256(SHUTTLE).startswith("cd349f641ebf")
    ports = {"moves_per_hour": 2, "pilot_hours": 2, "cabotage": "X"}
    fleet = {"reefer_plugs_ffe": 2, "light_draft_m": 2, "cabotage": ("X",)}
    parameters = {"max_transshipments": 1, "imbalance_usd_per_ffe": 1, "empty_lift_share": 1}
    instances = [
        plain,
        replace(plain, partners=[THEIRS]),
        replace(plain, demands=replace(plain.demands, reefer=[True])),
        *(with_ports(plain, "A", **{name: value}) for name, value in ports.items()),
        *(replace(plain, fleet=[replace(SMALL, **{n: v}), LARGE]) for n, v in fleet.items()),
        *(with_parameters(plain, **{name: value}) for name, value in parameters.items()),
    ]
    assert len(set(map(instance_sha256, instances))) == len(instances)
    stayed = network(replace(service("AB", 1), stays=(24, 24)))
    assert len({*map(network_sha256, (SHUTTLE, stayed, replace(SHUTTLE, partners=["P"])))}) == 3
