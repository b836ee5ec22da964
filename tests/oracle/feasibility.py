"""The rules that a network breaks."""

import itertools

from lsndp.problem import Instance, Network, Port, Rules, Service
from tests.oracle.services import (
    laden_ffe,
    legs_of,
    passages_of,
    ports_of,
    sail,
    stated_vessels,
    stays_of,
    vessel_of,
)


def broken_rules(instance: Instance, network: Network) -> list[tuple[str, int | str]]:
    """List each broken rule, with the service's number from 1, or else the class or the port."""
    broken: list[tuple[str, int | str]] = []
    needed = dict.fromkeys(instance.class_index, 0)
    for number, service in enumerate(network.services, start=1):
        rules = _broken_by(instance, service)
        broken += [(rule, number) for rule in rules]
        if service.vessel_class not in needed or instance.rules is Rules.RELAXED:
            continue
        if service.vessels is not None:
            needed[service.vessel_class] += service.vessels
        elif set(rules) <= {"draft", "max_calls", "timetable", "window"}:
            fewest = next(n for n in itertools.count(1) if sail(instance, service, n))
            needed[service.vessel_class] += fewest
    calls = [code for service in network.services for code in service.calls]
    return [
        *broken,
        *(("fleet", v.name) for v in instance.fleet if needed[v.name] > v.vessels),
        *(("required", p.code) for p in instance.ports if calls.count(p.code) < p.required_calls),
    ]


def takes(port: Port, arrival: int, stay: int) -> bool:
    """Whether a port is open in every hour of a stay. A stay of no hours may be at either edge."""
    if not port.berth_windows:
        return True
    open_hours = {
        hour % 168
        for opens, closes in port.berth_windows
        for hour in range(opens, closes if closes > opens else closes + 168)
    }
    if stay == 0:
        return arrival % 168 in open_hours or (arrival - 1) % 168 in open_hours
    return all(hour % 168 in open_hours for hour in range(arrival, arrival + stay))


def _broken_by(instance: Instance, service: Service) -> list[str]:
    calls, strict = service.calls, instance.rules is not Rules.RELAXED
    unusable = {
        "class": service.vessel_class not in instance.class_index,
        "port": any(code not in instance.port_index for code in calls),
        "calls": len(calls) < 2,
    }
    if any(unusable.values()):
        return [rule for rule, is_broken in unusable.items() if is_broken]
    vessel, vessels = vessel_of(instance, service), stated_vessels(instance, service)
    legs, passages = legs_of(service), passages_of(instance, service)
    checks = {
        "repeat": any(a == b for a, b in legs) if strict else len(set(calls)) < len(calls),
        "draft": strict and not all(laden_ffe(vessel, p) for p in ports_of(instance, service)),
        "route": any(a != b and not p for (a, b), p in zip(legs, passages, strict=True)),
        "max_calls": len(calls) > (instance.parameters._most_calls or len(calls)),
        "schedule": strict
        and vessels is not None
        and all(passages)
        and sail(instance, service, vessels) is None,
    }
    return [rule for rule, is_broken in checks.items() if is_broken] + _untimely(instance, service)


def _untimely(instance: Instance, service: Service) -> list[str]:
    if instance.rules is not Rules.SCHEDULED:
        return []
    if service.hours is None or service.start_hour is None:
        return ["timetable"]
    if service.start_hour not in range(168) or any(
        h % 1 for h in service.hours + (service.stays or ())
    ):
        return ["timetable"]
    clock = service.start_hour
    for port, stay, hours in zip(
        ports_of(instance, service), stays_of(instance, service), service.hours, strict=True
    ):
        if not takes(port, int(clock), int(stay)):
            return ["window"]
        clock += stay + hours
    return []
