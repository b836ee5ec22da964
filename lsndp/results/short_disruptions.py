"""The two answers to a short disruption, and their tables. Totals are for all its weeks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.lines import USD
from lsndp.results.tables.common import FFE
from lsndp.solver import Evaluation
from lsndp.solver.rolling import RolledWeek
from lsndp.solver.timetables import CENT_USD

RIDE_OUT, REDESIGN = "ride out", "redesign"


@dataclass(frozen=True)
class Option:
    """The disruption's weeks, and then those that clear the cargo which still waits."""

    usual: Evaluation
    weeks: Sequence[RolledWeek]
    actions: Sequence[str]
    changeover_usd: float = 0.0

    @property
    def cost_cash_usd(self) -> float:
        usual_usd = self.usual.profit_before_penalty_usd
        return sum(usual_usd - week.cash_usd for week in self.weeks) + self.changeover_usd

    @property
    def cost_usd(self) -> float:
        usual_usd = self.usual.costs.penalty_usd
        return self.cost_cash_usd + sum(week.penalty_usd - usual_usd for week in self.weeks)


@dataclass(frozen=True)
class Weighed:
    """Both options for a disruption of so many weeks, and the network of the redesign."""

    weeks: int
    options: Mapping[str, Option]
    redesigned: Evaluation

    @property
    def saving_usd(self) -> float:
        """What the redesign saves over riding it out."""
        return self.options[RIDE_OUT].cost_usd - self.options[REDESIGN].cost_usd

    @property
    def cheaper(self) -> str:
        return REDESIGN if self.saving_usd > CENT_USD else RIDE_OUT


_SCENARIO = Column("scenario", Kind.TEXT, "", "Its name.")
_OPTION = Column("option", Kind.TEXT, "", f"{RIDE_OUT}, or {REDESIGN}.")


@table(
    "The total cost of riding out each short disruption, and of redesigning and changing back.",
    _SCENARIO,
    _OPTION,
    Column("weeks", Kind.INTEGER, "", "How long the disruption lasts."),
    Column("total_cost_usd", Kind.NUMBER, "USD", "The profit lost, against as many usual weeks."),
    Column("total_cost_cash_usd", Kind.NUMBER, "USD", "The part of that which is cash."),
    Column("changeover_usd", Kind.NUMBER, "USD", "The part that is for changing over and back."),
    Column("rolled_ffe", Kind.NUMBER, "FFE", "The cargo that is carried in a later week."),
    Column("lost_ffe", Kind.NUMBER, "FFE", "How much less is carried than in usual weeks."),
    Column("cheaper", Kind.BOOLEAN, "", "Whether it costs less. Riding out wins a tie."),
    key=("scenario", "option"),
)
def options(found: Mapping[str, Weighed]) -> Iterator[Row]:
    for key, weighed, option in _each(found):
        usual_ffe = option.usual.carried_ffe.sum()
        yield key | {
            "weeks": weighed.weeks,
            "total_cost_usd": option.cost_usd,
            "total_cost_cash_usd": option.cost_cash_usd,
            "changeover_usd": option.changeover_usd,
            "rolled_ffe": sum(week.rolled_ffe for week in option.weeks),
            "lost_ffe": sum(usual_ffe - week.carried_ffe for week in option.weeks),
            "cheaper": weighed.cheaper == key["option"],
        }


@table(
    "Each week of each option, and after the disruption those in which rolled cargo is cleared.",
    _SCENARIO,
    _OPTION,
    Column("week", Kind.INTEGER, "", "Numbered from 1."),
    Column("disrupted", Kind.BOOLEAN, "", "Whether the disruption still lasts."),
    Column("profit_usd", Kind.NUMBER, USD, "Rolled cargo gets its penalty back when it sails."),
    Column("profit_before_penalty_usd", Kind.NUMBER, USD, "The same before the penalty."),
    Column("carried_ffe", Kind.NUMBER, FFE, "The cargo that is carried."),
    Column("rolled_ffe", Kind.NUMBER, FFE, "The part of it that has waited."),
    key=("scenario", "option", "week"),
)
def option_weeks(found: Mapping[str, Weighed]) -> Iterator[Row]:
    for key, weighed, option in _each(found):
        for number, week in enumerate(option.weeks, 1):
            yield {
                **key,
                **week._asdict(),
                "week": number,
                "disrupted": number <= weighed.weeks,
                "profit_usd": week.cash_usd - week.penalty_usd,
                "profit_before_penalty_usd": week.cash_usd,
            }


@table(
    "What each option does, in words.",
    _SCENARIO,
    _OPTION,
    Column("action", Kind.TEXT, "", "A sentence for one service."),
    key=("scenario", "option", "action"),
)
def option_actions(found: Mapping[str, Weighed]) -> Iterator[Row]:
    return (key | {"action": text} for key, _, option in _each(found) for text in option.actions)


OF_SHORT_DISRUPTIONS = (options, option_weeks, option_actions)


def _each(found: Mapping[str, Weighed]) -> Iterator[tuple[Row, Weighed, Option]]:
    for scenario, weighed in found.items():
        for name, option in weighed.options.items():
            yield {"scenario": scenario, "option": name}, weighed, option
