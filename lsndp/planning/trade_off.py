"""The best profit for each number of changes."""

from collections.abc import Iterator

from lsndp.planning.budget import Budget
from lsndp.planning.start import Start
from lsndp.problem import Instance, Limits
from lsndp.solver import Evaluation, improve
from lsndp.solver.changes import with_names_of

STEPS = (0, 1, 2, 4, 8, None)


def trade_off(
    instance: Instance, start: Start, budget: Budget, seed: int, threads: int | None
) -> Iterator[tuple[int | None, Evaluation]]:
    """Yield each of `STEPS` with its best network, until Ctrl-C.

    A step goes on from the network of the one before, so the profit never falls. Each has an equal
    share of the time that is left.
    """
    best = start.network
    for done, most in enumerate(STEPS):
        found = improve(
            instance,
            [start.network, best],
            time_limit_s=budget.left_s() / (len(STEPS) - done),
            limits=Limits(most, locked=start.locked),
            keep_times=True,
            seed=seed,
            threads=threads,
        )
        best = found.evaluation.network
        yield most, with_names_of(start.network, found.evaluation, start.locked)
        if found.interrupted:
            return
