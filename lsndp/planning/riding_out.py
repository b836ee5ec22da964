"""Riding out a short disruption: every service keeps its vessels, and every vessel stays on hire.

A service omits calls, goes round a closed canal, or is blanked. One whose round trip then takes
more weeks than it has vessels misses that share of its sailings. Each week's sailings are a
feasible network, on a fleet that counts a blank sailing's place in the rotation as a vessel.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from lsndp.problem import VIAS, Instance, Network, Service, Via
from lsndp.problem.cargo_rules import partner_fault
from lsndp.problem.markup import counted
from lsndp.results.wording import service_label
from lsndp.solver import Evaluation, violations
from lsndp.solver.profits import exact_profits_usd, profits_without_each_usd
from lsndp.solver.repair import repair
from lsndp.solver.timetables import CENT_USD

_PLENTY_OF_VESSELS = 1_000_000


@dataclass(frozen=True)
class RideOut:
    """``instance`` charges for the vessels of a week's sailings, and ``extra_usd`` for the rest."""

    instance: Instance
    networks: list[Network]
    extra_usd: list[float]
    actions: list[str]


def ride_out(usual: Evaluation, disrupted: Instance, weeks: int, threads: int | None) -> RideOut:
    """Choose how each service sails, one after another, by the exact flow of a week."""
    plan = _Plan(usual, disrupted, weeks, threads)
    plan.mend()
    plan.give_up_vessels(plan.blank_what_no_longer_pays())
    return plan.by_week()


class _Plan:
    """Services go by their positions in the usual network. One that is not `sailing` is blanked."""

    def __init__(
        self, usual: Evaluation, disrupted: Instance, weeks: int, threads: int | None
    ) -> None:
        self.usual, self.weeks, self.threads = usual, weeks, threads
        self.fleet = {vessel.name: vessel for vessel in disrupted.fleet}
        self.instance, self.old = _roomy(disrupted), dict(enumerate(usual.network.services))
        self.sailing = dict(self.old)
        self.vessels = {at: each.vessels or 0 for at, each in self.old.items()}
        offered = {p.name for p in disrupted.partners if not partner_fault(disrupted, p)}
        self.partners = tuple(name for name in usual.network.partners if name in offered)

    def mend(self) -> None:
        """Give each service that cannot sail as it did the best of its other ways."""
        ways = {
            at: list(dict.fromkeys(_ways(self.instance, service)))
            for at, service in self.old.items()
            if violations(self.instance, Network((service,)))
        }
        self.sailing = {at: each for at, each in self.old.items() if at not in ways}
        self.sailing |= {at: own[0] for at, own in ways.items() if own}
        for at, own in ways.items():
            if own[1:]:
                others = {n: each for n, each in self.sailing.items() if n != at}
                tried = [self._network(each) for each in (others, *(others | {at: w} for w in own))]
                profits_usd = exact_profits_usd(self.instance, tried, self.threads)
                gains_usd = {
                    way: self._gain_usd(at, way, usd - profits_usd[0])
                    for way, usd in zip(own, profits_usd[1:], strict=True)
                }
                self.sailing[at] = max(own, key=gains_usd.__getitem__)

    def blank_what_no_longer_pays(self) -> dict[int, float]:
        """Blank the worst service until all pay, and return what a sailing of each then earns.

        One that does not pay in a usual week either is not the disruption's doing, and sails on.
        """
        usual_usd: dict[int, float] = {}
        while True:
            earns_usd = self._earnings_usd(self.instance, self.sailing, self.partners)
            losing = [at for at, usd in earns_usd.items() if usd < -CENT_USD]
            if losing and not usual_usd:
                usual = _roomy(self.usual.instance)
                usual_usd = self._earnings_usd(usual, self.old, self.usual.network.partners)
            losing = [at for at in losing if usual_usd[at] >= 0 or self.sailing[at] != self.old[at]]
            if not losing:
                return earns_usd
            del self.sailing[min(losing, key=earns_usd.__getitem__)]

    def give_up_vessels(self, earns_usd: dict[int, float]) -> None:
        """A vessel that is lost is taken from the service where it earns least."""

        def loss_usd(at: int) -> float:
            return earns_usd[at] / (self.sailing[at].vessels or 1) if at in earns_usd else -math.inf

        for name, vessel in self.fleet.items():
            own = [at for at, each in self.old.items() if each.vessel_class == name]
            for _ in range(sum(self.vessels[at] for at in own) - vessel.vessels):
                self.vessels[min((at for at in own if self.vessels[at]), key=loss_usd)] -= 1

    def by_week(self) -> RideOut:
        """Spread each service's blank sailings evenly, each from a week of its own."""
        blanks: dict[int, list[int]] = {}
        for at in self.old:
            if count := self._blanks(at, self.sailing.get(at)):
                weeks = ((len(blanks) + n * self.weeks // count) % self.weeks for n in range(count))
                blanks[at] = sorted(weeks)
        networks = [
            self._network({n: s for n, s in self.sailing.items() if week not in blanks.get(n, ())})
            for week in range(self.weeks)
        ]
        fixed_usd = self._hire_usd() + sum(map(self._waiting_usd, self.old))
        extra_usd = [fixed_usd - sum(map(self._charter_usd, each.services)) for each in networks]
        actions = [self._action(at, blanks.get(at, [])) for at in self.old]
        actions += [
            f"The partner's service {name} cannot sail, and is not paid for."
            for name in self.usual.network.partners
            if name not in self.partners
        ]
        return RideOut(self.instance, networks, extra_usd, list(filter(None, actions)))

    def _network(self, services: dict[int, Service]) -> Network:
        return Network(tuple(services[at] for at in sorted(services)), self.partners)

    def _blanks(self, at: int, way: Service | None) -> int:
        """Rounded up, since a vessel that is late or away misses a whole sailing."""
        if way is None or not way.vessels:
            return self.weeks
        return max(0, -(self.weeks * (self.vessels[at] - way.vessels) // way.vessels))

    def _earnings_usd(
        self, instance: Instance, services: dict[int, Service], partners: tuple[str, ...]
    ) -> dict[int, float]:
        """What a sailing earns over leaving its vessels idle, and on hire."""
        order = sorted(services)
        network = Network(tuple(services[at] for at in order), partners)
        (whole_usd,) = exact_profits_usd(instance, [network], 1)
        without = profits_without_each_usd(instance, network, self.threads)
        return {
            at: whole_usd - usd + self._unsaved_usd(services[at])
            for at, (usd, _) in zip(order, without, strict=False)
        }

    def _gain_usd(self, at: int, way: Service, worth_usd: float) -> float:
        return (self.weeks - self._blanks(at, way)) * (worth_usd + self._unsaved_usd(way))

    def _unsaved_usd(self, service: Service) -> float:
        """What blanking a sailing does not save, though closing the service would."""
        return self._charter_usd(service) + (service.vessels or 0) * self._idle_usd(service)

    def _charter_usd(self, service: Service) -> float:
        return 7 * self.fleet[service.vessel_class].daily_rate_usd * (service.vessels or 0)

    def _idle_usd(self, service: Service) -> float:
        """The fuel of one of its vessels that waits for a week."""
        tonnes = 7 * self.fleet[service.vessel_class].idle_burn_tonnes_per_day
        return tonnes * self.instance.parameters.bunker_usd_per_tonne

    def _waiting_usd(self, at: int) -> float:
        """The mean weekly fuel of a service's vessels while they make no voyage."""
        way = self.sailing.get(at)
        busy = (1 - self._blanks(at, way) / self.weeks) * ((way and way.vessels) or 0)
        return max(self.vessels[at] - busy, 0) * self._idle_usd(self.old[at])

    def _hire_usd(self) -> float:
        """A week's rate of the services' vessels, and of the owned ones that do not sail."""
        usd = 0.0
        for name, vessel in self.fleet.items():
            kept = sum(n for at, n in self.vessels.items() if self.old[at].vessel_class == name)
            paid = max(kept, vessel.owned_vessels) + vessel.docked_vessels
            usd += 7 * vessel.daily_rate_usd * paid
        return usd

    def _action(self, at: int, blanks: list[int]) -> str:
        old, new, parts = self.old[at], self.sailing.get(at), []
        if lost := (old.vessels or 0) - self.vessels[at]:
            parts.append(f"is without {counted(lost, 'vessel')}")
        if new is None or len(blanks) == self.weeks:
            parts.append("is blanked throughout")
        else:
            if omitted := [code for code in dict.fromkeys(old.calls) if code not in new.calls]:
                parts.append(f"omits {', '.join(omitted)}")
            if _is_diverted(old, new):
                parts.append("is diverted")
            if new.vessels != old.vessels:
                parts.append(f"takes {new.vessels} weeks for a round trip, not {old.vessels}")
            if blanks:
                weeks = ", ".join(str(week + 1) for week in blanks)
                parts.append(f"is blanked in week{'s' * (len(blanks) > 1)} {weeks}")
            if new != old and not parts:
                parts.append("sails to other times")
        label = service_label({"service": at + 1, "service_name": old.name})
        return f"Service {label} {'; '.join(parts)}." if parts else ""


def _roomy(instance: Instance) -> Instance:
    """With vessels to spare, none of which costs anything unless it sails, and no required call."""
    fleet = tuple(
        replace(each, vessels=_PLENTY_OF_VESSELS, owned_vessels=0, docked_vessels=0)
        for each in instance.fleet
    )
    return replace(instance._without_required_calls(), fleet=fleet)


def _ways(instance: Instance, service: Service) -> Iterator[Service]:
    """Going round at each speed down to the cheapest, and turning short of a closed canal."""
    own = service.vessels or 0
    for cheapest in _repaired(instance, service, _PLENTY_OF_VESSELS):
        for vessels in range(own, cheapest.vessels or 0):
            yield from _repaired(instance, service, vessels)
        yield cheapest
    calls, closed = service.calls * 2, instance.routes.closed_ports()
    ports = [instance.port_index[code] for code in calls]
    cuts = [
        leg + 1
        for leg, via in enumerate(service.via or ())
        if ports[leg] not in closed and ports[leg + 1] not in closed
        if math.isinf(instance.routes.distance_nm[VIAS.index(via), ports[leg], ports[leg + 1]])
    ]
    for begin, end in pairwise([*cuts, cuts[0] + len(service.calls)]) if cuts[1:] else ():
        yield from _repaired(instance, service, own, set(calls) - set(calls[begin:end]))


def _repaired(
    instance: Instance, service: Service, vessels: int, omitted: Collection[str] = ()
) -> tuple[Service, ...]:
    """The service with at most so many vessels, if it can be sailed so."""
    routes = instance.routes
    for code in omitted:
        routes = routes.avoiding(instance.port_index[code])
    fleet = (instance.fleet[instance.class_index[service.vessel_class]]._with_vessels(vessels),)
    no_cargo = instance.demands._rows(slice(0))
    alone = replace(instance, routes=routes, fleet=fleet, demands=no_cargo, partners=())
    return repair(alone, Network((service,)), substitute=False).network.services


def _is_diverted(old: Service, new: Service) -> bool:
    """Whether it still sails a leg that passed a canal, and now by another way."""

    def routes(service: Service) -> dict[tuple[str, str], Via]:
        legs = pairwise((*service.calls, service.calls[0]))
        return dict(zip(legs, service.via or (), strict=False))

    before = routes(old)
    return any(before.get(leg, via) != via for leg, via in routes(new).items())
