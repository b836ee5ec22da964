"""An enormous rate means "must carry", and must not spoil the rest of the design."""

from dataclasses import replace

import numpy as np
import pytest

import lsndp
from lsndp import Network, Service
from tests.builders import SMALL, tiny_instance


def with_rate(instance, rows, usd):
    rates = instance.demands.revenue_usd_per_ffe.copy()
    rates[rows] = usd
    return replace(instance, demands=replace(instance.demands, revenue_usd_per_ffe=rates))


def test_the_baltic_feeder_is_as_good_as_the_known_network(linerlib, tmp_path):
    feed = tmp_path / "feed.csv"
    feed.write_text(
        "origin,destination,ffe_per_week,revenue_usd_per_ffe\n"
        "DEBRV,DKAAR,430,999999999\nDEBRV,SEGOT,510,790\nDKAAR,DEBRV,360,1100\n"
        "SEGOT,DEBRV,600,740\nDEBRV,PLGDY,120,1010\nPLGDY,DEBRV,210,940\n"
    )
    instance = lsndp.read_instance("Baltic", demand=feed)
    known = Network(
        [
            Service("Feeder_450", ["PLGDY", "DKAAR", "DEBRV"], vessels=2),
            Service("Feeder_800", ["SEGOT", "DEBRV", "DKAAR"], vessels=1),
        ]
    )
    found = lsndp.design(instance, iterations=200_000, threads=1).evaluation
    assert found.profit_usd >= lsndp.evaluate(instance, known).profit_usd - 1


@pytest.mark.parametrize(("rules", "usd"), [("standard", 1e9), ("timed", 1e6)])
def test_forcing_cargo_that_is_carried_anyway_costs_little(rules, usd):
    """A plain design would do. Short runs vary by seed, forced or not, so medians are compared."""
    plain = lsndp.read_instance("example", rules=rules)

    def designs(instance):
        return [
            lsndp.design(instance, iterations=400_000, threads=1, seed=seed).evaluation
            for seed in range(3)
        ]

    free = designs(plain)
    row = np.argmax(free[0].carried_ffe * (free[0].rejected_ffe < 1e-6))
    forced = designs(with_rate(plain, row, usd))
    assert max(each.rejected_ffe[row] for each in forced) < 1e-6
    free_usd, forced_usd = (
        np.median([lsndp.evaluate(plain, each.network).profit_usd for each in found])
        for found in (free, forced)
    )
    assert free_usd - forced_usd < 0.02 * free[0].costs.revenue_usd


def test_one_box_gets_a_call_of_its_own():
    plain = lsndp.read_instance("example")
    ports, demands = len(plain.ports), plain.demands
    trade = np.bincount(demands.origin, demands.ffe_per_week, ports)
    trade += np.bincount(demands.destination, demands.ffe_per_week, ports)
    touching = (demands.origin == np.argmin(trade)) | (demands.destination == np.argmin(trade))
    row = np.argmax(touching)
    ffe = np.where(touching, 0.0, demands.ffe_per_week)
    ffe[row] = 1
    instance = with_rate(replace(plain, demands=replace(demands, ffe_per_week=ffe)), row, 1e9)
    found = lsndp.design(instance, iterations=20_000, threads=1).evaluation
    assert found.carried_ffe[row] == pytest.approx(1)


def test_the_priced_flow_still_routes_the_other_cargo_well():
    plain = lsndp.read_instance("example")
    free = lsndp.design(plain, iterations=10_000, threads=1).evaluation
    row = np.argmax(free.carried_ffe * (free.rejected_ffe < 1e-6))
    instance = with_rate(plain, row, 1e9)
    exact, priced = (lsndp.evaluate(instance, free.network, flow) for flow in ("exact", "priced"))
    assert exact.profit_usd - priced.profit_usd < 0.015 * free.costs.revenue_usd


def with_a_remainder(ffe, **options):
    return tiny_instance([("A", "B", ffe, 1e9), ("B", "A", 50, 2000)], rules="timed", **options)


@pytest.mark.parametrize("ffe", [400.01, 401])
@pytest.mark.parametrize("start", [None, Network([Service("Large", "AB", 1)])])
def test_a_remainder_gets_a_vessel_of_its_own(ffe, start):
    """The largest vessel holds 400 FFE, and even 0.01 FFE more pays ten million."""
    limits = {"start_from": start, "max_changes": 1} if start else {}
    found = lsndp.design(with_a_remainder(ffe), iterations=3000, threads=1, **limits)
    assert found.evaluation.carried_ffe[0] == pytest.approx(ffe, abs=1e-6)
    assert (found.left_behind, found.iterations) == ([], 3000)


def test_what_the_fleet_cannot_carry_is_reported():
    """One vessel of 100 FFE is all that there is. The ordinary cargo is not mentioned."""
    instance = with_a_remainder(101, fleet=[replace(SMALL, vessels=1)])
    found = lsndp.design(instance, iterations=1000, threads=1)
    assert found.left_behind[0] in found.evaluation.summary()
    assert found.left_behind == [
        "Demand 1, from Port A to Port B, has a rate that means it must be carried, "
        "but 1 of its 101 FFE are left behind."
    ]
