"""The exact flow with new cargo on board, as far as it fits."""

from dataclasses import dataclass, replace

import numpy as np

from lsndp.problem import Demands, Flow, Instance
from lsndp.problem.arrays import Floats, Indices
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.must_carry import must_carry
from lsndp.solver.scoring import evaluate_batch

_OUTBID = 100
"""A new FFE is worth this many of the dearest others. It would need as many full legs to lose."""
_KEEP_USD = 0.001
"""What is carried today gains this, so that a tie displaces nothing."""
_ROUNDING_FFE = 1e-9


@dataclass(frozen=True)
class Inserted:
    """A flow whose first demands are the new ones. Its rates are bids, so its revenue is no cash.

    ``displaced_ffe`` is what each of today's demands loses, which is negative where it gains.
    """

    flow: Evaluation
    displaced_ffe: Floats


class Insertion:
    """Forces cargo into today's flow, by a bid just high enough to beat any other but must-carry.

    An enormous bid would swamp the other rates in the linear programme. This one follows the
    instance's own scale, and no result is worked out from it.
    """

    def __init__(self, today: Evaluation) -> None:
        instance, demands = today.instance, today.instance.demands
        is_firm = np.isin(np.arange(len(demands)), must_carry(instance))
        worth_usd = demands.revenue_usd_per_ffe + instance._rejection_usd
        self._bid_usd = _OUTBID * (worth_usd[~is_firm].max(initial=1) + _dearest_move_usd(instance))
        carried = replace(
            demands,
            ffe_per_week=today.carried_ffe.clip(min=0),
            revenue_usd_per_ffe=demands.revenue_usd_per_ffe + _KEEP_USD,
        )
        rejected = replace(demands, ffe_per_week=today.rejected_ffe * ~is_firm)
        both = Demands._joined([carried, rejected])
        kept = np.flatnonzero(both.ffe_per_week > _ROUNDING_FFE)
        self._today, self._others = today, both._rows(kept)
        self._of_today: Indices = kept % max(len(demands), 1)
        self._is_firm = is_firm[self._of_today]

    def of(self, new: Demands) -> Inserted:
        """Where the new rows compete for room, their own rates decide."""
        today, others = self._today, self._others
        bids_usd = self._bid_usd + new.revenue_usd_per_ffe.clip(max=self._bid_usd)
        rates_usd = np.where(self._is_firm, _OUTBID * self._bid_usd, others.revenue_usd_per_ffe)
        demands = Demands._joined(
            [
                replace(new, revenue_usd_per_ffe=bids_usd, rejection_usd_per_ffe=np.nan * bids_usd),
                replace(others, revenue_usd_per_ffe=rates_usd),
            ]
        )
        instance = replace(today.instance, demands=demands, history=None)
        (flow,) = evaluate_batch(instance, [today.network], Flow.EXACT, threads=1)
        carried_ffe = np.bincount(
            self._of_today, flow.carried_ffe[len(new) :], len(today.carried_ffe)
        )
        displaced_ffe = today.carried_ffe - carried_ffe
        # The rounding of the flow, times a rate that means "must carry", would be real money.
        return Inserted(flow, np.where(abs(displaced_ffe) > 1e3 * _ROUNDING_FFE, displaced_ffe, 0))


def _dearest_move_usd(instance: Instance) -> float:
    """The most that a port, a partner and a surplus box can charge an FFE at one step."""
    return (
        max(port.lift_usd_per_ffe + port.transshipment_usd_per_ffe for port in instance.ports)
        + max((partner.slot_usd_per_ffe for partner in instance.partners), default=0)
        + (instance.parameters.imbalance_usd_per_ffe or 0)
    )
