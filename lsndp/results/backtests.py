"""The tables and the plot of a backtest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

import numpy as np

from lsndp.problem import Network
from lsndp.results.columns import Column, Kind, Row, grouped, table
from lsndp.results.lines import USD

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_TICKS = 8


class WeeklyPolicy(StrEnum):
    """How each week's network is chosen."""

    NEVER = "never"
    LATEST = "latest"
    TESTED = "tested"


LABELS = {
    WeeklyPolicy.NEVER: "Never change",
    WeeklyPolicy.LATEST: "Follow the latest feed",
    WeeklyPolicy.TESTED: "Forecast and test",
}
_POLICY = Column("policy", Kind.TEXT, "", "never, latest or tested.")


@dataclass(frozen=True)
class DecidedWeek:
    """One policy's network in one week. The other fields are the columns of `weeks`."""

    week: str
    policy: WeeklyPolicy
    profit_usd: float
    cash_usd: float
    changes: int
    edits: int
    promised_usd: float
    promised_low_usd: float | None
    promised_high_usd: float | None
    earned_usd: float
    network: Network


@table(
    "What each policy earned in each week.",
    Column("week", Kind.TEXT, "", "The ISO week that is scored."),
    _POLICY,
    Column("profit_usd", Kind.NUMBER, USD, "What it earned by the exact flow, after any delays."),
    Column("cash_usd", Kind.NUMBER, USD, "The same before the rejection penalty."),
    Column("changes", Kind.INTEGER, "", "Those made just before the week."),
    Column("edits", Kind.INTEGER, "", "The calls that they added, dropped or moved."),
    Column("promised_usd", Kind.NUMBER, USD, "The gain that was claimed for them."),
    Column("promised_low_usd", Kind.NUMBER, USD, "The low end of its interval, if it was tested."),
    Column("promised_high_usd", Kind.NUMBER, USD, "The high end."),
    Column("earned_usd", Kind.NUMBER, USD, "What they earned in this week."),
    key=("week", "policy"),
)
def weeks(decided: Sequence[DecidedWeek]) -> Iterator[Row]:
    return map(vars, decided)


@table(
    "What each policy earned over all the weeks.",
    _POLICY,
    Column("profit_usd", Kind.NUMBER, USD, "The mean."),
    Column("gain_usd", Kind.NUMBER, USD, "That less the mean of never changing."),
    Column("gain_cash_usd", Kind.NUMBER, USD, "The part of the gain which is cash."),
    Column("gain_error_usd", Kind.NUMBER, USD, "The gain's standard error over the weeks."),
    Column("weeks_with_changes", Kind.INTEGER, "", "The weeks before which the network changed."),
    Column("promised_usd", Kind.NUMBER, USD, "The gains that were claimed, summed."),
    Column("earned_usd", Kind.NUMBER, USD, "What the changes earned in their first weeks, summed."),
    key=("policy",),
)
def policies(decided: Sequence[DecidedWeek]) -> Iterator[Row]:
    by_policy = grouped(weeks.rows(decided), "policy")
    for policy, own in by_policy.items():
        gains_usd = _gains_usd(by_policy, policy, "profit_usd")
        error_usd = gains_usd.std(ddof=1) / len(own) ** 0.5 if len(own) > 1 else None
        yield {
            "policy": policy,
            "profit_usd": np.mean([week["profit_usd"] for week in own]),
            "gain_usd": gains_usd.mean(),
            "gain_cash_usd": _gains_usd(by_policy, policy, "cash_usd").mean(),
            "gain_error_usd": error_usd,
            "weeks_with_changes": sum(week["changes"] > 0 for week in own),
            **{name: sum(week[name] for week in own) for name in ("promised_usd", "earned_usd")},
        }


def plot(decided: Sequence[DecidedWeek], ax: "Axes | None") -> "Axes":
    """Each policy's gain over never changing, added up, with a dot in each week of a change."""
    if ax is None:
        from matplotlib.pyplot import subplots

        _, ax = subplots(layout="constrained")
    by_policy = grouped(weeks.rows(decided), "policy")
    for (policy, own), colour in zip(
        by_policy.items(), ("grey", "#d9822b", "#1f6fb2"), strict=True
    ):
        changed = [at for at, week in enumerate(own) if week["changes"]]
        millions = _gains_usd(by_policy, policy, "profit_usd").cumsum() / 1e6
        ax.plot(millions, "o-", markevery=changed, color=colour, label=LABELS[policy])
    ticks = range(0, len(own), -(-len(own) // _MOST_TICKS))
    ax.set_xticks(ticks, [own[at]["week"] for at in ticks])
    ax.set_ylabel("Earned over never changing, million USD so far")
    ax.legend(title="A dot is a week with changes", frameon=False)
    return ax


def _gains_usd(by_policy: dict[str, list[Row]], policy: str, column: str) -> np.ndarray:
    own, never = (
        [week[column] for week in by_policy[each]] for each in (policy, WeeklyPolicy.NEVER)
    )
    return np.subtract(own, never)
