"""The floor on arrivals: the parameter ``min_on_time``, and what each point of it costs."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lsndp.planning.budget import Budget
from lsndp.problem import InputError, Instance, Limits, Network
from lsndp.results.wording import floor_warning
from lsndp.solver import Evaluation, SearchRequest, improve

_log = logging.getLogger(__name__)

_FLOORS = (0.5, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98)
_MOST_FLOORS = 4


@dataclass(frozen=True)
class FloorStep:
    """The best network found that keeps a floor, or else the nearest to it. None is no floor."""

    min_on_time: float | None
    evaluation: Evaluation
    interrupted: bool = False


def with_floor(instance: Instance, min_on_time: float | None) -> Instance:
    """The instance with this floor, if one is given. Any floor needs delays."""
    if min_on_time is not None:
        instance = instance.with_parameters(min_on_time=min_on_time)
    if instance.parameters.min_on_time is not None:
        require_delays(instance, "min_on_time")
    return instance


def require_delays(instance: Instance, what: str) -> None:
    """Refuse what means nothing where every vessel is on time."""
    if not instance._states_delays:
        raise InputError(f"{what} needs delays: set delay_chance above 0, such as 0.4")
    if not instance._has_delays:
        raise InputError(f"{what} needs the scheduled rules, not the {instance.rules} ones")


def warn_if_below(found: Evaluation) -> None:
    """Limits on changes, required calls or the time may leave a search short of the floor."""
    for sentence in floor_warning(found):
        _log.warning("%s No network was found that keeps it.", sentence)


def rising_floors(
    today: Network,
    best: Evaluation,
    limits: Limits,
    budget: Budget,
    seed: int,
    threads: int | None,
    on_step: Callable[[FloorStep], None],
) -> list[FloorStep]:
    """The ``best`` network, and the best for some floors above its share, until Ctrl-C.

    Each search goes on from the network of the one before, within the ``limits`` on changing
    ``today``'s, and has an equal share of the time.
    """
    instance, share = best.instance, best.arrivals_on_time or 1
    floors = [floor for floor in _FLOORS if floor > share + 0.005]
    while len(floors) > _MOST_FLOORS:
        floors.pop(-1 if floors[-1] > 0.95 else 1)
    steps = [FloorStep(instance.parameters.min_on_time, best)]
    try:
        for done, floor in enumerate(floors):
            request = SearchRequest(
                [today, steps[-1].evaluation.network],
                time_limit_s=budget.left_s() / (len(floors) - done),
                limits=limits,
                redesign=True,
                seed=seed,
                threads=threads,
            )
            found = improve(instance.with_parameters(min_on_time=floor), request)
            steps.append(FloorStep(floor, found.evaluation, found.interrupted))
            if found.interrupted:
                break
            on_step(steps[-1])
    except KeyboardInterrupt:
        steps[-1] = FloorStep(steps[-1].min_on_time, steps[-1].evaluation, interrupted=True)
    return [_best_keeping(step, steps) for step in steps]


def _best_keeping(step: FloorStep, steps: Sequence[FloorStep]) -> FloorStep:
    """A later search, with a higher floor, may have found a network that earns more too."""
    least = step.min_on_time or 0
    keeping = (s.evaluation for s in steps if (s.evaluation.arrivals_on_time or 1) >= least)
    best = max(keeping, key=lambda each: each.expected_profit_usd, default=step.evaluation)
    return FloorStep(step.min_on_time, best, step.interrupted)
