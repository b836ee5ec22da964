"""The best profit for each number of changes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from lsndp.planning.budget import Budget
from lsndp.planning.start import Start
from lsndp.problem import Instance, Limits
from lsndp.solver import Evaluation, SearchRequest, improve
from lsndp.solver.changes import count_changes, count_edits

STEPS = (0, 1, 2, 4, 8, None)


@dataclass(frozen=True)
class Step:
    """The best network found with at most so many changes. None is any number."""

    max_changes: int | None
    changes: int
    edits: int
    evaluation: Evaluation
    interrupted: bool


def trade_off(
    instance: Instance,
    start: Start,
    budget: Budget,
    seed: int,
    threads: int | None,
    on_step: Callable[[Step], None],
    limits: Limits = Limits(),  # noqa: B008 (frozen)
    counts: Sequence[int | None] = STEPS,
) -> list[Step]:
    """Search for each of ``counts``, in an equal share of the time that is left, until Ctrl-C.

    A step goes on from the network of the one before, so the profit never falls, less any cost of
    the edits. In the end it takes that of any later step which needed no more changes than it
    allows. The other ``limits`` hold for every step.
    """
    limits = start.limits(instance, limits)
    steps, best = list[Step](), start.network
    try:
        for done, most in enumerate(counts):
            found = improve(
                instance,
                SearchRequest(
                    [start.network, best],
                    time_limit_s=budget.left_s() / (len(counts) - done),
                    limits=replace(limits, max_changes=most),
                    redesign=True,
                    seed=seed,
                    threads=threads,
                ),
            )
            best = found.evaluation.network
            changes, edits = count_changes(start.network, best), count_edits(start.network, best)
            steps.append(Step(most, changes, edits, found.evaluation, found.interrupted))
            if found.interrupted:
                break
            on_step(steps[-1])
    except KeyboardInterrupt:
        if not steps:
            raise
    return [_best_within(step, steps, limits.edit_cost_usd) for step in steps]


def _best_within(step: Step, steps: list[Step], edit_cost_usd: float) -> Step:
    allowed = (s for s in steps if step.max_changes is None or s.changes <= step.max_changes)
    best = max(allowed, key=lambda each: each.evaluation._merit_usd - edit_cost_usd * each.edits)
    return replace(step, changes=best.changes, edits=best.edits, evaluation=best.evaluation)
