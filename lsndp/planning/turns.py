"""Which of a design's several searches a seed belongs to."""

from dataclasses import dataclass

MOST_SEEDS = 32
_STORED_SEEDS = 2**63


@dataclass(frozen=True)
class Turn:
    """One search: its ``number`` in its ``round``, both counted from 0."""

    number: int
    round: int = 0

    def seed(self, first: int) -> int:
        """Each turn of a design has its own, counted up from the ``first``."""
        return (first + MOST_SEEDS * self.round + self.number) % _STORED_SEEDS

    @classmethod
    def of(cls, seed: int, first: int) -> "Turn":
        """The turn that has this seed."""
        round_, number = divmod((seed - first) % _STORED_SEEDS, MOST_SEEDS)
        return cls(number, round_)
