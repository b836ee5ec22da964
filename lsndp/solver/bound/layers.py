"""The legs that each vessel class, and each partner's service, could sail, and their costs."""

from dataclasses import dataclass

import numpy as np

from lsndp.problem import VIAS, Instance, Network, Partner, VesselClass, Via
from lsndp.problem.arrays import Floats, Indices
from lsndp.problem.cargo_rules import partner_fault
from lsndp.problem.week import WEEK_HOURS

_TINY = 1e-9


@dataclass(frozen=True)
class Sailings:
    """One way to sail each leg, with the call at its end. With none, ``usd`` is infinite."""

    usd: Floats
    hours: Floats


@dataclass(frozen=True)
class Layer:
    """A class, or a partner's service. Arrays are indexed by positions in ``ports``."""

    ports: Indices
    stay_hours: Floats
    capacity_ffe: Floats
    fixed_usd: Floats
    """For each route and leg, all but the fuel under way. Infinite where it is closed."""
    fixed_hours: Floats
    distance_nm: Floats
    fuel_usd: Floats
    """For a mile at one knot. It grows with the square of the speed."""
    least_knots: float
    most_knots: float
    vessels: float
    owned_vessels: float
    vessel_usd: float
    """The week of a vessel that is not owned."""
    is_ours: bool
    boarding_usd: float = 0.0

    def cheapest(self, hour_usd: Floats | float) -> Sailings:
        """Each leg by the route and at the speed that cost least, if an hour has this price."""
        best_knots = np.cbrt(hour_usd / np.maximum(2 * self.fuel_usd, _TINY))
        knots = np.maximum(best_knots, self.least_knots)
        hours = self.fixed_hours + self.distance_nm / np.minimum(knots, self.most_knots)
        knots = np.minimum(knots, max(self.least_knots, self.most_knots))
        usd = self.fixed_usd + self.distance_nm * (self.fuel_usd * knots**2)
        route = (usd + hour_usd * hours).argmin(axis=0)[None]
        return Sailings(*(np.take_along_axis(each, route, 0)[0] for each in (usd, hours)))

    def least_hours(self) -> Floats:
        """Those of each leg at full speed, with the call at its end."""
        hours = self.fixed_hours + self.distance_nm / self.most_knots
        return np.maximum(np.where(np.isinf(self.fixed_usd), np.inf, hours).min(axis=0), _TINY)


def layers_of(instance: Instance, network: Network) -> list[Layer]:
    """No stay is shorter than both its port's own and the shortest that the network has there."""
    stays = np.array([instance._stay_hours(port.code) for port in instance.ports])
    for service in network.services:
        for code, hours in zip(service.calls, instance._stays(service), strict=True):
            if (at := instance.port_index.get(code)) is not None:
                stays[at] = min(stays[at], hours)
    ours = [_class_layer(instance, each, stays) for each in instance.fleet if each.vessels]
    offered = (each for each in instance.partners if not partner_fault(instance, each))
    layers = [*ours, *(_partner_layer(instance, each) for each in offered)]
    return [each for each in layers if np.isfinite(each.fixed_usd).any()]


def _class_layer(instance: Instance, vessel: VesselClass, stays: Floats) -> Layer:
    parameters, routes = instance.parameters, instance.routes
    laden_ffe = np.array([_laden_ffe(vessel, port.draft_m) for port in instance.ports])
    ports = np.flatnonzero(laden_ffe)
    laden_ffe, stays = laden_ffe[ports], stays[ports]

    def column(name: str) -> Floats:
        return np.array([getattr(instance.ports[at], name) for at in ports], dtype=float)

    suez, panama = (
        np.inf if f is None else f for f in (vessel.suez_fee_usd, vessel.panama_fee_usd)
    )
    fees = {Via.OPEN: 0, Via.SUEZ: suez, Via.PANAMA: panama, Via.BOTH: suez + panama}
    fee_usd = np.array([fees[via] for via in VIAS])[:, None, None]
    miles, draft_m = (each[:, ports][:, :, ports] for each in (routes.distance_nm, routes.draft_m))
    is_open = np.isfinite(miles + fee_usd) & (vessel.draft_m <= draft_m)
    is_open &= ports[:, None] != ports
    used = is_open.any(axis=(1, 2))

    tonne_usd = parameters.co2_tonnes_per_tonne * column("carbon_usd_per_tonne")
    tonne_usd += parameters.bunker_usd_per_tonne
    leg_tonne_usd = np.add.outer(tonne_usd, tonne_usd) / 2
    pilot_hours = np.add.outer(column("pilot_hours"), column("pilot_hours"))
    call_usd = column("call_usd") + column("call_usd_per_ffe") * vessel.capacity_ffe
    idle_usd = (stays * tonne_usd + pilot_hours * leg_tonne_usd) * vessel.idle_burn_tonnes_per_day
    burn = vessel.design_burn_tonnes_per_day / 24 / vessel.design_speed_knots**3
    return Layer(
        ports=ports,
        stay_hours=stays,
        capacity_ffe=np.minimum.outer(laden_ffe, laden_ffe),
        fixed_usd=np.where(is_open, fee_usd + call_usd + idle_usd / 24, np.inf)[used],
        fixed_hours=pilot_hours + stays,
        distance_nm=np.where(is_open, miles, 0)[used],
        fuel_usd=burn * leg_tonne_usd,
        least_knots=vessel.min_speed_knots,
        most_knots=vessel.max_speed_knots / (1 + parameters.buffer_share),
        vessels=vessel.vessels,
        owned_vessels=vessel.owned_vessels,
        vessel_usd=7 * vessel.daily_rate_usd,
        is_ours=True,
    )


def _laden_ffe(vessel: VesselClass, draft_m: float) -> float:
    if vessel.draft_m <= draft_m:
        return vessel.capacity_ffe
    if (light_m := vessel.light_draft_m) is None or draft_m <= light_m:
        return 0
    return vessel.capacity_ffe * (draft_m - light_m) / (vessel.draft_m - light_m)


def _partner_layer(instance: Instance, partner: Partner) -> Layer:
    """Its weekly fee is the charter of the vessels that its round trip takes."""
    ports, calls = np.unique([instance.port_index[c] for c in partner.calls], return_inverse=True)
    stays, hours = np.full(len(ports), np.inf), np.full((len(ports), len(ports)), np.inf)
    np.minimum.at(stays, calls, instance._stays(partner))
    np.minimum.at(hours, (calls, np.roll(calls, -1)), partner.hours)
    vessels = (sum(partner.hours) + sum(instance._stays(partner))) / WEEK_HOURS
    is_leg, nothing = np.isfinite(hours), np.zeros_like(hours)
    return Layer(
        ports=ports,
        stay_hours=stays,
        capacity_ffe=nothing + partner.slots_ffe,
        fixed_usd=np.where(is_leg, 0, np.inf)[None],
        fixed_hours=np.where(is_leg, hours + stays, 0),
        distance_nm=nothing[None],
        fuel_usd=nothing,
        least_knots=1,
        most_knots=1,
        vessels=vessels,
        owned_vessels=0,
        vessel_usd=partner.weekly_usd / vessels,
        is_ours=False,
        boarding_usd=partner.slot_usd_per_ffe,
    )
