"""A redesign gives the services back in their order, and from their first calls."""

from dataclasses import replace
from pathlib import Path

import pytest

from lsndp import Network, design, evaluate, read_instance, read_network, retime
from lsndp.formats.instances.sources import bundled_network
from lsndp.problem.network import named
from lsndp.solver import completed
from lsndp.solver.changes import counterparts
from lsndp.solver.rewriting import written_like
from tests.builders import network, service, tiny_instance, with_ports

FIRST_CALL = Path(__file__).parents[1] / "cases" / "first-call"


@pytest.mark.parametrize("seed", range(3))
def test_retiming_leaves_twins_with_their_own_first_calls(seed):
    """S0 and S2 sail between the same two ports, and their windows leave them the same times."""
    given = read_network(FIRST_CALL / "net.json")
    found = retime(read_instance(FIRST_CALL / "line"), given, iterations=200, seed=seed, threads=1)
    calls = [(each.name, each.calls) for each in found.evaluation.network.services]
    assert calls == [(each.name, each.calls) for each in given.services]


def test_a_turned_timetable_makes_its_calls_at_the_same_hours():
    """From C at hour 160: 30 hours there and 100 at sea reach A at hour 290, which is 122."""
    instance = with_ports(tiny_instance(rules="scheduled"), "C", stay_hours=30)
    old = completed(instance, network(service("AB", 1, hours=(60, 60), start_hour=0)))
    new = completed(instance, network(service("CAB", 2, hours=(100, 78, 80), start_hour=160)))
    (found,) = written_like(instance, old, new).services
    assert (found.calls, found.hours, found.start_hour) == (tuple("ABC"), (78, 80, 100), 122)


@pytest.mark.parametrize(
    ("old", "new", "written"),
    [("ABAC", "ACAB", "ABAC"), ("ABAC", "ADCAB", "ABADC"), ("ABCD", "DBC", "BCD")],
)
def test_a_first_port_that_is_called_twice_or_dropped(old, new, written):
    found = written_like(tiny_instance(), network(service(old, 3)), network(service(new, 4)))
    assert "".join(found.services[0].calls) == written


@pytest.mark.parametrize("limits", [{}, {"max_changes": 3}])
@pytest.mark.parametrize("rules", ["standard", "scheduled"])
def test_kept_and_altered_services_come_first_as_they_were_given(rules, limits):
    instance = read_instance("regional", rules=rules)
    given = Network(read_network(bundled_network("regional")).services[:0:-1])
    given = named(given, (f"S{number}" for number in range(len(given.services))))
    instance = instance._without_required_calls()
    found = design(instance, start_from=given, iterations=3000, threads=1, **limits)

    new = {each.name: each for each in found.evaluation.network.services}
    kept = [each for each in given.services if each.name in new]
    assert found.source == "search"
    assert list(new)[: len(kept)] == [each.name for each in kept]
    for old in kept:
        calls = new[old.name].calls
        assert calls[0] == next(code for code in old.calls if code in calls)
    again = evaluate(instance, found.evaluation.network)
    assert again.profit_usd == pytest.approx(found.evaluation.profit_usd)


def test_a_thousand_services_are_each_matched_with_their_own():
    """No two have the same ports, and all but the first have gained a vessel."""
    rotations = [(f"P{n % 40}", f"Q{n // 40}", "Hub") for n in range(1000)]
    old = Network([replace(service("AB", 1), calls=calls) for calls in rotations])
    new = Network([*(replace(each, vessels=2) for each in old.services[:0:-1]), old.services[0]])
    assert counterparts(old, new) == {number: 1001 - number for number in range(1, 1001)}
