"""Each optional rule on cargo, on paper. `tests.builders` gives the ports and the vessels."""

from dataclasses import replace

import numpy as np
import pytest

from lsndp.problem import InputError, Network, Partner
from lsndp.solver import evaluate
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

SHUTTLE = network(service("AB", 1))
RELAY = network(service("AB", 1), service("BC", 1))
THEIRS = Partner("Theirs", ("B", "C"), (60, 60), 0, 30, weekly_usd=5000, slot_usd_per_ffe=200)


def with_columns(instance, **columns):
    return replace(instance, demands=replace(instance.demands, **columns))


def outcome(instance, given):
    """The FFE carried of each row, and why the rest of the first is not."""
    found = evaluate(instance, given)
    return found.carried_ffe.round(6).tolist(), found._diagnoses[0][0]


def test_a_contract_displaces_cargo_that_pays_more():
    """It pays 1,000 less, but leaving it costs 4,000 more. So 60 of the other row are left."""
    instance = tiny_instance([("A", "B", 80, 2000), ("A", "B", 80, 1000)])
    found = evaluate(with_columns(instance, rejection_usd_per_ffe=[np.nan, 5000]), SHUTTLE)
    assert found.carried_ffe == pytest.approx([20, 80])
    assert found.costs.penalty_usd == pytest.approx(60 * 1000)


def test_a_rows_limit_on_transshipments_wins_over_the_parameter():
    instance = with_parameters(tiny_instance([("A", "C", 40, 2000)] * 2), max_transshipments=0)
    instance = with_columns(instance, max_transshipments=[np.nan, 1])
    assert outcome(instance, RELAY) == ([0, 40], "too many transshipments")


def test_only_reefers_need_a_plug():
    fleet = [replace(SMALL, reefer_plugs_ffe=15)]
    instance = tiny_instance([("A", "B", 40, 4000), ("A", "B", 40, 2000)], fleet=fleet)
    assert outcome(with_columns(instance, reefer=[True, False]), SHUTTLE) == ([15, 40], "no plug")


def test_a_calls_moves_grow_with_its_stay():
    """At two an hour, 24 hours at B allow 48 moves, of which the better row takes 30."""
    instance = tiny_instance([("A", "B", 80, 2000), ("B", "A", 30, 3000)])
    instance = with_ports(instance, "B", moves_per_hour=2)
    assert outcome(instance, SHUTTLE) == ([18, 30], "no crane time")
    longer = network(replace(service("AB", 1), stays=(10, 40)))
    assert outcome(instance, longer)[0] == [50, 30]


def test_cabotage_bars_a_ride_within_a_zone_unless_the_class_is_exempt():
    instance = with_ports(tiny_instance(), "AB", cabotage="CN")
    assert outcome(instance, SHUTTLE) == ([0], "cabotage")
    exempt = replace(instance, fleet=(replace(SMALL, cabotage=("CN",)),))
    assert outcome(exempt, SHUTTLE)[0] == [80]


def test_a_part_laden_call_shrinks_both_of_its_legs():
    """D takes 9 m, a quarter of the way from 8 m to the class's 12, so 100 of 400 FFE fit."""
    fleet = [replace(LARGE, light_draft_m=8)]
    instance = tiny_instance([("C", "D", 300, 2000), ("D", "C", 300, 2000)], fleet=fleet)
    assert outcome(instance, network(service("CD", 1, "Large"))) == ([100, 100], "no room")


@pytest.mark.parametrize(
    ("imbalance_usd", "empty_ffe", "cost_usd"), [(500, 80, 80 * 100), (60, 0, 80 * 60)]
)
def test_a_box_goes_back_only_if_that_costs_less_than_leaving_it(
    imbalance_usd, empty_ffe, cost_usd
):
    """Its way back is two half lifts, 100 USD, and the leg is otherwise empty."""
    instance = with_parameters(tiny_instance(), imbalance_usd_per_ffe=imbalance_usd)
    found = evaluate(instance, SHUTTLE)
    assert sum(each.ffe for each in found.empties) == pytest.approx(empty_ffe)
    assert found.profit_usd == pytest.approx(80 * 1800 - SHUTTLE_USD - cost_usd)
    at_a, at_b, *_ = found.boxes
    assert at_a.value_usd - at_b.value_usd == pytest.approx(cost_usd / 80)


def test_a_partner_is_paid_by_the_week_and_for_each_box_that_boards():
    instance = replace(tiny_instance([("A", "C", 80, 2000)]), partners=[THEIRS])
    found = evaluate(instance, Network(SHUTTLE.services, partners=["Theirs"]))
    assert found.costs.partners_usd == pytest.approx(5000 + 30 * 200)
    assert found.profit_usd == pytest.approx(30 * 1750 - 50 * 1000 - SHUTTLE_USD - 11_000)
    assert outcome(instance, SHUTTLE) == ([0], "port not served")


@pytest.mark.parametrize(("rules", "flow"), [("relaxed", "exact"), ("standard", "greedy")])
def test_the_papers_rules_and_flow_refuse_a_rule_but_not_a_customers_name(rules, flow):
    instance = with_columns(tiny_instance(rules=rules), customer=["Acme"])
    assert evaluate(instance, SHUTTLE, flow).carried_ffe == pytest.approx([80])
    with pytest.raises(InputError, match="cannot keep moves_per_hour"):
        evaluate(with_ports(instance, "A", moves_per_hour=9), SHUTTLE, flow)
