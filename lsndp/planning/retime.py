"""Choosing the hours and start hours of a network whose calls, routes and vessels stay."""

from collections.abc import Callable
from dataclasses import replace

from lsndp.planning.budget import Budget
from lsndp.planning.design import Design, Source
from lsndp.planning.design_request import check_effort, default_time_limit_s
from lsndp.planning.floor import warn_if_below, with_floor
from lsndp.planning.timetable import with_feasible_times
from lsndp.problem import Instance, Network, Rules
from lsndp.problem.checks import check_type
from lsndp.problem.network import named
from lsndp.solver import Progress, Scope, SearchRequest, evaluate, improve, violations


def retime(
    instance: Instance,
    network: Network,
    *,
    time_limit_s: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    min_on_time: float | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Design:
    """Give a network a timetable, or a better one. Its calls, stays, routes and vessels remain.

    The result never earns less than a feasible timetable that the network already has. Ctrl-C
    returns the best timetable so far.

    Parameters
    ----------
    instance
        If the timed rules were named for it, they choose each leg's hours. Any other rules
        are replaced by the scheduled rules, which also choose each service's start hour.
    network
        Its times may be missing, or may break the rules. A vessel count that it leaves out follows
        from the service's hours, or else is chosen.
    time_limit_s, iterations
        Give at most one. With neither it takes a second for each port, and at least ten. The same
        ``iterations``, seed and threads give the same timetable.
    seed
        Of the random numbers, from 0 to ``2**64 - 1``.
    threads
        None uses every core.
    min_on_time
        As for `design`.
    on_progress
        Called with a `Progress` several times a second during the search.

    Returns
    -------
    Design
        Its ``evaluation`` has the network, and the instance under the rules that were used.

    Raises
    ------
    InfeasibleNetworkError
        If a service has too few vessels for any timetable, or the network breaks a rule that no
        timetable can mend.

    Examples
    --------
    >>> import lsndp
    >>> shuttle = lsndp.Network([lsndp.Service("Feeder_700", ["NLRTM", "NOOSL"], vessels=1)])
    >>> found = lsndp.retime(lsndp.read_instance("example"), shuttle, iterations=100)
    >>> sum(found.evaluation.network.services[0].hours)
    120.0
    """
    check_type("instance", instance, Instance)
    check_type("network", network, Network)
    check_effort(time_limit_s, iterations)
    budget = Budget(time_limit_s or default_time_limit_s(instance, None))
    instance = with_floor(with_times(instance), min_on_time)
    is_feasible = not violations(instance, network)
    if is_feasible and not network.services:
        nothing = evaluate(instance, network)
        return Design(nothing, Source.PREVIOUS, Source.PREVIOUS, None, 0, budget.spent_s(), False)
    result = improve(
        instance,
        SearchRequest(
            [network if is_feasible else with_feasible_times(instance, network)],
            time_limit_s=budget.left_s() if iterations is None else None,
            iterations=iterations,
            scope=Scope.HOURS,
            seed=seed,
            threads=threads,
        ),
        on_progress=on_progress,
    )
    found = result.evaluation
    warn_if_below(found)
    return Design(
        replace(found, network=named(found.network, (each.name for each in network.services))),
        source=Source.PREVIOUS if is_feasible and not result.improved else Source.SEARCH,
        origin=Source.PREVIOUS,
        policy_profit_usd=None,
        iterations=result.iterations,
        seconds=budget.spent_s(),
        interrupted=result.interrupted,
    )


def with_times(instance: Instance) -> Instance:
    """The instance under the rules by which `retime` works."""
    if instance.rules_named and instance.rules.limits_transit:
        return instance
    return instance.with_rules(Rules.SCHEDULED)
