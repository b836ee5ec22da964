"""Checking and scoring networks."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import zip_longest

from lsndp import _core
from lsndp.problem import Flow, InputError, Instance, Network
from lsndp.solver import exact
from lsndp.solver.bridge import core_problem, thread_count, to_evaluation, to_network
from lsndp.solver.evaluation import Evaluation


def evaluate(instance: Instance, network: Network, flow: Flow | str = Flow.EXACT) -> Evaluation:
    """Check a network, route the cargo and add up the weekly account.

    Parameters
    ----------
    instance
        The ports, fleet, demand and rules.
    network
        The services. Vessel counts and routes that it leaves out are chosen, and stated in the
        result's ``network``.
    flow
        How the cargo is routed: see `Flow`.

    Returns
    -------
    Evaluation
        Money is in USD a week, and cargo in FFE a week.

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
    routed = accounts([instance] * len(networks), networks, Flow(flow), threads)
    return [to_evaluation(instance, Flow(flow), account) for account in routed]


def completed(instance: Instance, network: Network) -> Network:
    """Check a network as `evaluate` does, and state every route and vessel count."""
    return to_network(core_problem(instance).completed(network.services))


def diagnose(instance: Instance, network: Network) -> list[tuple[str, float | None]]:
    """Per demand: why the exact flow would reject it, and the hours of its quickest path."""
    return core_problem(instance).diagnose(network.services)


def violations(instance: Instance, network: Network) -> list[str]:
    """One sentence for each rule that the network breaks."""
    return core_problem(instance).violations(network.services)


def accounts(
    instances: Sequence[Instance],
    networks: Sequence[Network],
    flow: Flow,
    threads: int | None,
    earlier: Sequence[_core.Account | None] = (),
) -> list[_core.Account]:
    """Route the cargo of each network on its own instance, across threads.

    The priced flow goes on from any ``earlier`` account of a network without its last service.
    """
    if len(instances) != len(networks):
        raise InputError(f"there are {len(instances)} instances for {len(networks)} networks")
    problems = [core_problem(instance) for instance in instances]
    threads = min(thread_count(threads), len(networks))
    if flow is not Flow.EXACT:
        services = (network.services for network in networks)
        return _core.route_batch(list(zip_longest(problems, services, earlier)), flow, threads)
    if threads <= 1:
        return list(map(exact.solve, problems, networks))
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(exact.solve, problems, networks))
