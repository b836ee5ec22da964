"""Empties, the balance of boxes at each port, and what it does to each lane's margin.

These tables have rows only where ``imbalance_usd_per_ffe`` is set.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.lines import EMPTY_LIFTS, IMBALANCE
from lsndp.results.sailings import called_ports, sailings
from lsndp.results.sharing import Tariff
from lsndp.results.tables.common import (
    CARRIED,
    CUSTOMER,
    DEMAND,
    DESTINATION,
    FFE,
    OFFERED,
    ORIGIN,
    PER_FFE,
    RATE,
    REEFER,
    SERVICE,
    SERVICE_NAME,
)
from lsndp.results.tables.of_cargo import cargo
from lsndp.solver.evaluation import Evaluation

_MOVEMENTS = {
    "laden_in_ffe": "The cargo whose destination it is.",
    "laden_out_ffe": "The cargo whose origin it is.",
    "empty_in_ffe": "The empties discharged there.",
    "empty_out_ffe": "The empties loaded there.",
}


@table(
    "Each ride of empty boxes. Those that change vessel make two rides.",
    Column("ride", Kind.INTEGER, "", "Numbered from 1."),
    SERVICE,
    SERVICE_NAME,
    Column("board_call", Kind.INTEGER, "", "The call at which they are loaded, from 1."),
    Column("alight_call", Kind.INTEGER, "", "The call at which they are discharged, from 1."),
    ORIGIN,
    DESTINATION,
    Column("empty_ffe", Kind.NUMBER, FFE, "The empties that take this ride."),
    EMPTY_LIFTS,
    key=("ride",),
)
def empties(evaluation: Evaluation) -> Iterator[Row]:
    network, tariff = sailings(evaluation), Tariff(evaluation)
    for number, each in enumerate(evaluation.empties, 1):
        ride, (stated, _) = each.ride, network[each.ride.service]
        yield {
            "ride": number,
            "service": ride.service + 1,
            "service_name": stated.name,
            "board_call": ride.board_call + 1,
            "alight_call": ride.alight_call + 1,
            "origin": stated.calls[ride.board_call],
            "destination": stated.calls[ride.alight_call],
            "empty_ffe": each.ffe,
            "empty_lifts_usd": each.ffe * tariff.empty_lifts_usd(ride),
        }


@table(
    "The balance of boxes at each port that has a call. There are rows only if empties count.",
    Column("port", Kind.TEXT, "", "Its code."),
    *(Column(name, Kind.NUMBER, FFE, text) for name, text in _MOVEMENTS.items()),
    Column(
        "surplus_ffe", Kind.NUMBER, FFE, "The boxes in, less those out. A shortage is negative."
    ),
    IMBALANCE,
    Column(
        "box_value_usd",
        Kind.NUMBER,
        PER_FFE,
        "What one more box there would earn: from 0 where boxes are short, down to minus "
        "imbalance_usd_per_ffe where they pile up. Exact flow only.",
    ),
    Column("box_value_cash_usd", Kind.NUMBER, PER_FFE, "The part of that value which is cash."),
    key=("port",),
)
def boxes(evaluation: Evaluation) -> Iterator[Row]:
    if (imbalance_usd := evaluation.instance.parameters.imbalance_usd_per_ffe) is None:
        return
    moved = {port: dict.fromkeys(_MOVEMENTS, 0.0) for port in called_ports(evaluation)}
    for kind, rows, ffe in (("laden", cargo, "carried_ffe"), ("empty", empties, "empty_ffe")):
        for row in rows.records(evaluation):
            if row[ffe]:
                moved[row["destination"]][f"{kind}_in_ffe"] += row[ffe]
                moved[row["origin"]][f"{kind}_out_ffe"] += row[ffe]
    for each in evaluation.boxes:
        if each.port in moved:
            yield moved[each.port] | {
                "port": each.port,
                "surplus_ffe": each.surplus_ffe,
                "imbalance_usd": max(each.surplus_ffe, 0) * imbalance_usd,
                "box_value_usd": each.value_usd,
                "box_value_cash_usd": each.value_cash_usd,
            }


@table(
    "What an FFE of each demand earns, before and after the value of the box that it moves. There "
    "are rows only if empties count, and only for demands with a call at both ends.",
    DEMAND,
    ORIGIN,
    DESTINATION,
    CUSTOMER,
    REEFER,
    OFFERED,
    CARRIED,
    RATE,
    Column(
        "margin_usd_per_ffe",
        Kind.NUMBER,
        PER_FFE,
        "The rate less both lifts, and less the mean transshipments and partners' fees of what is "
        "carried. It is all cash, and bears no cost of a vessel.",
    ),
    Column(
        "box_usd_per_ffe",
        Kind.NUMBER,
        PER_FFE,
        "The value of a box at the destination, less that at the origin. Exact flow only.",
    ),
    Column("net_margin_usd_per_ffe", Kind.NUMBER, PER_FFE, "The sum of those two."),
    Column("net_margin_cash_usd_per_ffe", Kind.NUMBER, PER_FFE, "The part of that which is cash."),
    key=("demand",),
)
def margins(evaluation: Evaluation) -> Iterator[Row]:
    if not (at := {row["port"]: row for row in boxes.records(evaluation)}):
        return
    tariff, relays_usd = Tariff(evaluation), defaultdict[int, float](float)
    for path in evaluation.paths:
        usd = tariff.transshipments_usd(path.rides) + sum(map(tariff.slot_usd, path.rides))
        relays_usd[path.demand] += path.ffe * usd
    for demand, row in enumerate(cargo.records(evaluation)):
        start, end = at.get(row["origin"]), at.get(row["destination"])
        if start is None or end is None:
            continue
        margin_usd = row["revenue_usd_per_ffe"] - tariff.lifts_usd(demand)
        margin_usd -= relays_usd[demand] / row["carried_ffe"] if row["carried_ffe"] else 0
        box_usd, cash_usd = (
            None if end[name] is None else end[name] - start[name]
            for name in ("box_value_usd", "box_value_cash_usd")
        )
        yield {
            **row,
            "margin_usd_per_ffe": margin_usd,
            "box_usd_per_ffe": box_usd,
            "net_margin_usd_per_ffe": None if box_usd is None else margin_usd + box_usd,
            "net_margin_cash_usd_per_ffe": None if cash_usd is None else margin_usd + cash_usd,
        }


def repositioned_ffe(ports: Iterable[Row]) -> float:
    """The empties of these rows of `boxes`, each counted once however often it changes vessel."""
    return sum(max(port["empty_out_ffe"] - port["empty_in_ffe"], 0) for port in ports)
