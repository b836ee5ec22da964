"""Giving a timetable to a network that has none, or one that breaks the rules."""

import math
from contextlib import suppress
from dataclasses import replace

from lsndp.planning.budget import Budget
from lsndp.problem import InfeasibleNetworkError, Instance, Network, Rules, Service
from lsndp.problem.cargo_rules import partner_fault
from lsndp.problem.markup import counted
from lsndp.problem.network import named
from lsndp.problem.week import WEEK_HOURS
from lsndp.solver import Scope, SearchRequest, completed, improve, violations
from lsndp.solver.repair import repair

TIMETABLED = "The network was first given a timetable, since some ports have berth windows."

_PLENTY_OF_VESSELS = 1_000_000
_USUAL_ITERATIONS = 10_000
_SHARE = 0.2
"""Of a redesign's effort, for the timetable that it starts from."""


def for_windows(
    instance: Instance,
    network: Network,
    effort: Budget | int | None,
    seed: int,
    threads: int | None,
) -> Network:
    """The network to redesign: with a good timetable if berth windows call for its first.

    Otherwise, and under rules that were named, it is the network itself. ``effort`` is the time or
    the iterations of the redesign, if it has either. The timetable is made without any scenario,
    unless the network needs it.
    """
    unasked = instance.rules is Rules.SCHEDULED and not instance.rules_named
    if not unasked or network.has_timetable or not network.services:
        return network
    if instance._base is not None:
        with suppress(InfeasibleNetworkError):
            return for_windows(instance._base, network, effort, seed, threads)
    effort = _USUAL_ITERATIONS if effort is None else effort
    found = improve(
        instance,
        SearchRequest(
            [with_feasible_times(instance, network)],
            time_limit_s=_SHARE * effort.left_s() if isinstance(effort, Budget) else None,
            iterations=None if isinstance(effort, Budget) else math.ceil(_SHARE * effort),
            scope=Scope.HOURS,
            seed=seed,
            threads=threads,
        ),
    )
    if found.interrupted:
        raise KeyboardInterrupt
    return named(found.evaluation.network, (service.name for service in network.services))


def with_feasible_times(instance: Instance, network: Network) -> Network:
    """The network with feasible times, which are its own where those can stand."""
    counts = {n: _vessels(instance, each) for n, each in enumerate(network.services, 1)}
    untimed = Network(
        tuple(
            replace(service, vessels=vessels, hours=None, start_hour=None)
            for service, vessels in zip(network.services, counts.values(), strict=True)
        ),
        network.partners,
    )
    # The timed rules need no timetable, so what they refuse is wrong for another reason.
    stated = completed(instance.with_rules(Rules.TIMED), untimed)
    begun = Network(
        tuple(
            replace(service, hours=given.hours, start_hour=given.start_hour)
            for service, given in zip(stated.services, network.services, strict=True)
        ),
        network.partners,
    )
    # With vessels to spare, a repair closes nothing, and shows how many each service needs.
    fleet = tuple(vessel._with_vessels(_PLENTY_OF_VESSELS) for vessel in instance.fleet)
    roomy = repair(replace(instance, fleet=fleet), begun).network
    _require_stays_and_partners(instance, network, roomy)
    fixed = {number: vessels for number, vessels in counts.items() if vessels is not None}
    if short := [
        f"service {number} has {counted(vessels, 'vessel')}, but a timetable in whole hours that "
        f"keeps its speed limit, any buffer and any berth windows needs {needed}"
        for number, vessels in fixed.items()
        if (needed := roomy.services[number - 1].vessels) != vessels
    ]:
        raise InfeasibleNetworkError(short)
    fitted = repair(instance, roomy, locked=fixed, substitute=False).network
    same_calls = [s.calls for s in fitted.services] == [s.calls for s in network.services]
    if not same_calls or any(fitted.services[n - 1].vessels != fixed[n] for n in fixed):
        raise InfeasibleNetworkError(violations(instance, roomy))
    return fitted


def _require_stays_and_partners(instance: Instance, given: Network, repaired: Network) -> None:
    """A repair would round or cut a stay, and drop a partner's service. A timetable may not."""
    faults = [
        f"service {number} stays {hours:g} hours at {code}, but a timetable needs whole hours "
        "within any berth windows"
        for number, (old, new) in enumerate(zip(given.services, repaired.services, strict=False), 1)
        if old.stays and new.stays and old.calls == new.calls
        for code, hours, allowed in zip(old.calls, old.stays, new.stays, strict=True)
        if hours != allowed
    ]
    faults += [
        f"the partner's service {partner.name} {partner_fault(instance, partner)}"
        for partner in instance.partners
        if partner.name in given.partners and partner.name not in repaired.partners
    ]
    if faults:
        raise InfeasibleNetworkError(faults)


def _vessels(instance: Instance, service: Service) -> int | None:
    """Those that a service states, or else the whole weeks that its hours and stays add up to."""
    if service.vessels is not None or service.hours is None:
        return service.vessels
    in_port = sum(instance._stays(service))
    weeks = min((sum(service.hours) + in_port) / WEEK_HOURS, _PLENTY_OF_VESSELS)
    return round(weeks) if math.isclose(weeks, round(weeks)) else None
