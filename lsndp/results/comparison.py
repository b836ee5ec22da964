"""Two evaluations side by side."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from lsndp.problem import InputError, markup
from lsndp.results import tables
from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.explain import NEGLIGIBLE_FFE
from lsndp.results.sentences import changes
from lsndp.results.tables import FFE, USD
from lsndp.results.wording import title
from lsndp.solver import Evaluation, violations
from lsndp.solver.changes import count_changes

if TYPE_CHECKING:
    from pandas import DataFrame

_LANES_SHOWN = 5


class _Design(Protocol):
    @property
    def evaluation(self) -> Evaluation: ...


@table(
    "Each line of the two accounts, and last the profit.",
    Column("line", Kind.TEXT, "", "The name of a column of the account."),
    Column("before_usd", Kind.NUMBER, USD, "The first amount. A cost is positive."),
    Column("after_usd", Kind.NUMBER, USD, "The second amount."),
    Column("effect_usd", Kind.NUMBER, USD, "What the difference adds to the profit."),
    key=("line",),
)
def effects(before: Evaluation, after: Evaluation) -> Iterator[Row]:
    (old,), (new,) = tables.account.rows(before), tables.account.rows(after)
    for line in (*tables.LINES, tables.PROFIT):
        a, b = old[line.name], new[line.name]
        effect_usd = b - a if line.sign > 0 else a - b
        yield {"line": line.name, "before_usd": a, "after_usd": b, "effect_usd": effect_usd}


@table(
    "Each pair of ports between which more or less is carried, from most won to most lost.",
    tables.ORIGIN,
    tables.DESTINATION,
    Column("offered_before_ffe", Kind.NUMBER, FFE, "The cargo offered to the first network."),
    Column("offered_after_ffe", Kind.NUMBER, FFE, "The cargo offered to the second."),
    Column("carried_before_ffe", Kind.NUMBER, FFE, "The cargo that the first carries."),
    Column("carried_after_ffe", Kind.NUMBER, FFE, "The cargo that the second carries."),
    Column("gain_ffe", Kind.NUMBER, FFE, "Positive for cargo won, negative for cargo lost."),
    key=("origin", "destination"),
)
def lanes(before: Evaluation, after: Evaluation) -> list[Row]:
    # Two instances need not list the same demands, or the same ports, in the same order.
    totals: dict[tuple[str, str], Row] = {}
    zeros = dict.fromkeys((column.name for column in lanes.columns), 0.0)
    for side, evaluation in (("before", before), ("after", after)):
        for demand in tables.cargo.rows(evaluation):
            a, b = demand["origin"], demand["destination"]
            lane = totals.setdefault((a, b), {**zeros, "origin": a, "destination": b})
            lane[f"offered_{side}_ffe"] += demand["offered_ffe"]
            lane[f"carried_{side}_ffe"] += demand["carried_ffe"]
            lane["gain_ffe"] = lane["carried_after_ffe"] - lane["carried_before_ffe"]
    moved = (lane for lane in totals.values() if abs(lane["gain_ffe"]) > NEGLIGIBLE_FFE)
    return sorted(moved, key=lambda lane: -lane["gain_ffe"])


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """How one evaluation differs from another. Get it from `compare`.

    Each access to a table builds a new DataFrame. A comparison can be pickled.

    Attributes
    ----------
    before, after
        The two evaluations, each on its own instance.
    """

    before: Evaluation
    after: Evaluation

    @property
    def gain_usd(self) -> float:
        """The profit after less the profit before, in USD per week."""
        return self.after.profit_usd - self.before.profit_usd

    @property
    def change_count(self) -> int:
        """The services opened, closed or altered, counted as ``max_changes`` counts them.

        That is the larger of the number that are new and the number that are gone, so closing one
        service and opening another is one change.
        """
        return count_changes(self.before.network, self.after.network)

    @property
    def account(self) -> "DataFrame":
        """The two accounts side by side, in USD per week.

        The index, ``line``, has the names of the lines in `ResultTables.account`, ending with
        ``profit_usd``. In ``before_usd`` and ``after_usd`` a cost is positive. ``effect_usd`` is
        what the difference adds to the profit, so the effects of the other lines add up to that of
        the last, which is `gain_usd`.
        """
        return effects.frame(self.before, self.after).set_index("line")

    @property
    def changes(self) -> "DataFrame":
        """A sentence for each service that is altered, closed or opened.

        The columns are those of the view ``design_changes``: ``change``, ``forced`` and
        ``description``. ``forced`` is false if the first network could still be sailed on the
        second instance. Otherwise it is missing, since two networks do not show which of their
        differences were repairs.
        """
        if violations(self.after.instance, self.before.network):
            return tables.changes.frame(either=self._sentences())
        return tables.changes.frame(chosen=self._sentences())

    @property
    def cargo(self) -> "DataFrame":
        """The cargo won and lost, in FFE per week.

        There is a row for each ``origin`` and ``destination`` between which more or less is
        carried, with all the demands between them added up. ``gain_ffe`` is ``carried_after_ffe``
        less ``carried_before_ffe``, and the rows run from most won to most lost.
        ``offered_before_ffe`` and ``offered_after_ffe`` show whether the demand itself changed.
        """
        return lanes.frame(self.before, self.after)

    def _sentences(self) -> list[str]:
        return changes(self.after.instance, self.before.network, self.after.network)

    def __repr__(self) -> str:
        count = markup.counted(self.change_count, "change")
        return f"<Comparison: {self.gain_usd:+z,.0f} USD a week, {count}>"

    def _repr_html_(self) -> str:
        moved, sentences = lanes.rows(self.before, self.after), self._sentences()
        won = [lane for lane in moved if lane["gain_ffe"] > 0]
        lost = [lane for lane in moved if lane["gain_ffe"] < 0]
        won_ffe, lost_ffe = (abs(sum(lane["gain_ffe"] for lane in own)) for own in (won, lost))
        largest = [
            (lane["origin"], lane["destination"], f"{lane['gain_ffe']:+,.1f}")
            for lane in won[:_LANES_SHOWN] + lost[-_LANES_SHOWN:]
        ]
        return markup.block(
            markup.paragraph(
                f"{self.gain_usd:+z,.0f} USD a week.",
                f"From {title(self.before)}. To {title(self.after)}.",
            ),
            markup.grid(EFFECTS_HEADER, effects_shown(self.before, self.after), "<>>>"),
            markup.grid(EFFECTS_HEADER, measures_shown(self.before, self.after), "<>>>"),
            markup.folded(
                markup.counted(self.change_count, "change"),
                markup.grid(("Change",), [(sentence,) for sentence in sentences], "<"),
                shown=len(sentences) <= 10,
            ),
            markup.folded(
                f"{won_ffe:,.0f} FFE won and {lost_ffe:,.0f} lost",
                markup.grid(("From", "To", "Largest gains and losses, FFE"), largest, "<<>"),
                shown=False,
            ),
        )


EFFECTS_HEADER = ("", "Before", "After", "Effect")


def effects_shown(before: Evaluation, after: Evaluation) -> list[tuple[str, str, str, str]]:
    """The two accounts as text under `EFFECTS_HEADER`, with costs negative."""
    accounts = (*tables.account.rows(before), *tables.account.rows(after))
    return [_shown(label, *amounts) for label, amounts in tables.statement(*accounts)]


def measures_shown(before: Evaluation, after: Evaluation) -> list[tuple[str, str, str, str]]:
    """What is not money, as text under `EFFECTS_HEADER`. A row of zeros is left out."""
    accounts = (*tables.account.rows(before), *tables.account.rows(after))
    measures = {
        "Carried, FFE": [row["carried_ffe"] for row in accounts],
        "Late, FFE": [row["carried_ffe"] * row["late_share"] for row in accounts],
        "CO2, tonnes": [row["co2_tonnes"] for row in accounts],
    }
    return [_shown(label, *values) for label, values in measures.items() if any(values)]


def _shown(label: str, old: float, new: float) -> tuple[str, str, str, str]:
    return label, f"{old:z,.0f}", f"{new:z,.0f}", f"{new - old:+z,.0f}"


def compare(before: Evaluation | _Design, after: Evaluation | _Design) -> Comparison:
    """Compare two results: their profits, accounts, services and cargo.

    Nothing is scored again. Each result keeps its own instance and flow, so the two may be under
    different scenarios, demands or parameters. The gain then includes the effect of those. To see
    the effect of the networks alone, evaluate both on one instance.

    Parameters
    ----------
    before, after
        Each an `Evaluation` or a `Design`.

    Returns
    -------
    Comparison
        Gains are ``after`` less ``before``.

    Raises
    ------
    InputError
        If either is something else, such as a `Network` that has not been evaluated.

    Examples
    --------
    >>> import lsndp
    >>> instance = lsndp.read_instance("example")
    >>> nothing = lsndp.evaluate(instance, lsndp.Network())
    >>> lsndp.compare(nothing, lsndp.design(instance, iterations=2000)).gain_usd > 0
    True
    """
    return Comparison(_evaluation("before", before), _evaluation("after", after))


def _evaluation(name: str, result: object) -> Evaluation:
    found = getattr(result, "evaluation", result)
    if not isinstance(found, Evaluation):
        raise InputError(
            f"{name} must be an Evaluation or a Design, not {type(result).__name__}: "
            "get one from lsndp.evaluate or lsndp.design"
        )
    return found
