"""Whether changes gain on demand that the search did not see.

Every network is scored by the exact flow on the same draws from the forecast. The mean difference
is the gain. Its interval allows for the few draws, and for the error of the forecast's own levels,
which no number of draws removes: that part follows from the flows' duals (the delta method).
"""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from lsndp.forecasting.draws import drawn_pair, level_variance
from lsndp.forecasting.forecast import Forecast
from lsndp.planning.budget import Budget
from lsndp.problem import Instance, Network
from lsndp.problem.arrays import Floats
from lsndp.results.tested import CONFIDENCE, TestedGain
from lsndp.solver.varying import VaryingFlow, Week

TEST_SHARE = 0.25
_TEST_S_PER_LANE = 0.005
_FEWEST_PAIRS, _MOST_PAIRS = 3, 24
_PRECISION = 0.05
"""A gain that passes is drawn until its standard error is this share of it."""
_REFINING_SHARE = 0.4
"""After this part of the time, the rest is kept for the gains that are still in doubt."""


def share_for_test(instance: Instance, budget: Budget) -> float:
    """The part of a decision's time that is kept from the search. The test may take a quarter."""
    return min(TEST_SHARE, _TEST_S_PER_LANE * len(instance.demands) / budget.seconds)


@dataclass
class _Scored:
    flow: VaryingFlow
    weeks: dict[int, Week] = field(default_factory=dict)


@dataclass
class GainTest:
    """Each network keeps its flow and its scores, so a second question about it costs little.

    With no ``budget``, the same questions get the same answers.
    """

    expected: Forecast
    held_out: Sequence[Floats]
    seed: int
    threads: int
    budget: Budget | None = None
    _draws: list[Floats] = field(default_factory=list)
    _scored: dict[Network, _Scored] = field(default_factory=dict)

    def prepare(self, networks: Sequence[Network]) -> None:
        """Score the networks that are to be asked about on the first draws, across the threads."""
        self._scores(list(dict.fromkeys(networks)), range(2 * _FEWEST_PAIRS))

    def gain(self, old: Network, new: Network, bar_usd: float) -> TestedGain:
        """Draw until it is clear whether the low end of the gain is above ``bar_usd``."""
        from scipy.special import ndtri, stdtrit

        pairs, quantile = _FEWEST_PAIRS, (1 + CONFIDENCE) / 2
        while True:
            usd, cash_usd, carried_ffe, margin_usd = self._differences(old, new, range(2 * pairs))
            gain_usd = float(usd.mean())
            error_usd = usd.reshape(-1, 2).mean(axis=1).std(ddof=1) / math.sqrt(pairs)
            chance_usd = stdtrit(pairs - 1, quantile) * error_usd
            variance = level_variance(
                self.expected, margin_usd.mean(axis=0), carried_ffe.mean(axis=0)
            )
            lasting_usd = ndtri(quantile) * math.sqrt(variance)
            reach_usd = math.hypot(chance_usd, lasting_usd)
            fails = gain_usd + chance_usd - lasting_usd <= bar_usd
            passes = gain_usd - reach_usd > bar_usd
            is_precise = error_usd <= _PRECISION * abs(gain_usd)
            is_drawn = all(2 * pairs in self._scored[each].weeks for each in (old, new))
            is_late = self._has_spent(_REFINING_SHARE if passes else 1) and not is_drawn
            if fails or (passes and is_precise) or is_late or pairs == _MOST_PAIRS:
                ends = gain_usd - reach_usd, gain_usd + reach_usd
                return TestedGain(gain_usd, *ends, float(cash_usd.mean()))
            pairs += 1

    def holds_up(self, old: Network, new: Network) -> bool:
        """Whether it gains over the weeks that were held out, if there are any."""
        weeks = range(-len(self.held_out), 0)
        return not weeks or self._differences(old, new, weeks)[0].mean() > 0

    def _has_spent(self, share: float) -> bool:
        return bool(self.budget and self.budget.spent_s() >= share * self.budget.seconds)

    def _differences(self, old: Network, new: Network, numbers: range) -> list[Floats]:
        before, after = self._scores([old, new], numbers)
        return [b - a for a, b in zip(before, after, strict=True)]

    def _scores(self, networks: Sequence[Network], numbers: range) -> list[list[Floats]]:
        """By network, each field of `Week` with a row for each draw. Held-out weeks are below 0."""
        while len(self._draws) < numbers.stop:
            rng = np.random.default_rng([self.seed, len(self._draws)])
            self._draws += drawn_pair(self.expected._ffe, rng)
        weeks = [*self._draws, *self.held_out]

        def scores(network: Network) -> list[Floats]:
            if network not in self._scored:
                self._scored[network] = _Scored(VaryingFlow(self.expected.instance, network))
            own = self._scored[network]
            own.weeks |= {n: own.flow.week(weeks[n]) for n in numbers if n not in own.weeks}
            return [np.array(each) for each in zip(*map(own.weeks.get, numbers), strict=True)]

        with ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(scores, networks))
