"""Checking and scoring networks."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from lsndp import _core
from lsndp.problem import Flow, InfeasibleNetworkError, InputError, Instance, Network, Rules
from lsndp.problem.cargo_rules import refuse_rules
from lsndp.problem.checks import check_type
from lsndp.problem.network import named
from lsndp.solver import exact
from lsndp.solver.bridge import core_problem, thread_count, to_evaluation, to_network
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.unused import warn_of_timetable, warn_of_windows

_Solved = dict[tuple[_core.Problem, Network], _core.Account]
_solved: ContextVar[_Solved | None] = ContextVar("solved", default=None)


def evaluate(instance: Instance, network: Network, flow: Flow | str = Flow.EXACT) -> Evaluation:
    """Check a network, route the cargo and add up the weekly account.

    Parameters
    ----------
    instance
        The ports, fleet, demand and rules. If it names no rules, see `Instance.for_network`.
    network
        The services. Vessel counts and routes that it leaves out are chosen, and stated in the
        result's ``network``. The standard and relaxed rules drop any hours and start hours, with a
        warning.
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
    check_type("instance", instance, Instance)
    check_type("network", network, Network)
    instance = instance.for_network(network)
    warn_of_timetable(instance, network)
    with _explaining_rules(instance, network):
        return evaluate_batch(instance, [network], flow, threads=1)[0]


def evaluate_batch(
    instance: Instance, networks: Sequence[Network], flow: Flow | str, threads: int | None = None
) -> list[Evaluation]:
    """`evaluate` several networks across threads."""
    warn_of_windows(instance)
    instances, flow = [instance] * len(networks), Flow(flow)
    routed = accounts(instances, networks, flow, threads)
    found = [to_evaluation(instance, flow, account) for account in routed]
    return [
        replace(each, network=named(each.network, names)) if any(names := _names(given)) else each
        for each, given in zip(found, networks, strict=True)
    ]


def completed(instance: Instance, network: Network) -> Network:
    """Check a network as `evaluate` does, and state every route and vessel count."""
    instance = instance.for_network(network)
    warn_of_timetable(instance, network)
    with _explaining_rules(instance, network):
        stated = core_problem(instance).completed(network)
    return named(to_network(**stated), _names(network))


def quickest_hours(instance: Instance, network: Network) -> list[float | None]:
    """Per demand: the hours of its quickest lawful path, full or not, if it has one."""
    return core_problem(instance).quickest_hours(network)


def violations(instance: Instance, network: Network) -> list[str]:
    """One sentence for each rule that the network breaks."""
    return core_problem(instance.for_network(network)).violations(network)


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
    if flow is Flow.EXACT:
        return _exact_flows(instances, networks, threads)
    if flow is Flow.GREEDY:
        for instance in dict.fromkeys(instances):
            refuse_rules("the greedy flow", instance, *networks)
    cases = list(zip_longest(map(core_problem, instances), networks, earlier))
    return _core.route_batch(cases, flow, min(thread_count(threads), len(networks)))


def _exact_flows(
    instances: Sequence[Instance], networks: Sequence[Network], threads: int | None
) -> list[_core.Account]:
    problems = [core_problem(instance) for instance in instances]
    threads, solved = min(thread_count(threads), len(networks)), _solved.get()
    solve = exact.solve if solved is None else partial(_solve_once, solved)
    if threads <= 1:
        return list(map(solve, problems, networks))
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(solve, problems, networks))


@contextmanager
def reusing_flows() -> Iterator[None]:
    """Within it, the exact flow of a network on an instance is solved only once.

    It is for steps that score the same networks in turn: searching, publishing and reporting.
    """
    token = _solved.set({})
    try:
        yield
    finally:
        _solved.reset(token)


def _solve_once(solved: _Solved, problem: _core.Problem, network: Network) -> _core.Account:
    key = problem, to_network(**problem.completed(network))
    if key not in solved:
        solved[key] = exact.solve(problem, network)
    return solved[key]


@contextmanager
def _explaining_rules(instance: Instance, network: Network) -> Iterator[None]:
    """Say why a network needs a timetable, if nobody named the rules that ask for one."""
    try:
        yield
    except InfeasibleNetworkError as error:
        untimed = any(None in (each.hours, each.start_hour) for each in network.services)
        if untimed and instance._has_delays and instance.rules_named:
            why = "delays are on, and they are counted from a timetable"
            raise InfeasibleNetworkError([*error.violations, why]) from None
        if instance.rules_named or instance.rules is not Rules.SCHEDULED or not untimed:
            raise
        why = (
            "no rules are named, and a timetable or a berth window is given, so every service "
            "needs a timetable: `lsndp retime` makes one, and --rules timed does without"
        )
        raise InfeasibleNetworkError([*error.violations, why]) from None


def _names(network: Network) -> list[str | None]:
    """The core knows no names, but keeps the order of the services."""
    return [service.name for service in network.services]
