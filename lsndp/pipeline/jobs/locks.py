"""Which services the locks mean. A repair may change the calls by which a lock names one.

So each design records its own numbers for the services that were locked when it was made.
"""

from collections.abc import Iterable, Mapping

from lsndp.planning.start import Start
from lsndp.problem import InputError, Instance, Network
from lsndp.problem.change_limits import Lock, cycle, locked_by, numbers_of, own_numbers
from lsndp.solver.changes import counterparts
from lsndp.store.database.designs import StoredDesign

Locks = Mapping[str, frozenset[Lock]]
"""For each lock, the numbers of its services in one network, or the name of a partner's."""


def locks_in(design: StoredDesign, instance: Instance, locks: Iterable[str]) -> Locks:
    """Find each lock's services in a design. One that matches nothing has none."""
    return {
        lock: frozenset(design.followed_locks.get(lock, ()))
        or _meant(design.network, instance, lock)
        for lock in locks
    }


def required_locks(design: StoredDesign | None, instance: Instance, locks: Iterable[str]) -> Locks:
    """As `locks_in`, for the design in service. A lock that matches nothing is refused."""
    if design is None:
        if names := _quoted(locks):
            raise InputError(
                f"{instance.name} has no service {names} to lock, because no network is in "
                "service. Put one in service with `lsndp load`, or remove the lock"
            )
        return {}
    found = locks_in(design, instance, locks)
    closed = any(lock in design.followed_locks and not found[lock] for lock in found)
    where = f"design {design.design_id} of {instance.name}"
    _require_matched(found, design.network, where, ": a forced repair closed it" * closed)
    return found


def locks_in_file(
    network: Network,
    file: str,
    current: StoredDesign | None,
    instance: Instance,
    locks: Iterable[str],
) -> Locks:
    """The same for a network to be loaded. It may have a service as a repair has left it."""
    found = {lock: _meant(network, instance, lock) for lock in locks}
    if current:
        for lock, held in locks_in(current, instance, found).items():
            sailed = {cycle(current.network.services[n - 1].calls) for n in own_numbers(held)}
            alike = (n for n, s in enumerate(network.services, 1) if cycle(s.calls) in sailed)
            found[lock] = found[lock] or frozenset(alike)
    _require_matched(found, network, file, "")
    return found


def every_locked(locks: Locks) -> frozenset[Lock]:
    """Every locked service."""
    return frozenset().union(*locks.values())


def followed(locks: Locks, start: Start, new: Network) -> dict[str, list[int]]:
    """Each lock's numbers in a network that was made from ``start``. A number is not followed."""
    pairs = counterparts(start.network, new, start.locked)
    now = {old: pairs[n] for n, old in enumerate(start.numbers, 1) if n in pairs}
    return {
        lock: sorted(now[old] for old in own_numbers(olds) if old in now)
        for lock, olds in locks.items()
        if not lock.strip().isdecimal() and (own_numbers(olds) or olds & {*start.given.partners})
    }


def _meant(network: Network, instance: Instance, lock: str) -> frozenset[Lock]:
    """A partner's service that has just been withdrawn still matches, so that it is repaired."""
    try:
        return locked_by(network, lock, [*instance.partner_index, *network.partners])
    except InputError:
        if numbers_of(network, lock):
            raise
        return frozenset()


def _require_matched(locks: Locks, network: Network, where: str, cause: str) -> None:
    if names := _quoted(lock for lock, found in locks.items() if not found):
        own = (each.name or " ".join(each.calls) for each in network.services)
        known = _quoted([*own, *network.partners], ", ")
        raise InputError(
            f"{where} has no service {names} to lock{cause}. Correct or remove the lock, in "
            f"--lock, instance.toml or the settings. Its services are {known or 'none'}"
        )


def _quoted(names: Iterable[str], joint: str = " or ") -> str:
    return joint.join(map(repr, names))
