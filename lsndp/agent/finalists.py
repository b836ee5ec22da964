"""Making an episode's network keep the rules that episodes leave out."""

from lsndp.problem import Flow, InfeasibleNetworkError, Instance, Network, Rules
from lsndp.solver import Evaluation, Scope, SearchRequest, completed, evaluate, improve
from lsndp.solver.construct import episode_view
from lsndp.solver.repair import repair

_RETIMING_MOVES_PER_CALL = 25


def repaired(instance: Instance, network: Network) -> Network:
    """Repair a network. If no way is found, give one that just makes the required calls."""
    try:
        return repair(instance, network).network
    except InfeasibleNetworkError:
        return repair(instance, Network()).network


def made_feasible(instance: Instance, network: Network) -> Network:
    """Give an episode's network its required calls, and under ``scheduled`` some timetable."""
    return repaired(instance, completed(episode_view(instance), network))


def finish(instance: Instance, network: Network, flow: Flow) -> Evaluation:
    """Make an episode's network feasible, retime it, and score it by the instance's own rules.

    The same arguments give the same result.
    """
    network = made_feasible(instance, network)
    if instance.rules is not Rules.SCHEDULED or not network.services:
        return evaluate(instance, network, flow)
    moves = _RETIMING_MOVES_PER_CALL * sum(len(service.calls) for service in network.services)
    found = improve(
        instance,
        SearchRequest([network], iterations=moves, scope=Scope.HOURS, threads=1, flow=flow),
    )
    if found.interrupted:
        raise KeyboardInterrupt
    return found.evaluation
