"""One policy of a backtest, week after week."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from lsndp.forecasting.drift import SHOCK, drift
from lsndp.forecasting.forecast import forecast
from lsndp.planning.design import design
from lsndp.planning.propose import propose
from lsndp.planning.resting import PastChange
from lsndp.problem import Instance, Network
from lsndp.problem.change_limits import Lock
from lsndp.problem.history import History, week_text
from lsndp.results.backtests import DecidedWeek, WeeklyPolicy
from lsndp.solver import evaluate
from lsndp.solver.changes import count_changes, count_edits, counterparts
from lsndp.solver.scoring import reusing_flows

_SEEDS = 2**63


@dataclass
class Replay:
    """Where a policy stands. ``options`` are those that `design` and `propose` share."""

    policy: WeeklyPolicy
    network: Network
    locked: Collection[Lock]
    rest_weeks: int
    seed: int
    options: Mapping[str, Any]
    _changed: tuple[tuple[int, PastChange], ...] = ()

    @reusing_flows()
    def decide(self, instance: Instance, week: int) -> DecidedWeek:
        """Choose a network from the weeks before this one, and score it on this one."""
        assert instance.history
        old, known = self.network, instance.history.between(0, week - 1)
        own = {**self.options, "seed": self.seed}
        promised: tuple[float, float | None, float | None] = (0.0, None, None)
        interrupted = False
        if self.policy is WeeklyPolicy.TESTED:
            locked = {*self.locked, *self._resting(instance, known)}
            made = propose(replace(instance, history=known), old, locked=locked, **own)
            self.network, interrupted = made.evaluation.network, made.interrupted
            promised = made.gain_usd, made.gain_low_usd, made.gain_high_usd
        elif self.policy is WeeklyPolicy.LATEST:
            seen = replace(instance, demands=known.latest, history=None)
            found = design(seen, start_from=old, locked=self.locked, **own)
            self.network, interrupted = found.evaluation.network, found.interrupted
            kept_usd = evaluate(seen, old).expected_profit_usd
            promised = found.evaluation.expected_profit_usd - kept_usd, None, None
        if interrupted:
            raise KeyboardInterrupt
        self.seed = (self.seed + 1) % _SEEDS
        numbers = counterparts(old, self.network, self.locked)
        self.locked = [numbers[each] if isinstance(each, int) else each for each in self.locked]
        real = replace(instance, demands=instance.history.between(week, week).rows, history=None)
        scored, earned_usd = evaluate(real, self.network), 0.0
        if changes := count_changes(old, self.network):
            self._changed += ((known.weeks[-1], PastChange(old, self.network)),)
            earned_usd = scored.expected_profit_usd - evaluate(real, old).expected_profit_usd
        size = changes, count_edits(old, self.network)
        figures = scored.expected_profit_usd, scored._expected_cash_usd, *size, *promised
        return DecidedWeek(week_text(week), self.policy, *figures, earned_usd, self.network)

    def _resting(self, instance: Instance, known: History) -> set[Lock]:
        latest = known.weeks[-1]
        self._changed = tuple(each for each in self._changed if latest - each[0] < self.rest_weeks)
        if self._changed:
            expected = forecast(replace(instance, history=known.between(0, latest - 1)))
            if drift(expected, known.latest).beyond_noise > SHOCK:
                self._changed = ()
        return {lock for _, change in self._changed for lock in change.made_in(self.network)}
