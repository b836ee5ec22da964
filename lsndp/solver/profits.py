"""The exact profit alone, for the many networks that explain one result.

With delays on, it is the expected profit.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from lsndp import _core
from lsndp.problem import Instance, Network
from lsndp.solver.bridge import core_problem, thread_count
from lsndp.solver.exact import Programme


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

    with ThreadPoolExecutor(thread_count(threads)) as pool:
        return list(pool.map(profits_usd, networks))


def profits_without_each_usd(
    instance: Instance, network: Network, threads: int | None = None
) -> list[tuple[float, float]]:
    """Both for a network less each service and then each partner, from the whole one's flow."""
    closures = _core.Closures(core_problem(instance), network)

    def profits_usd(service: int) -> tuple[float, float]:
        return _profits_usd(Programme(closures.without(service)))

    with ThreadPoolExecutor(thread_count(threads)) as pool:
        return list(pool.map(profits_usd, range(len(network.services) + len(network.partners))))


def _profits_usd(programme: Programme) -> tuple[float, float]:
    account = programme.solved()
    usd = account.expected_profit_usd()
    return usd, usd + account.costs()["penalty_usd"]
