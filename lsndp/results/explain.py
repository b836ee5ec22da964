"""Why cargo is rejected, how long the rest takes, and what each service is worth."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from lsndp.problem import Flow, InputError, perturb
from lsndp.problem.cargo_rules import rules_in_use
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.profits import profits_without_each_usd
from lsndp.solver.scoring import accounts

NEGLIGIBLE_FFE = 1e-6
"""Less rejected cargo than this is the rounding of the linear programme."""
_BATCH = 16


class Rejection(StrEnum):
    """Why cargo is rejected: see `rejections`."""

    NOT_SERVED = "port not served"
    NO_CONNECTION = "no connection"
    CABOTAGE = "cabotage"
    TOO_MANY_TRANSSHIPMENTS = "too many transshipments"
    TOO_SLOW = "too slow"
    UNPROFITABLE = "unprofitable"
    NO_PLUG = "no plug"
    NO_CRANE_TIME = "no crane time"
    NO_ROOM = "no room"


class Worth(NamedTuple):
    """The weekly profit lost without a service, and the part of it that is cash, if known."""

    usd: float
    cash_usd: float | None


@dataclass(frozen=True)
class Spread:
    """A network's weekly profit over sampled demand."""

    samples: int
    level: float
    mean_usd: float
    p5_usd: float
    p95_usd: float


def in_use(evaluation: Evaluation) -> set[str]:
    """The optional rules that bear on a result, by the names of their columns and parameters."""
    used = set(rules_in_use(evaluation.instance, evaluation.network)) - {"partners"}
    used |= {"customer"} & set(evaluation.instance.demands._columns())
    used |= {"partners"} if evaluation.network.partners else set()
    used |= {"delay_chance"} if evaluation.instance._has_delays else set()
    has_stays = any(taken.partner.stays for taken in evaluation.partners)
    return used | ({"stays"} if has_stays or "moves_per_hour" in used else set())


def rejections(evaluation: Evaluation) -> dict[int, tuple[Rejection, float | None]]:
    """Each demand that the exact flow does not carry in full: why, and its least transit hours.

    Cargo with no path that it may take is held back by cabotage, by its limit on transshipments, or
    else by its transit limit. Cargo is unprofitable if its lifts, its cheapest allowed path and the
    box that it moves cost at least its revenue and the penalty that carrying it would save. Any
    other lacks plugs, crane time or room: whichever has the highest price on its best path.
    """
    assert evaluation.flow is Flow.EXACT
    rejected = np.flatnonzero(evaluation.rejected_ffe > NEGLIGIBLE_FFE).tolist()
    found = evaluation._diagnoses if rejected else []
    return {demand: (Rejection(found[demand][0]), found[demand][1]) for demand in rejected}


def worth_usd(evaluation: Evaluation, threads: int | None = None) -> list[Worth]:
    """Per service, and then per partner's service, the expected profit lost without it.

    Cargo is rerouted, and its vessels are not reused. Required calls are waived, since the rest of
    the network may not make them.
    """
    instance = evaluation.instance._without_required_calls()
    without_usd = profits_without_each_usd(instance, evaluation.network, threads)
    return [
        Worth(evaluation.expected_profit_usd - usd, evaluation._expected_cash_usd - cash_usd)
        for usd, cash_usd in without_usd
    ]


def spread(evaluation: Evaluation, samples: int, level: float, seed: int) -> Spread:
    """Score the network, by the same flow, on demands whose quantities are perturbed."""
    if samples < 1:
        raise InputError(f"samples must be 1 or more, not {samples}")
    rng, profits = np.random.default_rng(seed), list[float]()
    while count := min(_BATCH, samples - len(profits)):
        drawn = [perturb(evaluation.instance, level, rng) for _ in range(count)]
        routed = accounts(drawn, [evaluation.network] * count, evaluation.flow, None)
        profits += [account.expected_profit_usd() for account in routed]
    return Spread(
        samples, level, float(np.mean(profits)), *np.percentile(profits, [5, 95]).tolist()
    )
