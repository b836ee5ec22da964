"""Replaying a history: each week's decision from the weeks before, scored on the week after."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lsndp.forecasting.forecast import forecast
from lsndp.planning.replay import Replay
from lsndp.planning.start import start_under
from lsndp.planning.timetable import for_windows
from lsndp.problem import InputError, Instance, Limits, Network
from lsndp.problem.checks import check_type, whole_number
from lsndp.problem.direct import lanes_of
from lsndp.problem.markup import counted
from lsndp.problem.terms import MAX_CHANGES, REST_WEEKS
from lsndp.results import backtests
from lsndp.results.backtests import DecidedWeek, WeeklyPolicy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

WARM_UP_WEEKS = 6
DECISION_S = 5.0


@dataclass(frozen=True, repr=False)
class Backtest:
    """What three policies would have earned. Get it from `backtest`.

    The policies are ``never``, which keeps the first network, ``latest``, which takes the best
    network for the latest week, and ``tested``, which decides as `propose` does.

    Attributes
    ----------
    repairs
        A sentence for each repair that the first network needed, under every policy.
    interrupted
        Whether Ctrl-C ended it early. It then has only the weeks that were finished.
    """

    _decided: tuple[DecidedWeek, ...]
    repairs: tuple[str, ...]
    interrupted: bool

    @property
    def weeks(self) -> "DataFrame":
        """A row for each policy and each week scored, in USD per week.

        ``profit_usd`` and ``cash_usd`` are what its network earned in that ``week``. ``changes``
        were made just before it, and ``promised_usd`` is the weekly gain claimed for them, with
        ``promised_low_usd`` and ``promised_high_usd`` if it was tested. ``earned_usd`` is what they
        earned in that week, against the network that they replaced.
        """
        return backtests.weeks.frame(self._decided)

    @property
    def policies(self) -> "DataFrame":
        """A row for each policy, with its mean weekly profit and its gain over never changing.

        ``gain_error_usd`` is the standard error of that gain over the weeks. ``promised_usd`` and
        ``earned_usd`` are the sums of those in `weeks`.
        """
        return backtests.policies.frame(self._decided)

    def __repr__(self) -> str:
        *_, tested = backtests.policies.rows(self._decided)
        return (
            f"<Backtest of {counted(len(self._decided) // len(WeeklyPolicy), 'week')}: "
            f"{tested['gain_usd']:+z,.0f} USD a week over never changing>"
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw what each policy has earned over never changing, with a dot for each change.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. None makes a new pyplot figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        return backtests.plot(self._decided, ax)


def backtest(
    instance: Instance,
    network: Network,
    *,
    warm_up: int | None = None,
    time_limit_s: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    model: str | Path | None = None,
    max_changes: int | None = MAX_CHANGES,
    change_cost_usd: float = 0.0,
    locked: Collection[int | str] = (),
    max_edits: int | None = None,
    edit_cost_usd: float = 0.0,
    keep_direct: Collection[str | tuple[str, str]] = (),
    rest_weeks: int = REST_WEEKS,
    on_week: Callable[[int, int], None] | None = None,
) -> Backtest:
    """Decide each week of a history from the weeks before it, and score the decision on that week.

    Ctrl-C returns the weeks so far. It raises `KeyboardInterrupt` only if there are none.

    Parameters
    ----------
    instance
        Its feed is a history, with a column ``week``.
    network
        The network in service at first.
    warm_up
        The weeks that are known before the first decision: six, or half of a short history.
    time_limit_s, iterations
        Of each decision, of which there are two a week. With neither, each takes 5 seconds.
    seed, threads, model, max_changes, change_cost_usd, locked
        As for `propose`. A lock holds throughout.
    max_edits, edit_cost_usd, keep_direct
        As for `propose`. The limit on edits is for each week.
    rest_weeks
        How long ``tested`` leaves a service alone once it has changed it, unless a shock comes.
    on_week
        Called after each week, with the weeks done and the weeks in all.

    Returns
    -------
    Backtest

    Raises
    ------
    InputError
        If no week is left after the warm-up.
    """
    check_type("instance", instance, Instance)
    check_type("network", network, Network)
    history = instance.history
    if history is None or (known := len(history.weeks)) < 2:
        raise InputError(
            "a backtest needs a history: a feed with a column week, and two weeks or more"
        )
    warm_up = min(WARM_UP_WEEKS, known // 2) if warm_up is None else warm_up
    warm_up = whole_number("the weeks of warm-up", warm_up, 1, known - 1)
    options: dict[str, Any] = {
        "time_limit_s": DECISION_S if time_limit_s is None and iterations is None else time_limit_s,
        "iterations": iterations,
        "threads": threads,
        "model": model,
        "max_changes": max_changes,
        "change_cost_usd": change_cost_usd,
        "max_edits": max_edits,
        "edit_cost_usd": edit_cost_usd,
    }
    instance = instance.for_network(network)
    first = history.between(history.weeks[0], history.weeks[warm_up - 1])
    then = forecast(instance._edited(lambda each: replace(each, history=first))).instance
    start = start_under(then, for_windows(then, network, iterations, seed, threads), locked)
    direct = Limits(keep_direct=lanes_of(keep_direct))
    options["keep_direct"] = start.limits(then, direct).keep_direct
    rest_weeks = whole_number("the weeks of rest", rest_weeks)
    runs = [
        Replay(each, start.network, start.locked, rest_weeks, seed, options)
        for each in WeeklyPolicy
    ]
    decided: list[DecidedWeek] = []
    try:
        for done, week in enumerate(history.weeks[warm_up:], 1):
            decided += [run.decide(instance, week) for run in runs]
            if on_week:
                on_week(done, known - warm_up)
    except KeyboardInterrupt:
        if not decided:
            raise
        return Backtest(tuple(decided), tuple(start.forced), True)
    return Backtest(tuple(decided), tuple(start.forced), False)
