"""How fast the search works on a number of threads.

Work is the search's own count of the calls, commodities and shifts that it handled, leaving out
what a thread does to catch up with the other. Iterations are a rougher measure: a move that is
screened out costs a thousandth of one that is accepted.
"""

import time

import numpy as np

import lsndp
from lsndp import _core
from lsndp.solver.bridge import core_problem


def rates(instance: lsndp.Instance, seconds: float, seed: int, threads: int) -> np.ndarray:
    """The work and the iterations per second of a search from nothing."""
    problem, started = core_problem(instance), time.perf_counter()
    search = _core.Search(
        problem,
        lsndp.Network(),
        pool=[],
        reference=None,
        partners=(),
        scope="afresh",
        seconds=seconds,
        moves=None,
        seed=seed,
        threads=threads,
        settings={},
    )
    search.advance(float("inf"))
    return np.array([search.work(), search.moves()]) / (time.perf_counter() - started)
