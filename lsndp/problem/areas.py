"""The ports that a scenario means by a name: a region's, a country's, or one port."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from lsndp.problem.errors import InputError
from lsndp.problem.names import known_name, port_code
from lsndp.problem.port import Port
from lsndp.problem.scenario import Scenario, carbon_prices

KINDS = ("region", "country", "port")
"""From the least specific to the most."""

_ANY = "any"
_MOST_LISTED = 3


class Area(NamedTuple):
    """Some ports, by their codes. ``kind`` is one of `KINDS`."""

    kind: str
    name: str
    codes: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.kind}:{self.name}"


def areas_named(name: str, ports: Sequence[Port]) -> list[Area]:
    """Look up a name such as ``NA``, in any case, or one with its kind, such as ``country:NA``.

    A name for two different sets of ports is refused, but ``any:NA`` stands for them all.
    """
    areas = _areas(ports)
    kind, colon, rest = (part.strip() for part in name.partition(":"))
    kind, found = kind.lower(), _meanings(name, areas)
    if found or not colon or kind not in (*KINDS, _ANY):
        kind, rest = "region", name
    else:
        areas = [area for area in areas if kind in (area.kind, _ANY)]
        found = [area for area in areas if area.name == rest] or _meanings(rest, areas)
    if not found:
        refuse_port_name(rest, ports)
        known_name("region" if kind == _ANY else kind, rest, [*{a.name: a for a in areas}])
    if kind == _ANY:
        return found
    if _differ(found):
        choices = " or ".join(f"'{area}' for {_listed(area.codes)}" for area in found)
        raise InputError(f"{name!r} is ambiguous: write {choices}")
    return found[-1:]


def refuse_port_name(name: str, ports: Sequence[Port]) -> None:
    """Say which code to write, if a port is given by its name."""
    typed = port_code(name)
    codes = [port.code for port in ports if port_code(port.name) == typed]
    if codes and all(port_code(port.code) != typed for port in ports):
        raise InputError(f"{name!r} is a port's name: write its code, {' or '.join(codes)}")


def as_recorded(scenario: Scenario, ports: Sequence[Port]) -> Scenario:
    """The scenario of a stored run. Release 0.1.0 took an ambiguous name in all its meanings."""
    areas = _areas(ports)

    def settled(given: Mapping[str, float]) -> dict[str, float]:
        return {
            f"{_ANY}:{name}" if _differ(_meanings(name, areas)) else name: value
            for name, value in given.items()
        }

    prices = settled(carbon_prices(scenario))
    return replace(scenario, scale_demand=settled(scenario.scale_demand), carbon_price=prices)


def _differ(areas: Sequence[Area]) -> bool:
    return len({area.codes for area in areas}) > 1


def _areas(ports: Sequence[Port]) -> list[Area]:
    codes: dict[tuple[str, str], list[str]] = {}
    for port in ports:
        for key in zip(KINDS, (port.region, port.code[:2], port.code), strict=True):
            codes.setdefault(key, []).append(port.code)
    areas = [Area(kind, name, tuple(each)) for (kind, name), each in codes.items() if name]
    return sorted(areas, key=lambda area: KINDS.index(area.kind))


def _meanings(name: str, areas: Sequence[Area]) -> list[Area]:
    return [
        area
        for area in areas
        if area.name.casefold() == name.casefold()
        or (area.kind == "port" and area.name == port_code(name))
    ]


def _listed(codes: Sequence[str]) -> str:
    more = len(codes) - _MOST_LISTED
    return ", ".join(codes[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")
