"""Cargo whose rate is so enormous that it means "must carry"."""

from dataclasses import replace

from lsndp import _core
from lsndp.problem import Instance
from lsndp.solver.bridge import core_problem
from lsndp.solver.evaluation import Evaluation

_ROUNDING_FFE = 1e-6
_SPARE_SHARE = 0.25
"""Of the smallest vessel. So much cargo that must be carried pays for a vessel of its own."""


def must_carry(instance: Instance) -> list[int]:
    """The positions of those demands."""
    return _core.must_carry(core_problem(instance))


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
    ffe[left] += _SPARE_SHARE * min(vessel.capacity_ffe for vessel in instance.fleet)
    return replace(instance, demands=replace(instance.demands, ffe_per_week=ffe))
