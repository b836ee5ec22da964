"""An evaluation as the rows of its tables. Services, calls, demands and paths count from 1."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby, zip_longest
from typing import Any

from lsndp.results import explain
from lsndp.solver import Evaluation

_Rows = Iterator[dict[str, Any]]


def account(evaluation: Evaluation) -> dict[str, float]:
    figures = {
        **asdict(evaluation.costs),
        "profit_usd": evaluation.profit_usd,
        "carried_ffe": evaluation.carried_ffe.sum(),
        "rejected_ffe": evaluation.rejected_ffe.sum(),
        "late_share": explain.late_share(evaluation),
    }
    return {name: float(value) for name, value in figures.items()}


def ports(evaluation: Evaluation) -> _Rows:
    for port in evaluation.instance.ports:
        place = {name: getattr(port, name) for name in ("name", "region", "longitude", "latitude")}
        yield {"port": port.code, **place}


def changes(forced: Sequence[str], chosen: Sequence[str]) -> _Rows:
    for number, description in enumerate([*forced, *chosen], 1):
        yield {"change": number, "forced": number <= len(forced), "description": description}


def services(evaluation: Evaluation, worth_usd: Sequence[float]) -> _Rows:
    for number, (service, usd) in enumerate(zip_longest(evaluation.services, worth_usd), 1):
        figures = {name: value for name, value in vars(service).items() if name != "legs"}
        yield {"service": number, **figures, "worth_usd": usd}


def calls(evaluation: Evaluation) -> _Rows:
    for number, service in enumerate(evaluation.services, 1):
        for call, leg in enumerate(service.legs, 1):
            yield {
                "service": number,
                "call": call,
                "port": leg.origin,
                "next_port": leg.destination,
                "via": leg.via.value,
                "distance_nm": leg.distance_nm,
                "load_ffe": leg.load_ffe,
                "shadow_price_usd": leg.shadow_price_usd,
            }


def demands(evaluation: Evaluation) -> _Rows:
    ports, demands = evaluation.instance.ports, evaluation.instance.demands
    rejected, reasons = evaluation.rejected_ffe, explain.rejections(evaluation)
    for index, limit_days in enumerate(demands.transit_days.tolist()):
        yield {
            "demand": index + 1,
            "origin": ports[demands.origin[index]].code,
            "destination": ports[demands.destination[index]].code,
            "offered_ffe": float(demands.ffe_per_week[index]),
            "revenue_usd_per_ffe": float(demands.revenue_usd_per_ffe[index]),
            "carried_ffe": float(evaluation.carried_ffe[index]),
            "rejected_ffe": float(rejected[index]),
            "transit_limit_days": None if math.isnan(limit_days) else limit_days,
            "rejection_reason": reasons.get(index),
        }


def paths(evaluation: Evaluation) -> _Rows:
    network = evaluation.network.services
    for demand, own in groupby(evaluation.paths, key=lambda path: path.demand):
        for number, path in enumerate(own, 1):
            rides = path.rides
            yield {
                "demand": demand + 1,
                "path": number,
                "ffe": path.ffe,
                "transit_days": explain.transit_days(evaluation, path),
                "services": [ride.service + 1 for ride in rides],
                "board_calls": [ride.board_call + 1 for ride in rides],
                "alight_calls": [ride.alight_call + 1 for ride in rides],
                "transshipment_ports": [network[r.service].calls[r.board_call] for r in rides[1:]],
            }
