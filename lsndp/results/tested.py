"""A gain as the test on unseen demand finds it."""

from dataclasses import dataclass

from lsndp.results.wording import in_cash

CONFIDENCE = 0.95


@dataclass(frozen=True)
class TestedGain:
    """A weekly gain in USD with its interval, and the part of it that is cash."""

    usd: float = 0.0
    low_usd: float = 0.0
    high_usd: float = 0.0
    cash_usd: float = 0.0

    def columns(self) -> dict[str, float]:
        """Its figures under their names in JSON and in the views."""
        return {f"gain_{name}": usd for name, usd in vars(self).items()}

    def __str__(self) -> str:
        return (
            f"On demand that the search did not see, the gain is {self.usd:z,.0f} USD a week"
            f"{in_cash(self.usd, self.cash_usd)}. Its {CONFIDENCE:.0%} interval is from "
            f"{self.low_usd:z,.0f} to {self.high_usd:z,.0f}."
        )
