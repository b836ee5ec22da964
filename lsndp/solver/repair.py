"""Making a network feasible again after a disruption, doing only what is forced."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import count

from lsndp.problem import InfeasibleNetworkError, Instance, Network, Service
from lsndp.problem.cargo_rules import partner_fault
from lsndp.problem.change_limits import Lock, partner_names
from lsndp.problem.network import named
from lsndp.problem.service_names import with_new_names
from lsndp.solver.bridge import core_problem, thread_count, to_network
from lsndp.solver.profits import exact_profits_usd


class RequiredCallsError(InfeasibleNetworkError):
    """Required calls that the fleet cannot make, with a sentence for each cause."""

    def __str__(self) -> str:
        return "\n  - ".join(["the required calls cannot be made:", *self.violations])


@dataclass(frozen=True)
class Repaired:
    """A feasible network.

    ``numbers`` are those that its services had before, counted from 1. A service that was opened
    to make a required call has a number beyond the old ones.
    """

    network: Network
    numbers: tuple[int, ...]

    def renumbered(self, locks: Collection[Lock]) -> frozenset[Lock]:
        """The new numbers of those of these services that remain, and any partners' names."""
        numbers = (new for new, old in enumerate(self.numbers, 1) if old in locks)
        return frozenset([*numbers, *partner_names(locks)])


def repair(
    instance: Instance, network: Network, locked: Collection[Lock] = (), *, substitute: bool = True
) -> Repaired:
    """Drop the calls that cannot be made, go round closed canals, and fit the fleet.

    Of the ways to do so, it takes the one that earns most. ``locked`` services, by number, are
    touched last. With ``substitute``, a service may change to a class that has vessels to spare.
    The result has every route and vessel count stated, and the services in their old order.
    A partner's service is dropped if it is no longer on offer or cannot be sailed.
    """
    offered = {each.name for each in instance.partners if not partner_fault(instance, each)}
    partners = tuple(name for name in network.partners if name in offered)
    # The core is given the services in an order of their own, so that ties fall the same way.
    given = dict(enumerate(network.services, 1))
    order = sorted(given, key=lambda number: (number in locked, *_identity(given[number])))
    try:
        ways = core_problem(instance).repair(
            [given[number] for number in order],
            [instance.partner_index[name] for name in partners],
            [at for at, number in enumerate(order) if number in locked],
            substitute,
            thread_count(None),
        )
    except InfeasibleNetworkError as error:
        raise RequiredCallsError(error.violations) from None
    networks = [to_network(services, partners) for services, _ in ways]
    usd = exact_profits_usd(instance, networks) if len(ways) > 1 else [0.0]
    best = max(range(len(ways)), key=lambda way: round(usd[way], 2))

    opened = count(len(given) + 1)
    known_as = (next(opened) if at is None else order[at] for at in ways[best][1])
    services = dict(sorted(zip(known_as, networks[best].services, strict=True)))
    names = [given[number].name if number in given else None for number in services]
    new = [place for place, number in enumerate(services, 1) if number not in given]
    kept = named(Network(tuple(services.values()), partners), names)
    return Repaired(with_new_names(instance, network, kept, new), tuple(services))


def _identity(service: Service) -> tuple[str, str]:
    return repr(replace(service, name=None)), service.name or ""
