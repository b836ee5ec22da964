"""The three figures of a what-if, which set the cost of an event apart from the gain of acting."""

from collections.abc import Iterator
from dataclasses import dataclass

from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.lines import EXPECTED_PROFIT, PROFIT, PROFIT_BEFORE_PENALTY, USD
from lsndp.solver import Evaluation

LABELS = {
    "before": "Before the disruption",
    "repaired": "After it, with only the forced repairs",
    "redesigned": "After the redesign",
}


@dataclass(frozen=True)
class Profits:
    """A network's profit in USD a week, the same before the penalty, and after any delays."""

    profit_usd: float
    profit_before_penalty_usd: float | None
    expected_profit_usd: float | None = None

    @classmethod
    def of(cls, evaluation: Evaluation) -> "Profits":
        expected_usd = evaluation.expected_profit_usd if evaluation.delays else None
        return cls(evaluation.profit_usd, evaluation.profit_before_penalty_usd, expected_usd)

    @property
    def usd(self) -> float:
        """What gains are counted in: the expected profit if delays are on, or else the profit."""
        return self.profit_usd if self.expected_profit_usd is None else self.expected_profit_usd

    @property
    def cash_usd(self) -> float | None:
        """The same before the penalty, if that is known."""
        planned_usd = self.profit_before_penalty_usd
        return None if planned_usd is None else planned_usd + (self.usd - self.profit_usd)


@dataclass(frozen=True)
class Stages:
    """The profits at each stage. ``before`` is None where it is not known."""

    before: Profits | None
    repaired: Profits
    redesigned: Profits

    @classmethod
    def of(
        cls, before: Evaluation | None, repaired: Evaluation, redesigned: Evaluation
    ) -> "Stages":
        return cls(
            Profits.of(before) if before else None, Profits.of(repaired), Profits.of(redesigned)
        )

    @property
    def disruption_cost_usd(self) -> float | None:
        """The profit lost if nothing but the forced repairs is done. A windfall is negative."""
        return None if self.before is None else self.before.usd - self.repaired.usd

    @property
    def gain_usd(self) -> float:
        """What the redesign wins back."""
        return self.redesigned.usd - self.repaired.usd

    @property
    def disruption_cost_cash_usd(self) -> float | None:
        """The part of the disruption's cost which is cash, if that is known."""
        return _cash_gain_usd(self.repaired, self.before) if self.before else None

    @property
    def gain_cash_usd(self) -> float | None:
        """The part of the gain which is cash, if that is known."""
        return _cash_gain_usd(self.repaired, self.redesigned)


def _cash_gain_usd(old: Profits, new: Profits) -> float | None:
    before, after = old.cash_usd, new.cash_usd
    return None if before is None or after is None else after - before


@table(
    "The profit before a disruption, after it with only the forced repairs, and after a redesign.",
    Column("stage", Kind.TEXT, "", "before, repaired or redesigned."),
    PROFIT,
    PROFIT_BEFORE_PENALTY,
    Column("effect_usd", Kind.NUMBER, USD, "The gain since the stage before, after any delays."),
    EXPECTED_PROFIT,
    key=("stage",),
)
def stages(found: Stages) -> Iterator[Row]:
    last_usd = None
    for stage in LABELS:
        if profits := getattr(found, stage):
            effect_usd = None if last_usd is None else profits.usd - last_usd
            yield {"stage": stage, **vars(profits), "effect_usd": effect_usd}
            last_usd = profits.usd
