"""With no limit named, no service of more than 20 calls is built, though one may be given."""

from dataclasses import replace

import pytest

from lsndp import Instance, Network, Service, design
from lsndp.solver.construct import State
from tests.builders import SMALL, tiny_instance

PORTS = 26
CODES = [f"P{number:02}" for number in range(PORTS)]


@pytest.fixture(scope="module")
def ring():
    """Ports ten miles apart, each with a full load for the next. There is one vessel."""
    tables = tiny_instance(fleet=[replace(SMALL, vessels=1)]).to_tables()
    frame = type(tables["ports"])
    pairs = [(a, b) for a in range(PORTS) for b in range(a)]
    tables["ports"] = tables["ports"].iloc[[0] * PORTS].assign(code=CODES, name=CODES)
    tables["distances"] = frame(
        [(CODES[a], CODES[b], "open", 10 * min(a - b, PORTS - a + b)) for a, b in pairs],
        columns=["origin", "destination", "via", "distance_nm"],
    )
    tables["demand"] = frame(
        [(CODES[at - 1], code, 100, 2000) for at, code in enumerate(CODES)],
        columns=["origin", "destination", "ffe_per_week", "revenue_usd_per_ffe"],
    )
    return Instance.from_tables(**tables, parameters={"call_hours": 1})


def longest(instance, **options):
    found = design(instance, iterations=30_000, threads=1, **options).evaluation.network
    return max(found.services, key=lambda each: len(each.calls))


def test_the_search_stops_at_twenty_calls_unless_told_otherwise(ring):
    assert len(longest(ring).calls) == 20
    assert len(longest(ring.with_parameters(max_calls=24)).calls) == 24


def test_a_longer_service_that_is_given_is_improved_and_does_not_grow(ring):
    """Every further call would pay, and so does putting the first two in order."""
    given = Service("Small", [CODES[1], CODES[0], *CODES[2:23]], name="Ring")
    found = longest(ring, start_from=Network([given]), seed=1)
    assert (found.name, len(found.calls)) == ("Ring", 23)
    assert found.calls != given.calls


def test_the_construction_policy_is_offered_no_longer_service(ring):
    state = State.empty(ring)
    assert state.service(0, range(20)) is not None
    assert state.service(0, range(21)) is None
    assert len(state.tour(0, range(PORTS))) == 20
