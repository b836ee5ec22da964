"""The results that hold an instance or an evaluation, each holding the public one."""

from dataclasses import dataclass, fields
from typing import Any, Self

from lsndp.api.evaluation import Evaluation
from lsndp.api.instance import Instance
from lsndp.forecasting import forecast
from lsndp.planning import design, propose
from lsndp.results import comparison


@dataclass(frozen=True, repr=False)
class Design(design.Design):
    __doc__ = design.Design.__doc__

    evaluation: Evaluation

    @classmethod
    def _of(cls, plain: design.Design) -> Self:
        return cls(**_values(plain, evaluation=Evaluation._of(plain.evaluation)))


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(comparison.Comparison):
    __doc__ = comparison.Comparison.__doc__

    before: Evaluation
    after: Evaluation

    @classmethod
    def _of(cls, plain: comparison.Comparison) -> Self:
        before, after = Evaluation._of(plain.before), Evaluation._of(plain.after)
        return cls(**_values(plain, before=before, after=after))


@dataclass(frozen=True, repr=False)
class Proposal(propose.Proposal):
    __doc__ = propose.Proposal.__doc__

    comparison: Comparison

    @classmethod
    def _of(cls, plain: propose.Proposal) -> Self:
        return cls(**_values(plain, comparison=Comparison._of(plain.comparison)))

    @property
    def evaluation(self) -> Evaluation:
        """The network to sail, with its cargo and its account on the forecast's levels."""
        return self.comparison.after


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(forecast.Forecast):
    __doc__ = forecast.Forecast.__doc__

    instance: Instance

    @classmethod
    def _of(cls, plain: forecast.Forecast) -> Self:
        return cls(**_values(plain, instance=Instance._of(plain.instance)))


def _values(plain: Any, **changed: object) -> dict[str, Any]:
    return {each.name: getattr(plain, each.name) for each in fields(plain)} | changed
