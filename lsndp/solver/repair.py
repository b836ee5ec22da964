"""Making a network feasible again after a disruption, touching as few services as it can."""

from bisect import bisect_left
from collections.abc import Collection
from dataclasses import dataclass, replace

from lsndp.problem import Flow, Instance, Network, Rules, Service, Via
from lsndp.solver.scoring import evaluate, evaluate_batch, violations

_PLENTY = 2**16


@dataclass(frozen=True)
class Repaired:
    """A feasible network. ``numbers`` are those that its services had before, counted from 1."""

    network: Network
    numbers: tuple[int, ...]

    def renumbered(self, numbers: Collection[int]) -> frozenset[int]:
        """The new numbers of those of these services that remain."""
        return frozenset(new for new, old in enumerate(self.numbers, 1) if old in numbers)


def repair(instance: Instance, network: Network, locked: Collection[int] = ()) -> Repaired:
    """Drop the calls that cannot be made, go round closed canals, and fit the fleet.

    A service that must sail further gets the vessels that it needs. If its class then has too few,
    services sail faster with fewer, and where that is not enough those that earn least are closed.
    ``locked`` services, by number, are the last to sail faster and the last to be closed.
    """
    if not violations(instance, network):
        return Repaired(network, tuple(range(1, len(network.services) + 1)))
    roomy = replace(instance, fleet=tuple(replace(v, vessels=_PLENTY) for v in instance.fleet))
    rerouted = {n: _rerouted(roomy, service) for n, service in enumerate(network.services, 1)}
    services = {number: service for number, service in rerouted.items() if service}
    if instance.rules is Rules.STANDARD:
        fewest = {number: _fewest_vessels(roomy, service) for number, service in services.items()}
        for number, service in services.items():
            services[number] = replace(service, vessels=max(service.vessels or 0, fewest[number]))
        for vessel in instance.fleet:
            own = [n for n, service in services.items() if service.vessel_class == vessel.name]
            while (excess := sum(fewest[n] for n in own) - vessel.vessels) > 0:
                choices = {n: min(fewest[n], excess) for n in own if n not in locked}
                choices = choices or {n: min(fewest[n], excess) for n in own}
                closed = _least_worth(roomy, services, choices)
                own.remove(closed)
                del services[closed]
            touched = {n for n in own if services[n] != network.services[n - 1]}
            slack = {n: (services[n].vessels or 0) - fewest[n] for n in own}
            spare = vessel.vessels - sum(services[n].vessels or 0 for n in own)
            # An open count is shared out at least cost, from what the stated ones leave.
            for number in sorted(own, key=lambda n: (n in locked, n not in touched, -slack[n])):
                if spare < 0 or (number in touched and number not in locked):
                    services[number] = replace(services[number], vessels=None)
                    spare += slack[number]
    stated = evaluate(instance, Network(tuple(services.values())), Flow.GREEDY).network
    return Repaired(stated, tuple(services))


def _rerouted(roomy: Instance, service: Service) -> Service | None:
    """Keep each leg that can still be sailed, with its canals. None if no rotation is left."""

    def sails(a: str, b: str, via: Via | None = None) -> bool:
        shuttle = Service(service.vessel_class, (a, b), via=(via, via) if via else None)
        return not violations(roomy, Network((shuttle,)))

    if not violations(roomy, Network((replace(service, vessels=None),))):
        return service
    usable = [a for a in service.calls if any(sails(a, b) for b in service.calls)]
    calls: list[str] = []
    for code in usable:
        if not calls or sails(calls[-1], code):
            calls.append(code)
    while len(calls) > 1 and not sails(calls[-1], calls[0]):
        calls.pop()
    shortest = Network((Service(service.vessel_class, tuple(calls)),))
    if violations(roomy, shortest):
        return None
    (routed,) = evaluate(roomy, shortest, Flow.GREEDY).network.services
    chosen = dict(zip(_legs(service), service.via or (), strict=False))
    via = (
        chosen[leg] if leg in chosen and sails(*leg, chosen[leg]) else default
        for leg, default in zip(_legs(routed), routed.via or (), strict=True)
    )
    return replace(routed, via=tuple(via), vessels=service.vessels)


def _legs(service: Service) -> list[tuple[str, str]]:
    return list(zip(service.calls, (*service.calls[1:], service.calls[0]), strict=True))


def _fewest_vessels(roomy: Instance, service: Service) -> int:
    def enough(vessels: int) -> bool:
        return not violations(roomy, Network((replace(service, vessels=vessels),)))

    return bisect_left(range(_PLENTY), True, key=enough)


def _least_worth(roomy: Instance, services: dict[int, Service], freed: dict[int, int]) -> int:
    """The service whose closing loses least for each needed vessel that it frees."""
    networks = [
        Network(tuple(service for number, service in services.items() if number != closed))
        for closed in (None, *freed)
    ]
    whole, *rest = (found.profit_usd for found in evaluate_batch(roomy, networks, Flow.PRICED))
    losses = {n: (whole - usd) / freed[n] for n, usd in zip(freed, rest, strict=True)}
    return min(losses, key=losses.__getitem__)
