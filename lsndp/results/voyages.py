"""The tables that a carrier publishes of its network: pro formas, and transit times."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

import numpy as np

from lsndp.problem import Demands, Rules
from lsndp.problem.week import DAY_HOURS, hour_text
from lsndp.results import tables
from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.sailings import called_ports, sailings
from lsndp.results.tables.common import DESTINATION, ORIGIN, SERVICE_NAME
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.scoring import quickest_hours

_OPTIONAL = ("stay_hours", "empty_ffe", "reefer_ffe", "moves_ffe")


@table(
    "The round trip of each service, with a row for each call and a last one for the return. "
    "Miles, hours, speed and load are those of the leg that leaves the call.",
    Column("service", Kind.INTEGER, "", "The service, numbered from 1."),
    Column("port", Kind.TEXT, "", "The code of the port."),
    Column("port_name", Kind.TEXT, "", "Its name."),
    Column("arrival", Kind.TEXT, "UTC", "The weekday and time. Only the scheduled rules give it."),
    Column("departure", Kind.TEXT, "UTC", "The same for the departure."),
    Column("arrival_days", Kind.NUMBER, "days", "From the arrival at the first call."),
    Column("departure_days", Kind.NUMBER, "days", "From the same arrival."),
    *(each for each in tables.legs.columns if each.name in ("via", "distance_nm", "hours")),
    Column("speed_knots", Kind.NUMBER, "knots", "The speed on this leg."),
    Column("load_ffe", Kind.NUMBER, "FFE", "The boxes on board, laden and empty."),
    Column("utilisation", Kind.NUMBER, "0 to 1", "The load as a share of what the leg offers."),
    SERVICE_NAME,
    *(each for each in tables.legs.columns if each.name in _OPTIONAL),
    key=("service", "arrival_days"),
)
def pro_formas(evaluation: Evaluation) -> Iterator[Row]:
    instance = evaluation.instance
    names = {port.code: port.name for port in instance.ports}

    def moment(event: str, hour: float, first_hour: float) -> Row:
        return {
            event: hour_text(hour) if instance.rules is Rules.SCHEDULED else None,
            f"{event}_days": (hour - first_hour) / DAY_HOURS,
        }

    blank = dict.fromkeys(column.name for column in pro_formas.columns)
    for number, (stated, legs) in enumerate(sailings(evaluation), 1):
        home, name = legs[0], stated.name
        arrival_hour = first_hour = home.departure_hour - home.stay_hours
        for leg in (*legs, None):
            port = leg.origin if leg else home.origin
            row = blank | {
                "service": number,
                "service_name": name,
                "port": port,
                "port_name": names[port],
            }
            row |= moment("arrival", arrival_hour, first_hour)
            if leg:
                row |= vars(leg) | moment("departure", leg.departure_hour, first_hour)
                row["utilisation"] = leg.load_ffe / leg.capacity_ffe
                row |= {"reefer_ffe": leg.plugs.ffe, "moves_ffe": leg.moves.ffe}
                arrival_hour = leg.arrival_hour
            yield row


@table(
    "The time from departure to arrival between each two ports that the network calls at.",
    ORIGIN,
    DESTINATION,
    Column(
        "quickest_days",
        Kind.NUMBER,
        "days",
        "By the quickest path that the rules allow, whether or not it has room.",
    ),
    Column("cargo_days", Kind.NUMBER, "days", "The mean over the FFE that are carried, if any."),
    key=("origin", "destination"),
)
def transits(evaluation: Evaluation) -> Iterator[Row]:
    instance, network = evaluation.instance, evaluation.network
    pairs = list(permutations(called_ports(evaluation), 2))
    if not pairs:
        return
    origins, destinations = np.array([[instance.port_index[c] for c in pair] for pair in pairs]).T
    ones = np.ones(len(pairs))
    every_pair = Demands(origins, destinations, ones, ones, np.nan * ones)
    quickest = quickest_hours(replace(instance, demands=every_pair), network)
    ffe: Counter[tuple[str, str]] = Counter()
    ffe_days: Counter[tuple[str, str]] = Counter()
    for path in tables.paths.records(evaluation):
        ffe[path["origin"], path["destination"]] += path["ffe"]
        ffe_days[path["origin"], path["destination"]] += path["ffe"] * path["transit_days"]
    for pair, hours in zip(pairs, quickest, strict=True):
        yield {
            "origin": pair[0],
            "destination": pair[1],
            "quickest_days": None if hours is None else hours / DAY_HOURS,
            "cargo_days": ffe_days[pair] / ffe[pair] if ffe[pair] else None,
        }
