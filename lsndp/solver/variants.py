"""The exact profits of networks that differ from one network by a few services.

One linear programme holds the legs of every service, and those of a service that does not sail have
no capacity. So each variant starts from an optimal basis and needs few pivots.
"""

from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from lsndp import _core
from lsndp.problem import Instance, Network, Service
from lsndp.solver.bridge import core_problem, thread_count
from lsndp.solver.exact import Programme

Variant = Collection[int]
"""The services that sail, by position among those of the network and then the alternatives."""


def variant_profits_usd(
    instance: Instance,
    network: Network,
    chains: Sequence[Sequence[Variant]],
    alternatives: Sequence[Service] = (),
    threads: int | None = None,
) -> list[list[float]]:
    """The profit of each variant in each chain.

    A chain starts from the network's solution, and each of its variants from the one before. Chains
    are independent, so the threads have no effect on the result. Every service must state its
    vessels. Required calls are waived, and the caller sees that each variant fits the fleet.
    """
    if not chains:
        return []
    problem = core_problem(instance._without_required_calls())
    master = _core.Master(problem, network.services, alternatives)
    calls = [len(service.calls) for service in (*network.services, *alternatives)]
    full_ffe = master.capacity_ffe()

    def sails(variant: Variant) -> list[bool]:
        return [at in variant for at in range(len(calls))]

    def capacity_ffe(variant: Variant) -> np.ndarray:
        return full_ffe * np.repeat(sails(variant), calls)

    solved = Programme.solved(master, capacity_ffe(range(len(network.services))))

    def follow(chain: Sequence[Variant]) -> list[float]:
        programme, profits_usd = solved.copy(), []
        for variant in chain:
            programme.solve_with(capacity_ffe(variant))
            profits_usd.append(programme.master.profit_usd(sails(variant), programme.path_ffe))
        return profits_usd

    with ThreadPoolExecutor(min(thread_count(threads), len(chains))) as pool:
        return list(pool.map(follow, chains))
