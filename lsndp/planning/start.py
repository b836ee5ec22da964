"""The network from which a redesign starts: the one in service, repaired if it must be."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from lsndp.planning.direct import require_direct, still_direct
from lsndp.problem import Instance, Limits, Network
from lsndp.problem.change_limits import Lock, locked_by
from lsndp.results.sentences import changes, repairs
from lsndp.solver import Evaluation, completed, violations
from lsndp.solver.repair import Repaired, repair


@dataclass(frozen=True)
class Start:
    """A feasible network, with every route and vessel count stated.

    Attributes
    ----------
    numbers
        Those that its services had before the repair, by which planners know them.
    locks
        For each lock as it was given, the numbers that its services have in ``network``. There are
        none if the repair closed them. A partner's service has its name instead.
    given
        The network before the repair.
    timetabled
        Whether `design` had first given that network a timetable.
    """

    instance: Instance
    network: Network
    numbers: tuple[int, ...]
    locks: Mapping[str | int, frozenset[Lock]]
    given: Network
    timetabled: bool = False

    @cached_property
    def forced(self) -> list[str]:
        """A sentence for each repair."""
        return repairs(self.instance, self.given, Repaired(self.network, self.numbers))

    @property
    def locked(self) -> frozenset[Lock]:
        """Its locked services."""
        return frozenset().union(*self.locks.values())

    def limits(self, instance: Instance, wanted: Limits) -> Limits:
        """The ``wanted`` limits with its locks, and without lanes that a repair has cut.

        A lane that had no direct service before the repair is refused.
        """
        require_direct(instance, self.given, wanted.keep_direct)
        direct = still_direct(self.network, wanted.keep_direct)
        return replace(wanted, locked=self.locked, keep_direct=direct)

    def chosen(self, new: Evaluation) -> list[str]:
        """A sentence for each change from this network to another."""
        return changes(new.instance, self.network, new.network, self.numbers)


def start_on(instance: Instance, old: Network, locks: Iterable[str | int] = ()) -> Start:
    """Fit a stated network to an instance.

    ``locks`` are its services' names, numbers or calls. One that fits no service is refused.
    """
    meant = {lock: locked_by(old, lock, instance.partner_index) for lock in locks}
    repaired = repair(instance, old, frozenset().union(*meant.values()))
    followed = {lock: repaired.renumbered(numbers) for lock, numbers in meant.items()}
    return Start(instance, repaired.network, repaired.numbers, followed, old)


def start_under(instance: Instance, network: Network, locks: Iterable[str | int] = ()) -> Start:
    """Fit a user's network to an instance that `Instance.under` may have disrupted.

    Only what a scenario breaks is repaired: the network must be feasible with it or without it.
    What the network leaves out is chosen as it was before the scenario, so that repairs show.
    """
    instance = instance.for_network(network)
    sailed_on, earlier = instance, instance._base
    while earlier is not None:
        sailed_on = sailed_on if violations(earlier, network) else earlier
        earlier = earlier._base
    return start_on(instance, completed(sailed_on, network), locks)
