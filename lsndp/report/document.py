"""An evaluation as plain JSON values. Services, calls and demands are numbered from 1."""

from dataclasses import asdict
from typing import Any

from lsndp.problem import Flow
from lsndp.results import explain
from lsndp.solver.evaluation import CargoPath, Evaluation, SailedService


def as_json(evaluation: Evaluation, *, paths: bool = False) -> dict[str, Any]:
    """Return the account, services, fleet and rejected cargo, and with ``paths`` every path."""
    instance = evaluation.instance
    reasons = explain.rejections(evaluation) if evaluation.flow is Flow.EXACT else {}
    document = {
        "instance": instance.name,
        "rules": instance.rules.value,
        "case": instance.case.value,
        "flow": evaluation.flow.value,
        "profit_usd": float(evaluation.profit_usd),
        "costs": {line: float(usd) for line, usd in asdict(evaluation.costs).items()},
        "demand_ffe": float(instance.demands.ffe_per_week.sum()),
        "carried_ffe": float(evaluation.carried_ffe.sum()),
        "rejected_ffe": float(evaluation.rejected_ffe.sum()),
        "late_share": explain.late_share(evaluation),
        "services": [_service(n, service) for n, service in enumerate(evaluation.services, 1)],
        "fleet": [asdict(use) for use in evaluation.fleet],
        "rejected": [
            _demand(evaluation, demand) | {"ffe": ffe, "reason": reasons.get(demand)}
            for demand, ffe in enumerate(evaluation.rejected_ffe.tolist())
            if ffe > explain.NEGLIGIBLE_FFE
        ],
    }
    if paths:
        document["paths"] = [_path(evaluation, path) for path in evaluation.paths]
    return document


def _service(number: int, service: SailedService) -> dict[str, Any]:
    return {
        "service": number,
        "calls": [leg.origin for leg in service.legs],
        **vars(service),
        "legs": [vars(leg) | {"via": leg.via.value} for leg in service.legs],
    }


def _demand(evaluation: Evaluation, demand: int) -> dict[str, Any]:
    ports, demands = evaluation.instance.ports, evaluation.instance.demands
    return {
        "demand": demand + 1,
        "origin": ports[demands.origin[demand]].code,
        "destination": ports[demands.destination[demand]].code,
    }


def _path(evaluation: Evaluation, path: CargoPath) -> dict[str, Any]:
    services = evaluation.network.services
    rides = [
        {
            "service": ride.service + 1,
            "board_call": ride.board_call + 1,
            "alight_call": ride.alight_call + 1,
            "board_port": services[ride.service].calls[ride.board_call],
            "alight_port": services[ride.service].calls[ride.alight_call],
        }
        for ride in path.rides
    ]
    days = explain.transit_days(evaluation, path)
    return _demand(evaluation, path.demand) | {
        "ffe": path.ffe,
        "transit_days": days,
        "rides": rides,
    }
