"""Weighing the two answers to a disruption of so many weeks: riding it out, or redesigning."""

from collections import Counter
from collections.abc import Hashable
from statistics import fmean

from lsndp.planning.riding_out import ride_out
from lsndp.planning.start import start_on
from lsndp.problem import InputError, Instance, Rules, Service
from lsndp.problem.change_limits import cycle
from lsndp.results.short_disruptions import REDESIGN, RIDE_OUT, Option, Weighed
from lsndp.solver import Evaluation, evaluate
from lsndp.solver.evaluation import SailedService
from lsndp.solver.rolling import Quay


def weekly_changeover_usd(usual: Evaluation, disrupted: Instance, weeks: int) -> float:
    """What a change must gain a week to pay for changing over and back, on a mean service."""
    if usual.instance.rules is Rules.RELAXED:
        raise InputError("a disruption of so many weeks needs whole vessels, so other rules")
    mean_usd = fmean(map(_running_usd, usual.services)) if usual.services else 0.0
    return 2 * disrupted.parameters.changeover_weeks * mean_usd / weeks


def weigh(usual: Evaluation, redesigned: Evaluation, weeks: int, threads: int | None) -> Weighed:
    """``redesigned`` is on the disrupted instance. Mere repairs replace it if they cost less."""
    disrupted = redesigned.instance
    roll_weeks = disrupted.parameters.roll_weeks
    plan, quay = ride_out(usual, disrupted, weeks, threads), Quay(usual, roll_weeks)
    ridden = [
        week._replace(cash_usd=week.cash_usd - extra_usd)
        for network, extra_usd in zip(plan.networks, plan.extra_usd, strict=True)
        for week in [quay.disrupted(plan.instance, network)]
    ]
    riding = Option(usual, ridden + quay.cleared(), plan.actions)
    start = start_on(disrupted, usual.network)

    def changing(new: Evaluation) -> Option:
        sailed = [quay.disrupted(disrupted, new.network) for _ in range(weeks)]
        actions = [*start.forced, *start.chosen(new)]
        return Option(usual, sailed + quay.cleared(), actions, _changeover_usd(usual, new))

    tried = {redesigned: changing(redesigned)}
    if start.network != redesigned.network:
        repaired = evaluate(disrupted, start.network)
        tried[repaired] = changing(repaired)
    best = min(tried, key=lambda each: tried[each].cost_usd)
    return Weighed(weeks, {RIDE_OUT: riding, REDESIGN: tried[best]}, best)


def _changeover_usd(usual: Evaluation, new: Evaluation) -> float:
    """Each service that is new, and each that must be put back, sails empty into position.

    Other times, another way round, and omitting a closed port are free, as in riding it out.
    """
    instance = new.instance
    closed = {instance.ports[at].code for at in instance.routes.closed_ports()}

    def outline(service: Service) -> Hashable:
        calls = [code for code in service.calls if code not in closed]
        distinct = (code for at, code in enumerate(calls) if code != calls[at - 1])
        return service.vessel_class, service.vessels, cycle(distinct)

    usd = 0.0
    for before, after in ((usual, new), (new, usual)):
        in_place = Counter(map(outline, before.network.services))
        for service, sailed in zip(after.network.services, after.services, strict=True):
            in_place[outline(service)] -= 1
            usd += _running_usd(sailed) * (in_place[outline(service)] < 0)
    return instance.parameters.changeover_weeks * usd


def _running_usd(service: SailedService) -> float:
    return (
        service.charter_usd + service.sailing_fuel_usd + service.idle_fuel_usd + service.carbon_usd
    )
