"""How much any network could earn at most."""

import time
from dataclasses import dataclass

from lsndp.problem import InputError, Instance, Network, Rules
from lsndp.problem.checks import amount, check_type
from lsndp.solver.scoring import evaluate

USUAL_SECONDS = 5.0


@dataclass(frozen=True)
class UpperBound:
    """A profit that no network exceeds. The best network may earn much less.

    Attributes
    ----------
    profit_usd
        The bound, in USD a week.
    gap_usd
        How far the given network's profit is below it. None without a network.
    converged
        False if the time ran out. The bound holds all the same, and more time may lower it.
    seconds
        The time taken.
    """

    profit_usd: float
    gap_usd: float | None
    converged: bool
    seconds: float


def upper_bound(
    instance: Instance, network: Network | None = None, *, time_limit_s: float = USUAL_SECONDS
) -> UpperBound:
    """Bound the profit of every feasible network, by a linear relaxation.

    Parameters
    ----------
    instance
        Under the standard, timed or scheduled rules.
    network
        One whose gap is wanted. The bound is for networks that stay at each port for at least the
        port's own hours, or for this network's shortest stay there.
    time_limit_s
        A first bound is found however short this is, and so is the network's profit.

    Returns
    -------
    UpperBound
        With the gap, if a network was given.

    Raises
    ------
    InputError
        Under the relaxed rules.
    InfeasibleNetworkError
        If the network breaks the instance's rules.
    """
    check_type("instance", instance, Instance)
    began = time.monotonic()
    deadline = began + amount("time_limit_s", time_limit_s)
    earned_usd = None if network is None else evaluate(instance, network).profit_usd
    usd, converged = bound_by(deadline, instance, network or Network())
    gap_usd = None if earned_usd is None else usd - earned_usd
    return UpperBound(usd, gap_usd, converged, time.monotonic() - began)


def bound_by(deadline: float, instance: Instance, network: Network) -> tuple[float, bool]:
    """The bound by a time on the monotonic clock, and whether it converged."""
    if instance.rules is Rules.RELAXED:
        raise InputError(
            "there is no upper bound under the relaxed rules: choose standard, timed or scheduled"
        )
    # SciPy is slow to import.
    from lsndp.solver.bound.descent import Descent
    from lsndp.solver.bound.layers import layers_of
    from lsndp.solver.bound.relaxation import Relaxation

    relaxation = Relaxation(instance, layers_of(instance, network))
    descent = Descent(instance, relaxation)
    converged = descent.run(deadline)
    return relaxation.idle_usd + descent.best.bound_usd, converged
