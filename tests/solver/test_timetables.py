"""Times that a search moved for no gain are put back."""

from dataclasses import replace
from operator import attrgetter

import pytest

from lsndp import Network, compare, design, evaluate, read_instance, read_network
from lsndp.formats.instances.sources import bundled_network
from lsndp.solver import SearchRequest, improve
from lsndp.solver.timetables import with_times_kept

PROFIT = attrgetter("profit_usd")


@pytest.fixture(scope="module")
def today():
    """With no delays, under which hardly any two timetables earn the same."""
    regional = read_instance("regional", parameters={"delay_chance": 0})
    return evaluate(regional, read_network(bundled_network("regional"), regional))


def test_old_times_return_unless_the_new_ones_gain(today):
    """A lone service earns the same on any day, but less if it hurries over one leg."""
    regional, biscay = today.instance._without_required_calls(), today.network.services[6]
    later, hurried = replace(biscay, start_hour=100), replace(biscay, hours=(15, 49, 68))

    def kept(old, found, **limit):
        old, found = (evaluate(regional, Network([each])) for each in (old, found))
        return with_times_kept(old.network, found, PROFIT, **limit).network.services[0]

    assert kept(biscay, later) == kept(hurried, biscay) == kept(biscay, biscay) == biscay
    assert kept(biscay, later, until=0) == later


def test_a_shift_of_every_service_is_undone_though_none_could_go_back_alone(today):
    ports = [replace(port, berth_windows=()) for port in today.instance.ports]
    services = [replace(s, start_hour=(s.start_hour + 80) % 168) for s in today.network.services]
    shifted = evaluate(replace(today.instance, ports=ports), Network(services))
    assert with_times_kept(today.network, shifted, PROFIT).network == today.network


def test_a_design_changes_fewer_services_than_its_search_for_the_same_profit(today):
    spared = 0
    for seed in range(4):
        effort = {"iterations": 5000, "seed": seed, "threads": 1}
        searched = improve(today.instance, SearchRequest([today.network], **effort)).evaluation
        designed = design(today.instance, start_from=today.network, **effort).evaluation
        assert designed.profit_usd >= searched.profit_usd - 0.01
        spared += compare(today, searched).change_count - compare(today, designed).change_count
    assert spared > 0
