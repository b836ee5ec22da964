"""Whether the newest weights beat the champion: a sequential test that goes on over nights.

It is a test by betting (Shafer, "Testing by betting", 2021). If two policies are equally good, each
paired gain is as likely to have either sign, so a bet on its sign is fair. The evidence is what 1
has grown to by such bets. By Ville's inequality it then ever reaches ``1 / CHANCE_OF_ERROR`` with
at most that chance, however many trials are held.
"""

from collections.abc import Sequence

import numpy as np
import pydantic

from lsndp.agent.files import Record

CHANCE_OF_ERROR = 0.05
ENOUGH = 1 / CHANCE_OF_ERROR
_BOLDNESS = np.array([0.3, 0.6, 1.0])
"""A stake is split among bets that suit a mean gain of these parts of the root mean square."""


class Evidence(Record):
    """For the challenger, from the ``trials`` since the champion last changed."""

    e_value: float = pydantic.Field(default=1.0, gt=0, allow_inf_nan=False)
    trials: pydantic.NonNegativeInt = 0
    shocks: pydantic.NonNegativeInt = 0

    @property
    def is_enough(self) -> bool:
        return self.e_value >= ENOUGH

    def after(self, gains: Sequence[float]) -> "Evidence":
        """With one more trial's paired gains.

        A part of the first 1 is held back for later trials, so that weights which have improved
        need not first make up for all that earlier ones lost.
        """
        trials, scaled = self.trials + 1, np.asarray(gains, float)
        held_back = 1 / (1 + 3 * trials)
        scaled = scaled / (np.sqrt(np.mean(scaled**2)) or 1)
        growth = (1 + np.tanh(np.outer(_BOLDNESS, scaled))).prod(axis=1).mean()
        e_value = float(held_back + (self.e_value - held_back) * growth)
        return Evidence(e_value=e_value, trials=trials, shocks=self.shocks + len(gains))
