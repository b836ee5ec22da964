"""Why cargo is rejected, how long the rest takes, and what each service is worth."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from lsndp.problem import Flow, InputError, Network, perturb
from lsndp.problem.arrays import Floats
from lsndp.solver.evaluation import CargoPath, Evaluation
from lsndp.solver.scoring import accounts, evaluate_batch

NEGLIGIBLE_FFE = 1e-6
"""Less rejected cargo than this is the rounding of the linear programme."""
TRANSSHIPMENT_HOURS = 48.0
_BATCH = 16


class Rejection(StrEnum):
    """The first of these that holds is the reason."""

    NOT_SERVED = "port not served"
    NO_CONNECTION = "no connection"
    UNPROFITABLE = "unprofitable"
    NO_ROOM = "no room"


@dataclass(frozen=True)
class Spread:
    """A network's weekly profit over sampled demand."""

    samples: int
    level: float
    mean_usd: float
    p5_usd: float
    p95_usd: float


def rejections(evaluation: Evaluation) -> dict[int, Rejection]:
    """The reason for each demand, by position, that the exact flow does not carry in full.

    Cargo is unprofitable if its lifts and its cheapest transshipments cost at least its revenue
    and the penalty that carrying it would save. Any other would be carried if there were room.
    """
    assert evaluation.flow is Flow.EXACT
    instance, demands = evaluation.instance, evaluation.instance.demands
    relay_usd = _relay_usd(evaluation)
    served = np.isfinite(relay_usd.diagonal())
    lift_usd = np.array([port.lift_usd_per_ffe for port in instance.ports])
    reasons = {}
    for demand in np.flatnonzero(evaluation.rejected_ffe > NEGLIGIBLE_FFE).tolist():
        a, b = demands.origin[demand], demands.destination[demand]
        gain_usd = demands.revenue_usd_per_ffe[demand] + instance.tariff.rejection_usd_per_ffe
        if not (served[a] and served[b]):
            reasons[demand] = Rejection.NOT_SERVED
        elif np.isinf(relay_usd[a, b]):
            reasons[demand] = Rejection.NO_CONNECTION
        elif gain_usd <= lift_usd[a] + lift_usd[b] + relay_usd[a, b]:
            reasons[demand] = Rejection.UNPROFITABLE
        else:
            reasons[demand] = Rejection.NO_ROOM
    return reasons


def transit_days(evaluation: Evaluation, path: CargoPath) -> float:
    """Sailing, each call that the cargo stays on board for, and 48 hours a transshipment."""
    hours = TRANSSHIPMENT_HOURS * (len(path.rides) - 1)
    for ride in path.rides:
        service = evaluation.services[ride.service]
        calls = len(service.legs)
        legs = range(
            ride.board_call, ride.board_call + (ride.alight_call - ride.board_call) % calls
        )
        hours += sum(service.legs[leg % calls].distance_nm for leg in legs) / service.speed_knots
        hours += (len(legs) - 1) * evaluation.instance.tariff.call_hours
    return hours / 24


def worth_usd(evaluation: Evaluation, threads: int | None = None) -> list[float]:
    """Per service, the profit lost without it. Cargo is rerouted; its vessels are not reused."""
    services = evaluation.network.services
    without = [Network(services[:at] + services[at + 1 :]) for at in range(len(services))]
    rest = evaluate_batch(evaluation.instance, without, Flow.EXACT, threads)
    return [evaluation.profit_usd - each.profit_usd for each in rest]


def spread(evaluation: Evaluation, samples: int, level: float, seed: int) -> Spread:
    """Score the network, by the same flow, on demands whose quantities are perturbed."""
    if samples < 1:
        raise InputError(f"samples must be 1 or more, not {samples}")
    rng, profits = np.random.default_rng(seed), list[float]()
    while count := min(_BATCH, samples - len(profits)):
        drawn = [perturb(evaluation.instance, level, rng) for _ in range(count)]
        routed = accounts(drawn, [evaluation.network] * count, evaluation.flow, None)
        profits += [account.profit_usd() for account in routed]
    return Spread(
        samples, level, float(np.mean(profits)), *np.percentile(profits, [5, 95]).tolist()
    )


def _relay_usd(evaluation: Evaluation) -> Floats:
    """The least cost of transshipment between each two ports; infinite if there is no path."""
    instance = evaluation.instance
    usd = np.full((len(instance.ports),) * 2, np.inf)
    for service in evaluation.network.services:
        calls = [instance.port_index[code] for code in service.calls]
        usd[np.ix_(calls, calls)] = 0
    for hub in np.flatnonzero(np.isfinite(usd.diagonal())):
        through = usd[:, hub, None] + instance.ports[hub].transshipment_usd_per_ffe + usd[hub]
        np.minimum(usd, through, out=usd)
    return usd
