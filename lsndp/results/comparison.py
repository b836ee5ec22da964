"""Two evaluations side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from lsndp.problem import Flow, InputError, markup
from lsndp.results import differences, tables
from lsndp.results.attribution import Group, attribute
from lsndp.results.columns import Row
from lsndp.results.differences import effects, lanes
from lsndp.results.lines import figure_form, measures, whole_statement
from lsndp.results.sentences import Change, find_changes
from lsndp.results.wording import in_cash, title
from lsndp.solver import Evaluation, completed, violations
from lsndp.solver.changes import count_changes, count_edits

if TYPE_CHECKING:
    from pandas import DataFrame

_LANES_SHOWN = 5


class _Design(Protocol):
    @property
    def evaluation(self) -> Evaluation: ...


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
    # Those by which planners know the first network's services, if a repair has renumbered them.
    _numbers: Sequence[int] = ()

    @property
    def gain_usd(self) -> float:
        """The profit after less the profit before, in USD per week. Both count any delays."""
        return self.after.expected_profit_usd - self.before.expected_profit_usd

    @property
    def gain_before_penalty_usd(self) -> float:
        """The same without the rejection penalty, which is not cash."""
        return self.after._expected_cash_usd - self.before._expected_cash_usd

    @property
    def change_count(self) -> int:
        """The services opened, closed or altered, counted as ``max_changes`` counts them.

        That is the larger of the number that are new and the number that are gone, so closing one
        service and opening another is one change. So is taking or dropping a partner's service.
        """
        return count_changes(self.before.network, self.after.network)

    @property
    def edit_count(self) -> int:
        """The calls added, dropped or moved, counted as ``max_edits`` counts them.

        Taking or dropping a partner's service is one edit too.
        """
        return count_edits(self.before.network, self.after.network)

    @property
    def account(self) -> "DataFrame":
        """The two accounts side by side, in USD per week.

        The index, ``line``, has the names of the lines in `ResultTables.account`, ending with
        ``profit_usd``. In ``before_usd`` and ``after_usd`` a cost is positive. ``effect_usd`` is
        what the difference adds to the profit, so the effects of the other lines add up to that of
        the last, which is `gain_usd`. With delays on, the last is ``expected_profit_usd``.
        """
        return effects.frame(self.before, self.after).set_index("line")

    @property
    def changes(self) -> "DataFrame":
        """A sentence for each service that is altered, closed, opened, taken or dropped.

        The columns are those of the view ``design_changes``: ``change``, ``forced`` and
        ``description``. ``forced`` is false if the first network could still be sailed on the
        second instance. Otherwise it is missing, since two networks do not show which of their
        differences were repairs.
        """
        if violations(self.after.instance, self.before.network):
            return tables.changes.frame(either=self._sentences())
        return tables.changes.frame(chosen=self._sentences())

    @property
    def services(self) -> "DataFrame":
        """The old and the new form of each service in `changes`, in one row.

        ``action`` is ``altered``, ``closed`` or ``opened``, and for a partner's service ``taken``
        or ``dropped``. Services with the same name are the same service. Its number, class,
        vessels, speeds, calls, canals, arrivals and stays each have two columns, such as
        ``calls_before`` and ``calls_after``. Only the scheduled rules give arrivals, such as
        ``Tue 06:00``. Stays are given if either form states its own.
        """
        return differences.changed_services.frame(*self._sides())

    @property
    def worth(self) -> "DataFrame":
        """What the changes are worth, in USD per week, on the second result's instance.

        Changes that need each other's vessels or required calls have one row, with their numbers in
        ``changes`` and those classes and ports in ``shared``. So do changes that pay only
        together. The rows can be made in any combination.
        ``alone_usd`` is what a row gains if no other is made, and ``left_out_usd``
        the effect on the second profit of making every row but it. ``worth_usd`` is what it adds to
        the profit, averaged over every order of the rows, or with more than five rows over their
        own order and its reverse. If both results are on one instance, it adds up to `gain_usd`.
        Each of the three has a twin, such as ``worth_cash_usd``, without the rejection penalty.

        The first access routes the cargo a few times for each row. There are no rows unless both
        flows are exact and the first network can be sailed on the second instance.
        """
        return differences.change_worth.frame(self._groups)

    @property
    def cargo(self) -> "DataFrame":
        """The cargo won and lost, in FFE per week.

        There is a row for each ``origin`` and ``destination`` between which more or less is
        carried, with all the demands between them added up. ``gain_ffe`` is ``carried_after_ffe``
        less ``carried_before_ffe``, and the rows run from most won to most lost.
        ``offered_before_ffe`` and ``offered_after_ffe`` show whether the demand itself changed.
        """
        return lanes.frame(self.before, self.after)

    @property
    def customers(self) -> "DataFrame":
        """The same as `cargo`, with a row for each ``customer`` in place of each lane."""
        return differences.customers.frame(self.before, self.after)

    @property
    def slower(self) -> "DataFrame":
        """The lanes whose cargo takes longer.

        There is a row for each ``origin`` and ``destination`` that both networks serve, if the mean
        transit time of its FFE grows by over a minute. The rows run by ``longer_days`` times
        ``carried_after_ffe``, most first. ``late_before_ffe`` and ``late_after_ffe`` are the cargo
        that misses the shipper's limit.
        """
        return differences.slower.frame(self.before, self.after)

    @cached_property
    def _changes(self) -> list[Change]:
        instance = self.after.instance
        return find_changes(instance, self.before.network, self.after.network, self._numbers)

    @cached_property
    def _groups(self) -> list[Group]:
        instance, old = self.after.instance, self.before.network
        if {self.before.flow, self.after.flow} != {Flow.EXACT} or violations(instance, old):
            return []
        return attribute(instance, completed(instance, old), self.after.network, self._changes)

    def _sides(self) -> tuple[Evaluation, Evaluation, list[Change], Sequence[int]]:
        return self.before, self.after, self._changes, self._numbers

    def _sentences(self) -> list[str]:
        return [change.sentence for change in self._changes]

    def __repr__(self) -> str:
        return f"<Comparison: {self.gain_usd:+z,.0f} USD a week{self._in_cash()}, {self._size()}>"

    def _size(self) -> str:
        changes = markup.counted(self.change_count, "change")
        edits = markup.counted(self.edit_count, "edit")
        return f"{changes} with {edits}" if self.change_count else changes

    def _in_cash(self) -> str:
        return in_cash(self.gain_usd, self.gain_before_penalty_usd)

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
                f"{self.gain_usd:+z,.0f} USD a week{self._in_cash()}.",
                f"From {title(self.before)}. To {title(self.after)}.",
            ),
            markup.grid(EFFECTS_HEADER, effects_shown(self.before, self.after), "<>>>"),
            markup.grid(EFFECTS_HEADER, measures_shown(self.before, self.after), "<>>>"),
            markup.folded(
                self._size(),
                markup.grid(("Change",), [(sentence,) for sentence in sentences], "<"),
                shown=len(sentences) <= 10,
            ),
            markup.folded(
                f"{won_ffe:,.0f} FFE won and {lost_ffe:,.0f} lost",
                markup.grid(("From", "To", "Largest gains and losses, FFE"), largest, "<<>"),
                shown=False,
            ),
        )


def service_rows(comparison: Comparison) -> list[Row]:
    """The rows of `Comparison.services`, as plain values."""
    return differences.changed_services.rows(*comparison._sides())


def worth_rows(comparison: Comparison) -> list[Row]:
    """The rows of `Comparison.worth`, as plain values."""
    return differences.change_worth.rows(comparison._groups)


EFFECTS_HEADER = ("", "Before", "After", "Effect")


def effects_shown(before: Evaluation, after: Evaluation) -> list[tuple[str, str, str, str]]:
    """The two accounts as text under `EFFECTS_HEADER`, with costs negative."""
    accounts = (*tables.account.rows(before), *tables.account.rows(after))
    return [_shown(label, *amounts) for label, amounts in whole_statement(*accounts)]


def measures_shown(before: Evaluation, after: Evaluation) -> list[tuple[str, str, str, str]]:
    """What is not money, as text under `EFFECTS_HEADER`."""
    accounts = (*tables.account.rows(before), *tables.account.rows(after))
    return [_shown(label, *values) for label, values in measures(*accounts)]


def _shown(label: str, old: float, new: float) -> tuple[str, str, str, str]:
    form = figure_form(label)
    return label, f"{old:{form}}", f"{new:{form}}", f"{new - old:+{form}}"


def compare(before: Evaluation | _Design, after: Evaluation | _Design) -> Comparison:
    """Compare two results: their profits, accounts, services and cargo.

    Each result keeps its own instance and flow, so the two may be under different scenarios,
    demands or parameters. The gain then includes the effect of those. To see the effect of the
    networks alone, evaluate both on one instance.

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
