"""Leaving alone the services that were changed lately, or whose change was refused."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from lsndp.problem import Network, Service
from lsndp.problem.change_limits import Lock, cycle
from lsndp.solver.changes import counterparts, is_same, switched_partners


@dataclass(frozen=True)
class PastChange:
    """The networks before and after a decision, whether it was carried out or refused."""

    old: Network
    new: Network

    @property
    def pairs(self) -> Iterator[tuple[Service | None, Service | None]]:
        """Each changed service of our own, before and after. One that opens or closes has None."""
        numbers = counterparts(self.old, self.new)
        for number, before in enumerate(self.old.services, 1):
            after = self.new.services[numbers[number] - 1] if number in numbers else None
            if after is None or not is_same(before, after):
                yield before, after
        for number, after in enumerate(self.new.services, 1):
            if number not in numbers.values():
                yield None, after

    def made_in(self, network: Network) -> frozenset[Lock]:
        """A network's services that this opened or altered, and partners' that it switched."""
        made = _numbers(network, (after for _, after in self.pairs))
        return made | (switched_partners(self.old, self.new) - switched_partners(self.new, network))

    def aimed_at(self, network: Network) -> frozenset[Lock]:
        """A network's services that this would alter or close, and partners' it would switch."""
        aims = _numbers(network, (before for before, _ in self.pairs))
        return aims | (switched_partners(self.old, self.new) & switched_partners(self.new, network))

    def improves(self, other: "PastChange") -> bool:
        """Whether it changes each service that the other does, or else opens a like one."""
        aims = other.aimed_at(self.old)
        return aims <= self.aimed_at(self.old) if aims else other.returns(self.old, self.new)

    def returns(self, old: Network, new: Network) -> bool:
        """Whether going from ``old`` to ``new`` repeats any of it, if with other hours."""
        both = switched_partners(self.old, self.new) & switched_partners(old, new)
        if both - switched_partners(self.new, new):
            return True
        again = list(PastChange(old, new).pairs)
        return any(_repeats(*pair, *other) for pair in self.pairs for other in again)


def _numbers(network: Network, services: Iterable[Service | None]) -> frozenset[int]:
    wanted, numbered = list(filter(None, services)), enumerate(network.services, 1)
    return frozenset(n for n, own in numbered if any(is_same(own, each) for each in wanted))


def _repeats(
    before: Service | None, after: Service | None, old: Service | None, new: Service | None
) -> bool:
    """Two openings are alike if their services would be taken for one, once altered."""
    if after is None or new is None:
        return after is new and bool(before and old and cycle(before.calls) == cycle(old.calls))
    if before is None and old is None:
        one, other = (Network((replace(each, name=None),)) for each in (after, new))
        return bool(counterparts(one, other))
    return cycle(after.calls) == cycle(new.calls) and after.vessel_class == new.vessel_class
