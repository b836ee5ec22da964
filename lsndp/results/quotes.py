"""What new cargo would cost: the flow is solved again with it on board, and set against today's."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from lsndp.problem import Demands, InputError, Instance, Network, Rules
from lsndp.results import tables
from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.explain import NEGLIGIBLE_FFE, Rejection, rejections
from lsndp.results.lines import USD
from lsndp.results.sharing import Tariff
from lsndp.results.tables.common import (
    CUSTOMER,
    DEMAND,
    DESTINATION,
    FFE,
    OFFERED,
    ORIGIN,
    PER_FFE,
    RATE,
    REEFER,
)
from lsndp.solver import Evaluation, evaluate
from lsndp.solver.bridge import thread_count
from lsndp.solver.insertion import Insertion


@dataclass(frozen=True)
class Taking:
    """Some lanes on board at once: a row for each, their paths, what they displace and cost."""

    lanes: list[Row]
    paths: list[Row]
    displaced: list[Row]
    totals: Row


@dataclass(frozen=True)
class Quoted:
    """Each lane by itself, and all of them together, which for one lane is the same."""

    today: Evaluation
    singly: Sequence[Taking]
    together: Taking


def quoted(instance: Instance, network: Network, new: Demands, threads: int | None) -> Quoted:
    """Quote these lanes. A rate of 0 is no rate."""
    today = evaluate(instance, network)
    if not np.isnan(new.transit_days).all():
        today = _keeping_limits(today)
    insertion, cargo = Insertion(today), tables.cargo.rows(today)

    def taking(lanes: Demands) -> Taking:
        return _taking(today, cargo, insertion, lanes)

    cases = [new._rows(slice(at, at + 1)) for at in range(len(new))]
    with ThreadPoolExecutor(thread_count(threads)) as pool:
        found = list(pool.map(taking, cases + [new] * (len(new) > 1)))
    return Quoted(today, found[: len(new)], found[-1])


def _keeping_limits(today: Evaluation) -> Evaluation:
    """The same flow, under rules that hold new cargo to its transit limit."""
    instance, demands = today.instance, today.instance.demands
    if instance.rules is Rules.RELAXED:
        raise InputError("the relaxed rules cannot keep a transit limit: quote under other rules")
    if instance.rules is not Rules.STANDARD:
        return today
    unlimited = replace(demands, transit_days=np.full(len(demands), np.nan))
    timed = replace(instance, demands=unlimited, rules=Rules.TIMED, rules_named=True)
    return evaluate(timed.with_parameters(buffer_share=0), today.network)


def _taking(today: Evaluation, cargo: list[Row], insertion: Insertion, new: Demands) -> Taking:
    inserted, count = insertion.of(new), len(new)
    flow, lost_ffe, rates = inserted.flow, inserted.displaced_ffe, new.revenue_usd_per_ffe
    own = takewhile(lambda row: row["demand"] <= count, tables.paths.records(flow))
    paths = [dict(row) | dict.fromkeys(_CHANCES) for row in own]
    if delays := flow._at_usual_delays().delays:
        for path, delay in zip(paths, delays.paths, strict=False):
            path |= {"transit_kept": delay.as_planned, "cargo_on_time": delay.on_time}
    short = rejections(flow) if flow.rejected_ffe[:count].max() > NEGLIGIBLE_FFE else {}
    lanes = []
    for at, row in zip(range(count), tables.cargo.records(flow), strict=False):
        why, hours = short.get(at, (None, None))
        taken: list[Row] = [path for path in paths if path["demand"] == at + 1]
        lanes.append(
            dict(row)
            | {
                RATE.name: rates[at] or None,
                "fits_ffe": row["carried_ffe"] if why else row["offered_ffe"],
                "why_not": why,
                "transit_days": max(path["transit_days"] for path in taken) if taken else None,
                **{name: _mean(taken, name) for name in _CHANCES},
                "best_transit_days": hours and hours / 24,
            }
        )
    displaced = [
        cargo[at] | {"displaced_ffe": lost_ffe[at]}
        for at in np.argsort(-lost_ffe, kind="stable").tolist()
        if lost_ffe[at]
    ]
    fits_ffe = np.array([lane["fits_ffe"] for lane in lanes])
    usd = _costs_usd(today, flow, count, lost_ffe) if paths else {}
    has_rates = bool(paths) and rates[fits_ffe > 0].all()
    totals = {
        "offered_ffe": new.ffe_per_week.sum(),
        "fits_ffe": fits_ffe.sum(),
        "displaced_ffe": lost_ffe.clip(min=0).sum(),
        **{c.name: usd[c.name] / fits_ffe.sum() if usd else None for c in _COSTS},
        "gain_cash_usd": rates @ fits_ffe - usd[_CASH.name] if has_rates else None,
    }
    return Taking(lanes, paths, displaced, totals)


def _mean(paths: Sequence[Row], name: str) -> float | None:
    if not paths or paths[0][name] is None:
        return None
    return sum(path["ffe"] * path[name] for path in paths) / sum(path["ffe"] for path in paths)


def _costs_usd(
    today: Evaluation, flow: Evaluation, count: int, lost_ffe: np.ndarray
) -> dict[str, float]:
    """Each of `_COSTS`, for all that fits of the first ``count`` demands."""
    tariff, before, after = Tariff(flow), today.costs, flow.costs

    def more_usd(*lines: str) -> float:
        return sum(getattr(after, line) - getattr(before, line) for line in lines)

    own_usd = sum(
        path.ffe
        * (
            tariff.lifts_usd(path.demand)
            + tariff.transshipments_usd(path.rides)
            + sum(map(tariff.slot_usd, path.rides))
        )
        for path in flow.paths
        if path.demand < count
    )
    box_usd = more_usd("empty_lifts_usd", "imbalance_usd")
    empty_slots_usd = _empty_slots_usd(flow) - _empty_slots_usd(today)
    freight_usd = lost_ffe @ today.instance.demands.revenue_usd_per_ffe
    cash_usd = freight_usd + more_usd("handling_usd", "partners_usd") + box_usd
    return {
        "handling_usd_per_ffe": own_usd,
        "displacement_usd_per_ffe": cash_usd - own_usd - box_usd - empty_slots_usd,
        "empty_box_usd_per_ffe": box_usd + empty_slots_usd,
        _CASH.name: cash_usd,
        "break_even_usd_per_ffe": cash_usd + lost_ffe @ today.instance._rejection_usd,
    }


def _empty_slots_usd(flow: Evaluation) -> float:
    tariff = Tariff(flow)
    return sum(each.ffe * tariff.slot_usd(each.ride) for each in flow.empties)


_LANE = Column("lane", Kind.INTEGER, "", "Numbered from 1, in the order of the tender.")
_CASH = Column(
    "break_even_cash_usd_per_ffe",
    Kind.NUMBER,
    PER_FFE,
    "The sum of those three: the rate at which the week's cash is unchanged.",
)
_COSTS = (
    Column(
        "handling_usd_per_ffe",
        Kind.NUMBER,
        PER_FFE,
        "Its own lifts, transshipments and partners' fees.",
    ),
    Column(
        "displacement_usd_per_ffe",
        Kind.NUMBER,
        PER_FFE,
        "What other cargo earns less, after its handling, by being left behind or rerouted.",
    ),
    Column(
        "empty_box_usd_per_ffe",
        Kind.NUMBER,
        PER_FFE,
        "What empties and surplus boxes cost more. It is negative if it takes a box where one is "
        "needed.",
    ),
    _CASH,
    Column(
        "break_even_usd_per_ffe",
        Kind.NUMBER,
        PER_FFE,
        "The same with the rejection penalty of the cargo displaced.",
    ),
)
_CHANCES = {
    name: Column(name, Kind.NUMBER, "0 to 1", text)
    for name, text in {
        "transit_kept": "The chance of arriving within 24 hours of its path's time, given a "
        "timetable. With delays off, it is for a chance of 0.4 and 18 hours.",
        "cargo_on_time": "The same against its transit limit.",
    }.items()
}
_FITS = Column("fits_ffe", Kind.NUMBER, FFE, "What can be taken. Every cost is for this much.")
_DISPLACED = Column("displaced_ffe", Kind.NUMBER, FFE, "Today's cargo that is left behind.")
_GAIN = Column("gain_cash_usd", Kind.NUMBER, USD, "The cash gained at the rate, if one is given.")


@table(
    "Each lane, quoted by itself.",
    _LANE,
    ORIGIN,
    DESTINATION,
    CUSTOMER,
    REEFER,
    OFFERED,
    _FITS,
    Column(
        "why_not",
        Kind.TEXT,
        "",
        "Why the rest does not fit, of: "
        f"{', '.join(each for each in Rejection if each is not Rejection.UNPROFITABLE)}.",
    ),
    Column("transit_days", Kind.NUMBER, "days", "That of its slowest path."),
    Column("transit_limit_days", Kind.NUMBER, "days", "The limit that was asked for, if any."),
    Column("best_transit_days", Kind.NUMBER, "days", "The quickest there is, if not all fits."),
    _DISPLACED,
    *_COSTS,
    replace(RATE, description="The rate that is offered, if any."),
    _GAIN,
    Column("fits_together_ffe", Kind.NUMBER, FFE, "What is taken if all the lanes are."),
    *_CHANCES.values(),
    key=("lane",),
)
def lanes(found: Quoted) -> Iterator[Row]:
    for number, (own, joint) in enumerate(zip(found.singly, found.together.lanes, strict=True), 1):
        yield {"lane": number, **own.lanes[0], **own.totals, "fits_together_ffe": joint["fits_ffe"]}


@table(
    "All the lanes at once. They may compete for room, or bring back each other's boxes.",
    OFFERED,
    _FITS,
    _DISPLACED,
    *_COSTS,
    _GAIN,
    key=(),
)
def together(found: Quoted) -> Iterator[Row]:
    yield found.together.totals


_OF_PATHS = ("path", "ffe", "services", "service_names", "transshipment_ports", "transit_days")


@table(
    "The paths of each lane, quoted by itself.",
    _LANE,
    ORIGIN,
    DESTINATION,
    *(each for each in tables.paths.columns if each.name in _OF_PATHS),
    *_CHANCES.values(),
    key=("lane", "path"),
)
def paths(found: Quoted) -> Iterator[Row]:
    return (row | {"lane": n} for n, own in enumerate(found.singly, 1) for row in own.paths)


@table(
    "Today's cargo that makes way for each lane, and last for all the lanes together.",
    replace(_LANE, kind=Kind.OPTIONAL_INTEGER, description="Missing for all the lanes together."),
    DEMAND,
    ORIGIN,
    DESTINATION,
    CUSTOMER,
    REEFER,
    RATE,
    replace(_DISPLACED, description="What is left behind. Cargo that gains room has less than 0."),
    key=("lane", "demand"),
)
def displaced(found: Quoted) -> Iterator[Row]:
    for number, own in enumerate(found.singly, 1):
        yield from (row | {"lane": number} for row in own.displaced)
    if len(found.singly) > 1:
        yield from (row | {"lane": None} for row in found.together.displaced)


OF_A_QUOTE = (lanes, together, paths, displaced)
