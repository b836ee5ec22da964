from dataclasses import replace

import pytest

from lsndp.agent.episodes import Episodes
from lsndp.agent.proposal import propose
from lsndp.problem import Flow, Network, Rules
from lsndp.solver import evaluate, violations

QUICK = {"flow": Flow.GREEDY, "threads": 1}


def profit(instance, network):
    return evaluate(instance, network, Flow.GREEDY).profit_usd


@pytest.mark.parametrize("rules", Rules)
def test_proposals_are_feasible_distinct_and_best_first_on_unseen_ports(example, trained, rules):
    instance = replace(example, rules=rules)
    networks = propose(instance, trained.out, samples=8, **QUICK)
    profits = [profit(instance, network) for network in networks]
    assert len(set(networks)) == len(networks) > 1
    assert profits == sorted(profits, reverse=True)
    for network, whole in zip(networks, profits, strict=True):
        prefixes = [Network(network.services[:end]) for end in range(len(network.services))]
        assert all(profit(instance, prefix) < whole for prefix in prefixes)
    assert propose(instance, trained.out, samples=8, **QUICK) == networks


def test_a_time_limit_with_room_to_spare_plays_every_sample(coast, trained, monkeypatch):
    sizes = []

    def counted(starts, *arguments):
        sizes.append(len(starts))
        return Episodes(starts, *arguments)

    monkeypatch.setattr("lsndp.agent.proposal.Episodes", counted)
    propose(coast, trained.out, samples=30, time_limit_s=600, **QUICK)
    assert sizes == [2, 28]


def test_with_no_time_the_only_proposal_is_the_empty_network(coast, trained):
    assert propose(coast, trained.out, time_limit_s=0) == [Network()]


def test_a_model_runs_with_a_port_closed_and_never_calls_there(coast, trained):
    closed = replace(coast, routes=coast.routes.avoiding(coast.port_index["B"]))
    networks = propose(closed, trained.out, samples=20, **QUICK)
    assert all(violations(closed, network) == [] for network in networks)
    assert {frozenset(service.calls) for service in networks[0].services} == {frozenset("AC")}
