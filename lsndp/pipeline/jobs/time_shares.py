"""How ``lsndp run`` divides its time limit, and what it says if that cannot be kept."""

import logging
import math
from dataclasses import dataclass

from lsndp.planning.budget import Budget
from lsndp.problem import Rules
from lsndp.solver import exact

_log = logging.getLogger(__name__)

_LEAST_TRAINING_SHARE, _MOST_TRAINING_SHARE = 0.1, 0.25
# The policy's proposals come out of this, and leave the search about two thirds.
_LEAST_DESIGN_SHARE = 0.7
# Estimates for the publishing, the report and Python's exit.
_FINISHING_S, _FINISHING_S_PER_LANE = 4.0, 0.0005
_UNNOTICED_S = 1.0


@dataclass
class TimeShares:
    """The budgets of the steps, for a feed with so many ``lanes``.

    Each step has a least share, because a late design is worth more than a poor one.
    """

    whole: Budget
    lanes: int
    rules: Rules
    threads: int
    _announced_s: float = 0.0

    def for_training(self) -> Budget:
        """Call it once start-up is over."""
        seconds = self.whole.left_s(
            reserve=1 - _MOST_TRAINING_SHARE, at_least=_LEAST_TRAINING_SHARE
        )
        self._announce(seconds + _LEAST_DESIGN_SHARE * self.whole.seconds, "Start-up")
        return Budget(seconds)

    def for_designing(self) -> Budget:
        """Call it once training is over."""
        reserve = self._finishing_s / self.whole.seconds
        seconds = self.whole.left_s(reserve=reserve, at_least=_LEAST_DESIGN_SHARE)
        self._announce(seconds, "Start-up and training")
        return Budget(seconds)

    @property
    def _finishing_s(self) -> float:
        """Each service's worth takes an exact flow, and services go with the root of the lanes."""
        flows = math.sqrt(self.lanes) / 2 / self.threads
        valuing_s = flows * exact.usual_seconds(self.lanes, self.rules)
        return _FINISHING_S + _FINISHING_S_PER_LANE * self.lanes + valuing_s

    def _announce(self, to_come_s: float, done: str) -> None:
        spent_s = self.whole.spent_s()
        added_s = spent_s + to_come_s + self._finishing_s - self.whole.seconds
        if added_s > self._announced_s + _UNNOTICED_S:
            self._announced_s = added_s
            message = "%s took %.0f s, so the run will take about %.0f s more than its limit of %g"
            _log.info(message, done, spent_s, added_s, self.whole.seconds)
