"""Improving a network by the core's search, within a limit and with the result confirmed."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lsndp import _core
from lsndp.problem import Flow, InputError, Instance, Network
from lsndp.solver.bridge import core_problem, thread_count, to_network
from lsndp.solver.evaluate import evaluate, evaluate_batch
from lsndp.solver.evaluation import Evaluation

_SLICE_S = 0.1
_REHEARSAL_SHARE = 0.6
"""After this part of the time, the best network is scored to learn how long scoring takes."""
_SCORING_MARGIN = 2.0
_LAST_EPOCH_S = 0.5
_CENT_USD = 0.01


@dataclass(frozen=True)
class Progress:
    """How a search stands. The profit is its own estimate of its best network."""

    seconds: float
    iterations: int
    profit_usd: float


@dataclass(frozen=True)
class Improvement:
    """The outcome of a search.

    ``start`` is the position of the best starting network, and ``improved`` is false if the
    evaluation is that network's.
    """

    evaluation: Evaluation
    start: int | None
    improved: bool
    iterations: int
    interrupted: bool


def improve(
    instance: Instance,
    starts: Sequence[Network] = (),
    *,
    time_limit_s: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    flow: Flow | str = Flow.EXACT,
    on_progress: Callable[[Progress], None] | None = None,
) -> Improvement:
    """Search from the best of ``starts``, or from nothing, and never return less by ``flow``.

    Give one of the two limits. An iteration is one move drawn. Ctrl-C ends the search early.
    """
    began = time.monotonic()
    _check(time_limit_s, iterations, seed)
    threads = thread_count(threads)
    interrupted = False

    def score(networks: Sequence[Network]) -> list[Evaluation]:
        """There is no result without these scores, so only a second Ctrl-C stops them."""
        nonlocal interrupted
        try:
            return evaluate_batch(instance, networks, flow, threads)
        except KeyboardInterrupt:
            if interrupted:
                raise
            interrupted = True
            return score(networks)

    *scored, empty = score([*starts, Network(())])
    start = max(range(len(scored)), key=lambda index: scored[index].profit_usd, default=None)
    first = None if start is None else scored[start]
    found = [empty]

    searching = time.monotonic()
    left_s = math.inf if time_limit_s is None else time_limit_s - (searching - began)
    search = _core.Search(
        core_problem(instance),
        () if first is None else first.network.services,
        seconds=left_s if iterations is None else None,
        moves=iterations,
        seed=seed,
        threads=threads,
    )
    rehearse_at = searching + _REHEARSAL_SHARE * left_s
    try:
        while not interrupted and search.advance(min(_SLICE_S, left_s / 20)):
            now = time.monotonic()
            if on_progress:
                on_progress(Progress(now - began, search.moves(), search.best_profit_usd()))
            if now >= rehearse_at:
                found.append(evaluate(instance, to_network(search.best()), flow))
                scoring_s, rehearse_at = time.monotonic() - now, math.inf
                reserve_s = _SCORING_MARGIN * scoring_s * (2 if threads == 1 else 1)
                reserve_s += min(_LAST_EPOCH_S, left_s / 20)
                search.set_seconds(left_s - reserve_s)
    except KeyboardInterrupt:
        interrupted = True

    found += score(list(dict.fromkeys(map(to_network, (search.best(), search.latest())))))
    best = max(found, key=lambda evaluation: evaluation.profit_usd)
    if first is not None and best.profit_usd <= first.profit_usd + _CENT_USD:
        best = first
    return Improvement(best, start, best is not first, search.moves(), interrupted)


def _check(time_limit_s: float | None, iterations: int | None, seed: int) -> None:
    if (time_limit_s is None) == (iterations is None):
        raise InputError("give either a time limit or a number of iterations")
    if time_limit_s is not None and not 0 <= time_limit_s < math.inf:
        raise InputError(f"the time limit must be finite and not negative, not {time_limit_s}")
    for name, value in (("iterations", iterations or 0), ("the seed", seed)):
        if not 0 <= value < 2**64:
            raise InputError(f"{name} must be from 0 to {2**64 - 1}, not {value}")
