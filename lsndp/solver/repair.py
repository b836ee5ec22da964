"""Making a network feasible again after a disruption, touching as few services as it can."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import count

from lsndp.problem import Instance, Network
from lsndp.problem.network import named
from lsndp.problem.service_names import with_new_names
from lsndp.solver.bridge import core_problem, thread_count, to_network


@dataclass(frozen=True)
class Repaired:
    """A feasible network.

    ``numbers`` are those that its services had before, counted from 1. A service that was opened
    to make a required call has a number beyond the old ones.
    """

    network: Network
    numbers: tuple[int, ...]

    def renumbered(self, numbers: Collection[int]) -> frozenset[int]:
        """The new numbers of those of these services that remain."""
        return frozenset(new for new, old in enumerate(self.numbers, 1) if old in numbers)


def repair(instance: Instance, network: Network, locked: Collection[int] = ()) -> Repaired:
    """Drop the calls that cannot be made, go round closed canals, and fit the fleet.

    ``locked`` services, by number, are the last to sail faster and the last to be closed. The
    result has every route and vessel count stated.
    """
    services, positions = core_problem(instance).repair(
        network.services, [number - 1 for number in locked], thread_count(None)
    )
    opened = count(len(network.services) + 1)
    numbers = tuple(next(opened) if at is None else at + 1 for at in positions)
    names = [None if at is None else network.services[at].name for at in positions]
    new = [number for number, at in enumerate(positions, 1) if at is None]
    kept = named(to_network(services), names)
    return Repaired(with_new_names(instance, network, kept, new), numbers)
