"""A disruption: what is closed, gained, lost or repriced."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

import numpy as np

from lsndp.problem.errors import InputError
from lsndp.problem.instance import Instance, Port
from lsndp.problem.parameters import Parameters
from lsndp.problem.routes import VIAS, Routes
from lsndp.problem.rules import Via

_CANALS = (Via.SUEZ, Via.PANAMA)


@dataclass(frozen=True)
class Scenario:
    """The default changes nothing.

    Attributes
    ----------
    close_ports
        No vessel can reach them. Their cargo is still offered, and so is rejected.
    vessels
        How many of each class are gained, or lost if negative.
    scale_demand
        A factor for the cargo from or to each region. A region is a port's ``region``, its code,
        or the country with which its code begins. Cargo between two of them takes both factors.
    """

    close_canals: tuple[str, ...] = ()
    close_ports: tuple[str, ...] = ()
    vessels: Mapping[str, int] = field(default_factory=dict)
    bunker_usd_per_tonne: float | None = None
    scale_demand: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        canals = (_known("canal", name.strip(), _CANALS) for name in self.close_canals)
        ports = ("".join(code.split()).upper() for code in self.close_ports)
        object.__setattr__(self, "close_canals", tuple(dict.fromkeys(map(str, canals))))
        object.__setattr__(self, "close_ports", tuple(dict.fromkeys(ports)))
        amounts = {f"the factor for {region}": by for region, by in self.scale_demand.items()}
        for name, value in (amounts | {"the bunker price": self.bunker_usd_per_tonne or 0}).items():
            if not 0 <= value < math.inf:
                raise InputError(f"{name} must be a finite number, 0 or more, not {value}")

    def __bool__(self) -> bool:
        return self != Scenario()

    def __or__(self, later: "Scenario") -> "Scenario":
        """Both: vessels add up, factors multiply, and the later bunker price holds."""
        price = later.bunker_usd_per_tonne
        vessels, factors = dict(self.vessels), dict(self.scale_demand)
        vessels |= {name: vessels.get(name, 0) + n for name, n in later.vessels.items()}
        factors |= {name: factors.get(name, 1) * by for name, by in later.scale_demand.items()}
        return Scenario(
            self.close_canals + later.close_canals,
            self.close_ports + later.close_ports,
            vessels,
            self.bunker_usd_per_tonne if price is None else price,
            factors,
        )

    def __str__(self) -> str:
        price = self.bunker_usd_per_tonne
        parts = [
            *(f"{canal.title()} closed" for canal in self.close_canals),
            *(f"{code} closed" for code in self.close_ports),
            *(f"{count:+d} {name}" for name, count in self.vessels.items()),
            *([] if price is None else [f"bunker at {price:,g} USD a tonne"]),
            *(f"demand of {region} times {by:g}" for region, by in self.scale_demand.items()),
        ]
        return ", ".join(parts)

    @property
    def parameters(self) -> dict[str, Any]:
        """The `Parameters` that it sets: those of its fields that have a parameter's name."""
        declared = Parameters.declarations()
        return {name: value for name, value in self.given().items() if name in declared}

    def without(self, parameters: Collection[str]) -> "Scenario":
        """Return the scenario with these parameters left as the instance has them."""
        unset: dict[str, Any] = {name: None for name in self.parameters if name in parameters}
        return replace(self, **unset)

    def given(self) -> dict[str, Any]:
        """The fields that change something, as plain values."""
        return {name: value for name, value in vars(self).items() if value or value == 0}

    def apply(self, instance: Instance) -> Instance:
        """Return the disrupted instance. A name that the instance lacks is refused."""
        if not self:
            return instance
        tariff = instance.parameters.updated(self.parameters)
        fleet = list(instance.fleet)
        for name, gained in self.vessels.items():
            at = instance.class_index[_known("vessel class", name, instance.class_index)]
            if fleet[at].vessels + gained < 0:
                raise InputError(
                    f"{name} has {fleet[at].vessels} vessels, and cannot lose {-gained}"
                )
            fleet[at] = replace(fleet[at], vessels=fleet[at].vessels + gained)
        demands = replace(instance.demands, ffe_per_week=self._quantities(instance))
        routes = self._routes(instance)
        return replace(instance, fleet=tuple(fleet), routes=routes, demands=demands, tariff=tariff)

    def _routes(self, instance: Instance) -> Routes:
        distance_nm = instance.routes.distance_nm.copy()
        for canal in self.close_canals:
            distance_nm[[VIAS.index(Via(canal)), VIAS.index(Via.BOTH)]] = np.inf
        routes = Routes(distance_nm, instance.routes.draft_m)
        for code in self.close_ports:
            routes = routes.avoiding(instance.port_index[_known("port", code, instance.port_index)])
        return routes

    def _quantities(self, instance: Instance) -> np.ndarray:
        demands, ffe = instance.demands, instance.demands.ffe_per_week.copy()
        regions = dict.fromkeys(name for port in instance.ports for name in _regions(port))
        for name, factor in self.scale_demand.items():
            region = _known("region", name, regions)
            inside = np.array([region in _regions(port) for port in instance.ports])
            ffe[inside[demands.origin] | inside[demands.destination]] *= factor
        return ffe


def _regions(port: Port) -> list[str]:
    return [name for name in (port.region, port.code[:2], port.code) if name]


def _known(kind: str, name: str, names: Collection[str]) -> str:
    folded = {known.casefold(): known for known in names}
    if name in names or name.casefold() in folded:
        return name if name in names else folded[name.casefold()]
    near = [folded[key] for key in get_close_matches(name.casefold(), folded, n=3)]
    hint = f"choose from {', '.join(names)}" if len(names) <= 10 else ""
    hint = hint or (f"did you mean {' or '.join(near)}?" if near else "")
    raise InputError(f"unknown {kind} {name!r}" + (f": {hint}" if hint else ""))
