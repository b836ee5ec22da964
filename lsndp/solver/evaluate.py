"""Checking and scoring networks."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from lsndp import _core
from lsndp.problem import Flow, InputError, Instance, Network
from lsndp.problem.arrays import Floats
from lsndp.solver import exact
from lsndp.solver.bridge import core_problem, thread_count, to_evaluation
from lsndp.solver.evaluation import Evaluation, Score


def evaluate(instance: Instance, network: Network, flow: Flow | str = Flow.EXACT) -> Evaluation:
    """Check a network, route the cargo and add up the weekly account.

    Raises
    ------
    InfeasibleNetworkError
        Listing every rule that the network breaks.
    """
    return evaluate_batch(instance, [network], flow, threads=1)[0]


def evaluate_batch(
    instance: Instance, networks: Sequence[Network], flow: Flow | str, threads: int | None = None
) -> list[Evaluation]:
    """`evaluate` several networks across threads."""
    accounts = _accounts([instance] * len(networks), networks, Flow(flow), threads)
    return [to_evaluation(instance, Flow(flow), account) for account in accounts]


def score_batch(
    instances: Sequence[Instance],
    networks: Sequence[Network],
    flow: Flow | str,
    threads: int | None = None,
) -> list[Score]:
    """Score each network on its own instance, across threads."""
    return [
        Score(each.profit_usd(), each.carried_ffe(), each.leg_load_ffe(), each.vessels_used())
        for each in _accounts(instances, networks, Flow(flow), threads)
    ]


def violations(instance: Instance, network: Network) -> list[str]:
    """One sentence for each rule that the network breaks."""
    return core_problem(instance).violations(network.services)


def leg_distances(instance: Instance) -> Floats:
    """Miles by the shortest route, as ``[class, from, to]``; infinite for a forbidden leg."""
    ports = len(instance.ports)
    return core_problem(instance).leg_distances().reshape(len(instance.fleet), ports, ports)


def _accounts(
    instances: Sequence[Instance], networks: Sequence[Network], flow: Flow, threads: int | None
) -> list[_core.Account]:
    if len(instances) != len(networks):
        raise InputError(f"there are {len(instances)} instances for {len(networks)} networks")
    problems = [core_problem(instance) for instance in instances]
    threads = min(thread_count(threads), len(networks))
    if flow is not Flow.EXACT:
        services = (network.services for network in networks)
        return _core.route_batch(list(zip(problems, services, strict=True)), flow, threads)
    if threads <= 1:
        return list(map(exact.solve, problems, networks))
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(exact.solve, problems, networks))
