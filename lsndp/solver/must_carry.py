"""Cargo whose rate is so enormous that it means "must carry"."""

from dataclasses import replace

from lsndp import _core
from lsndp.problem import Instance
from lsndp.solver.bridge import core_problem
from lsndp.solver.evaluation import Evaluation

_ROUNDING_FFE = 1e-6
_SMALLEST_SHARE, _LOAD_SHARE = 0.25, 0.1
"""A remainder grows by a part of the smallest vessel, or if more by a part of a vessel's load."""


def must_carry(instance: Instance) -> list[int]:
    """The positions of those demands."""
    return _core.must_carry(core_problem(instance))


def token_revenue_usd(evaluation: Evaluation) -> float:
    """What they pay. A margin that was a share of these token rates would hide every real gain."""
    rates = evaluation.instance.demands.revenue_usd_per_ffe
    carried = evaluation.carried_ffe
    return float(sum(carried[at] * rates[at] for at in must_carry(evaluation.instance)))


def left_behind_ffe(evaluation: Evaluation) -> dict[int, float]:
    """What is rejected of each of them that is not carried whole, by its position."""
    rejected = evaluation.rejected_ffe.tolist()
    return {
        at: rejected[at] for at in must_carry(evaluation.instance) if rejected[at] > _ROUNDING_FFE
    }


def left_behind(evaluation: Evaluation) -> list[str]:
    """A sentence for each of them."""
    ports, demands = evaluation.instance.ports, evaluation.instance.demands
    return [
        f"Demand {at + 1}, from {ports[demands.origin[at]].name} to "
        f"{ports[demands.destination[at]].name}, has a rate that means it must be carried, but "
        f"{ffe:,.6g} of its {demands.ffe_per_week[at]:,.6g} FFE are left behind."
        for at, ffe in left_behind_ffe(evaluation).items()
    ]


def with_larger_remainders(evaluation: Evaluation) -> Instance:
    """The instance with more of the cargo that is left behind, for a search to estimate on.

    A few FFE too many for their vessels are within the error of the search's estimate.
    """
    instance, ffe = evaluation.instance, evaluation.instance.demands.ffe_per_week.copy()
    if not (left := list(left_behind_ffe(evaluation))):
        return instance
    capacities = [vessel.capacity_ffe for vessel in instance.fleet]
    loads_ffe = ffe[left].clip(max=max(capacities))
    ffe[left] += (_LOAD_SHARE * loads_ffe).clip(min=_SMALLEST_SHARE * min(capacities))
    return replace(instance, demands=replace(instance.demands, ffe_per_week=ffe))
