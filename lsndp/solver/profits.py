"""The exact profit alone, for the many networks that explain one result.

With delays on, it is the expected profit.
"""

import logging
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from lsndp import _core
from lsndp.problem import Instance, Network
from lsndp.solver.bridge import core_problem, thread_count
from lsndp.solver.exact import Programme

_log = logging.getLogger(__name__)

_Case = TypeVar("_Case")
_SAMPLED_S = 2.0
"""The first scores take this long at least, before the time for the rest is told from theirs."""
_UNANNOUNCED_S = 5.0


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
        return _profits_usd(Programme.of(problem, network))

    return _each(profits_usd, networks, threads, f"Scoring {len(networks)} networks")


def profits_without_each_usd(
    instance: Instance, network: Network, threads: int | None = None
) -> list[tuple[float, float]]:
    """Both for a network less each service and then each partner, from the whole one's flow."""
    closures = _core.Closures(core_problem(instance), network)

    def profits_usd(service: int) -> tuple[float, float]:
        return _profits_usd(Programme(closures.without(service)))

    count = len(network.services) + len(network.partners)
    return _each(profits_usd, range(count), threads, f"Valuing {count} services")


def _each(
    score: Callable[[_Case], tuple[float, float]],
    cases: Sequence[_Case],
    threads: int | None,
    work: str,
) -> list[tuple[float, float]]:
    """Score across threads, and say early how long the ``work`` will take if that is long."""
    threads, began, is_estimated, found = thread_count(threads), time.monotonic(), False, []
    with ThreadPoolExecutor(threads) as pool:
        for usd in pool.map(score, cases):
            found.append(usd)
            spent_s = time.monotonic() - began
            if not is_estimated and len(found) % threads == 0 and spent_s >= _SAMPLED_S:
                is_estimated, left_s = True, spent_s * (len(cases) / len(found) - 1)
                if left_s > _UNANNOUNCED_S:
                    _log.info("%s will take about %.0f s more", work, left_s)
    return found


def _profits_usd(programme: Programme) -> tuple[float, float]:
    account = programme.solved()
    usd = account.expected_profit_usd()
    return usd, usd + account.costs()["penalty_usd"]
