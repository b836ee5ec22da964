"""The tables that put one network's scenarios side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lsndp.results import tables
from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.lines import EXPECTED_PROFIT, PROFIT, PROFIT_BEFORE_PENALTY, USD
from lsndp.results.short_disruptions import Weighed
from lsndp.results.stages import Stages
from lsndp.results.tables.common import FFE
from lsndp.solver import Evaluation
from lsndp.solver.changes import count_changes, count_edits
from lsndp.solver.must_carry import left_behind_ffe

_SCENARIO = Column("scenario", Kind.TEXT, "", "Its name. The first is that with no disruption.")
_STAGE = Column("stage", Kind.TEXT, "", "repaired, with only the forced repairs, or redesigned.")


@dataclass(frozen=True)
class Response:
    """A network under a scenario: with only the forced repairs, and after any redesign.

    ``forced`` and ``chosen`` have a sentence for each repair and for each change.
    """

    name: str
    disruption: str
    repaired: Evaluation
    forced: Sequence[str]
    redesigned: Evaluation | None = None
    chosen: Sequence[str] = ()
    weighed: Weighed | None = None


def short_ones(responses: Sequence[Response]) -> dict[str, Weighed]:
    """Those that last so many weeks, by name."""
    return {each.name: each.weighed for each in responses if each.weighed}


@table(
    "What each scenario costs, and what a redesign wins back. Both count any delays.",
    _SCENARIO,
    Column("disruption", Kind.TEXT, "", "What it changes."),
    Column("repairs", Kind.INTEGER, "", "The services that it forces to change."),
    PROFIT,
    PROFIT_BEFORE_PENALTY,
    Column("disruption_cost_usd", Kind.NUMBER, USD, "The first scenario's profit less this one's."),
    Column("changes", Kind.OPTIONAL_INTEGER, "", "Those that the redesign makes."),
    Column("edits", Kind.OPTIONAL_INTEGER, "", "The calls that they add, drop or move."),
    Column("redesigned_profit_usd", Kind.NUMBER, USD, "The profit after the redesign."),
    Column(
        "redesigned_profit_before_penalty_usd", Kind.NUMBER, USD, "The same before the penalty."
    ),
    Column("gain_usd", Kind.NUMBER, USD, "What the redesign adds to the profit."),
    Column("disruption_cost_cash_usd", Kind.NUMBER, USD, "The part of that cost which is cash."),
    Column("gain_cash_usd", Kind.NUMBER, USD, "The part of the gain which is cash."),
    Column(
        "must_carry_left_ffe",
        Kind.NUMBER,
        FFE,
        'The rejected cargo whose rate means "must carry", after any redesign.',
    ),
    EXPECTED_PROFIT,
    replace(
        EXPECTED_PROFIT, name="redesigned_expected_profit_usd", description="The same after it."
    ),
    key=("scenario",),
)
def scenarios(responses: Sequence[Response]) -> Iterator[Row]:
    for each in responses:
        new = each.redesigned
        stages = Stages.of(responses[0].repaired, each.repaired, new or each.repaired)
        yield {
            "scenario": each.name,
            "disruption": each.disruption,
            "repairs": len(each.forced),
            **vars(stages.repaired),
            "disruption_cost_usd": stages.disruption_cost_usd,
            "changes": new and count_changes(each.repaired.network, new.network),
            "edits": new and count_edits(each.repaired.network, new.network),
            **{f"redesigned_{name}": new and usd for name, usd in vars(stages.redesigned).items()},
            "gain_usd": new and stages.gain_usd,
            "disruption_cost_cash_usd": stages.disruption_cost_cash_usd,
            "gain_cash_usd": new and stages.gain_cash_usd,
            "must_carry_left_ffe": sum(left_behind_ffe(new or each.repaired).values()),
        }


@table(
    "The weekly account of each scenario, before and after any redesign. Each cost is positive.",
    _SCENARIO,
    _STAGE,
    *tables.account.columns,
    key=("scenario", "stage"),
)
def accounts(responses: Sequence[Response]) -> Iterator[Row]:
    return (key | row for key, found in _stages(responses) for row in tables.account.rows(found))


@table(
    "The services of each scenario, before and after any redesign.",
    _SCENARIO,
    _STAGE,
    *(column for column in tables.services.columns if column.name != "worth_usd"),
    key=("scenario", "stage", "service"),
)
def services(responses: Sequence[Response]) -> Iterator[Row]:
    return (key | row for key, found in _stages(responses) for row in tables.services.rows(found))


@table(
    "The repairs and the changes of each scenario, in words.",
    _SCENARIO,
    *tables.changes.columns,
    key=("scenario", "change"),
)
def changes(responses: Sequence[Response]) -> Iterator[Row]:
    for each in responses:
        for row in tables.changes.records(each.forced, each.chosen):
            yield {"scenario": each.name, **row}


OF_SCENARIOS = (scenarios, accounts, services, changes)


def _stages(responses: Sequence[Response]) -> Iterator[tuple[Row, Evaluation]]:
    for each in responses:
        for stage, found in (("repaired", each.repaired), ("redesigned", each.redesigned)):
            if found:
                yield {"scenario": each.name, "stage": stage}, found
