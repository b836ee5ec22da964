"""The network from which a redesign starts: the one in service, repaired if it must be."""

from collections.abc import Iterable
from dataclasses import dataclass

from lsndp.problem import Instance, Network
from lsndp.problem.changes import numbers_of
from lsndp.results.sentences import changes, repairs
from lsndp.solver import Evaluation, completed, violations
from lsndp.solver.repair import repair


@dataclass(frozen=True)
class Start:
    """A feasible network, with every route and vessel count stated.

    Attributes
    ----------
    numbers
        Those that its services had before the repair, by which planners know them.
    forced
        A sentence for each repair.
    locked
        The numbers of its locked services.
    unmatched
        The names given for locking that fit no service.
    given
        The network before the repair.
    """

    network: Network
    numbers: tuple[int, ...]
    forced: list[str]
    locked: frozenset[int]
    unmatched: list[str]
    given: Network

    def chosen(self, new: Evaluation) -> list[str]:
        """A sentence for each change from this network to another."""
        return changes(new.instance, self.network, new.network, self.numbers)


def start_on(instance: Instance, old: Network, locks: Iterable[str | int] = ()) -> Start:
    """Fit a stated network to an instance. ``locks`` are its services' names or numbers."""
    named = {lock: {lock} if isinstance(lock, int) else numbers_of(old, lock) for lock in locks}
    locked = {number for numbers in named.values() for number in numbers}
    repaired = repair(instance, old, locked)
    return Start(
        repaired.network,
        repaired.numbers,
        repairs(instance, old, repaired),
        repaired.renumbered(locked),
        [str(lock) for lock, numbers in named.items() if not numbers],
        old,
    )


def start_under(instance: Instance, network: Network, locks: Iterable[str | int] = ()) -> Start:
    """Fit a user's network to an instance that `Instance.under` may have disrupted.

    Only what a scenario breaks is repaired: the network must be feasible with it or without it.
    What the network leaves out is chosen as it was before the scenario, so that repairs show.
    """
    sailed_on, earlier = instance, instance._base
    while earlier is not None:
        sailed_on = sailed_on if violations(earlier, network) else earlier
        earlier = earlier._base
    return start_on(instance, completed(sailed_on, network), locks)
