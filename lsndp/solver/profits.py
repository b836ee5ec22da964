"""The exact profit alone, for the many networks that explain one result.

It is the optimum that `lsndp.solver.exact` finds, by the same pricing and the same proof. The
master holds only corrections to a well settled priced flow, so it is several times smaller.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from lsndp import _core
from lsndp.problem import Instance, Network
from lsndp.solver.bridge import core_problem, thread_count
from lsndp.solver.exact import add_rows, new_master, optimum

_START_TOLERANCE = 0.00005
_FIRST_OVERLOAD_USD = 10_000.0
_ROUNDING_FFE = 1e-9


def exact_profits_usd(
    instance: Instance, networks: Sequence[Network], threads: int | None = None
) -> list[float]:
    """The profit of each feasible network by the exact flow, found across threads."""
    with ThreadPoolExecutor(thread_count(threads)) as pool:
        return list(pool.map(partial(_profit_usd, core_problem(instance)), networks))


def _profit_usd(problem: _core.Problem, network: Network) -> float:
    corrector = _core.Corrector(problem, network.services, _START_TOLERANCE)
    leg_usd = corrector.estimates_usd
    if not (legs := len(leg_usd)):
        return corrector.profit_usd([])
    highs = new_master(np.array(corrector.room_ffe()))

    # The priced flow overloads legs a little, and the known corrections may not relieve them all.
    # So the first columns allow an overload, at a price that rises until none is left.
    each, ones = np.arange(legs, dtype=np.int32), np.ones(legs)
    overload_usd = _FIRST_OVERLOAD_USD * ones
    highs.addCols(legs, -overload_usd, 0 * ones, np.inf * ones, legs, each, each, -ones)
    overloaded, ffe = True, list[float]()
    while True:
        (worth_usd, (most_ffe, start, index), rows), entries = corrector.price(leg_usd)
        if count := len(worth_usd):
            least = np.zeros(count)
            highs.addCols(count, worth_usd, least, most_ffe, len(index), start, index, entries)
            add_rows(highs, rows[0], rows[1], rows[2] + legs)
        elif overloaded:
            overload_usd *= 10
            highs.changeColsCost(legs, each, -overload_usd)
        else:
            return corrector.profit_usd(ffe[legs:])
        solution = optimum(highs)
        ffe, leg_usd = solution.col_value, solution.row_dual[:legs]
        overloaded = max(ffe[:legs]) > _ROUNDING_FFE
