"""Each port's chance and mean of an overrun, from past calls."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from lsndp.problem import Instance
from lsndp.problem.arrays import Floats
from lsndp.problem.markup import counted
from lsndp.problem.week import WEEK_HOURS
from lsndp.results.columns import Column, Kind, Row, table

if TYPE_CHECKING:
    from pandas import DataFrame

FEWEST_CALLS = 20
"""With so many, the standard error of a chance is at most 0.11."""


@table(
    "The overruns at each port that has any past call.",
    Column("code", Kind.TEXT, "", "The port's code."),
    Column("name", Kind.TEXT, "", "Its name."),
    Column("calls", Kind.INTEGER, "", "The calls that were made."),
    Column("overruns", Kind.INTEGER, "", "Those that took longer than planned."),
    Column("delay_chance", Kind.NUMBER, "0 to 1", "Their share."),
    Column("delay_hours", Kind.NUMBER, "hours", "Their mean overrun, if there is any."),
    Column("enough_calls", Kind.BOOLEAN, "", f"Whether there are {FEWEST_CALLS} calls or more."),
    key=("code",),
)
def port_overruns(fitted: Iterable[Row]) -> Iterable[Row]:
    return fitted


def _fitted(hours: Floats) -> Row:
    """The maximum likelihood estimates. No vessel is more than a week late, and so no overrun."""
    over = hours[hours > 0].clip(max=WEEK_HOURS)
    return {
        "calls": len(hours),
        "enough_calls": len(hours) >= FEWEST_CALLS,
        "overruns": len(over),
        "delay_chance": len(over) / len(hours),
        "delay_hours": float(over.mean()) if len(over) else None,
    }


@dataclass(frozen=True, eq=False, repr=False)
class DelayEstimate:
    """How often calls overran, and by how much. Get it from `estimate_delays`.

    Attributes
    ----------
    calls
        Those that have planned and actual times, at all ports together.
    delay_chance, delay_hours
        The share of them that took longer than planned, and their mean overrun if there is any.
        They are the values for the parameters of these names.
    """

    calls: int
    delay_chance: float
    delay_hours: float | None
    _rows: Sequence[Row]

    @classmethod
    def _of(cls, instance: Instance, ports: Sequence[str], hours: Floats) -> "DelayEstimate":
        all_ = _fitted(hours)
        codes = np.array(ports, object)
        rows = port_overruns.rows(
            {"code": port.code, "name": port.name, **_fitted(own)}
            for port in instance.ports
            if len(own := hours[codes == port.code])
        )
        return cls(len(hours), all_["delay_chance"], all_["delay_hours"], rows)

    @property
    def ports(self) -> "DataFrame":
        """A row for each port with a call: its ``code``, ``name``, ``calls`` and ``overruns``.

        ``delay_chance`` and ``delay_hours`` are the values for those columns of the table of ports.
        ``enough_calls`` is false with fewer than 20 calls, where the parameters are a better guess.
        """
        return port_overruns.frame(self._rows)

    def __repr__(self) -> str:
        mean = f", by {self.delay_hours:.1f} hours" if self.delay_hours else ""
        calls = counted(self.calls, "call")
        return f"<DelayEstimate: {self.delay_chance:.0%} of {calls} overran{mean}>"
