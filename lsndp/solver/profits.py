"""The exact profit alone, for the many networks that explain one result.

It is the optimum that `lsndp.solver.exact` finds, by the same pricing and the same proof. The
master holds only corrections to a well settled priced flow, so it is several times smaller.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from lsndp import _core
from lsndp.problem import Instance, Network
from lsndp.solver.bridge import core_problem, thread_count
from lsndp.solver.exact import add_rows, new_master, optimum

_START_TOLERANCE = 0.00005
_FIRST_OVERLOAD_USD = 10_000.0
_ROUNDING_FFE = 1e-9
_LEAST_ESTIMATE_USD = 1.0
_FEW_COLUMNS_PER_LEG = 0.5
_DUAL, _PRIMAL = 1, 4
"""HiGHS's numbers for its simplex methods."""


def exact_profits_usd(
    instance: Instance, networks: Sequence[Network], threads: int | None = None
) -> list[float]:
    """The profit of each feasible network by the exact flow, found across threads."""
    return [usd for usd, _ in profits_and_cash_usd(instance, networks, threads)]


def profits_and_cash_usd(
    instance: Instance, networks: Sequence[Network], threads: int | None = None
) -> list[tuple[float, float]]:
    """The same, each with the profit before the rejection penalty."""
    problem = core_problem(instance)

    def profits_usd(network: Network) -> tuple[float, float]:
        return _profits_usd(_core.Corrector(problem, network.services, _START_TOLERANCE))

    with ThreadPoolExecutor(thread_count(threads)) as pool:
        return list(pool.map(profits_usd, networks))


def profits_without_each_usd(
    instance: Instance, network: Network, threads: int | None = None
) -> list[tuple[float, float]]:
    """Both for a network less each service, all starting from the whole one's priced flow."""
    problem, services = core_problem(instance), network.services
    closures = _core.Closures(problem, services, _START_TOLERANCE)

    def profits_usd(service: int) -> tuple[float, float]:
        return _profits_usd(closures.without(service))

    with ThreadPoolExecutor(thread_count(threads)) as pool:
        return list(pool.map(profits_usd, range(len(services))))


def _profits_usd(corrector: _core.Corrector) -> tuple[float, float]:
    estimates_usd = np.array(corrector.estimates_usd)
    if not (legs := len(estimates_usd)):
        return corrector.profits_usd([])
    room_ffe = np.array(corrector.room_ffe())
    highs, each, ones = new_master(room_ffe), np.arange(legs, dtype=np.int32), np.ones(legs)

    # The simplex starts from duals of zero. So each column is charged for its legs at the priced
    # flow's estimates, and the duals only correct those. A leg with an estimate must be filled, by
    # cargo or by a column of empty room that pays too, which keeps the optimum where it was.
    priced = estimates_usd >= _LEAST_ESTIMATE_USD
    estimates_usd *= priced
    least_ffe = np.where(priced, room_ffe, -np.inf)
    highs.changeRowsBounds(legs, each, least_ffe, room_ffe)  # type: ignore[attr-defined]
    # The priced flow overloads legs a little, and the known corrections may not relieve them all.
    # So the first columns allow an overload, at a price that rises until none is left.
    overload_usd = _FIRST_OVERLOAD_USD
    for entry, usd, most_ffe in (
        (-ones, estimates_usd - overload_usd, np.inf * ones),
        (ones, -estimates_usd, np.where(priced, np.inf, 0)),
    ):
        highs.addCols(legs, usd, 0 * ones, most_ffe, legs, each, each, entry)

    leg_usd, overloaded, ffe = estimates_usd, True, list[float]()
    while True:
        (worth_usd, (most_ffe, start, index), rows), entries = corrector.price(leg_usd.tolist())
        if count := len(worth_usd):
            column = np.repeat(np.arange(count), np.diff(start, append=len(index)))
            charges_usd = np.append(estimates_usd, 0)[index.clip(max=legs)] * entries
            net_usd, least = worth_usd - np.bincount(column, charges_usd, count), np.zeros(count)
            highs.addCols(count, net_usd, least, most_ffe, len(index), start, index, entries)
            add_rows(highs, rows[0], rows[1], rows[2] + 2 * legs)
        elif overloaded:
            overload_usd *= 10
            highs.changeColsCost(legs, each, estimates_usd - overload_usd)
        else:
            return corrector.profits_usd(ffe[2 * legs :])
        # The last basis is still feasible, and a few new columns take the primal method few pivots.
        few = bool(ffe) and count < _FEW_COLUMNS_PER_LEG * legs
        highs.setOptionValue("simplex_strategy", _PRIMAL if few else _DUAL)
        solution = optimum(highs)
        ffe, leg_usd = solution.col_value, estimates_usd + solution.row_dual[:legs]
        overloaded = max(ffe[:legs]) > _ROUNDING_FFE
