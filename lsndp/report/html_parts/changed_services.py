"""The changes between two networks, each with its old and its new rotation."""

from dataclasses import dataclass
from itertools import zip_longest

from lsndp.results.columns import Row
from lsndp.results.comparison import Comparison, service_rows, worth_rows

_MOST_CHANGES_TIMES_DEMANDS = 100_000


@dataclass(frozen=True)
class Stop:
    """A call, and the canals on the leg from it. It is ``odd`` if the other rotation lacks it.

    ``stay_is_odd`` if that has the call, but never with this stay.
    """

    port: str
    arrival: str | None
    stay_hours: float | None
    via: str
    odd: bool
    stay_is_odd: bool


@dataclass(frozen=True)
class Rotation:
    """A service as it was, or as it is. A partner's has no class."""

    vessels: float
    vessel_class: str | None
    speed_knots: float
    stops: list[Stop]

    @property
    def legs(self) -> list[Row]:
        """Enough of each leg to draw it."""
        following = self.stops[1:] + self.stops[:1]
        return [
            {"origin": stop.port, "destination": after.port, "via": stop.via}
            for stop, after in zip(self.stops, following, strict=True)
        ]


@dataclass(frozen=True)
class Changed:
    """``service`` is its number in the new network, unless it is closed or dropped."""

    number: int
    action: str
    name: str
    sentence: str
    service: int | None
    old: Rotation | None
    new: Rotation | None


def changed_services(comparison: Comparison) -> list[Changed]:
    """In the order of their numbers."""
    return [
        Changed(
            row["change"],
            row["action"],
            row["service_name"] or _by_number(row["service_before"], row["service_after"]),
            row["description"],
            row["service_after"],
            _rotation(row, "before", "after"),
            _rotation(row, "after", "before"),
        )
        for row in service_rows(comparison)
    ]


def by_worth(comparison: Comparison, changed: list[Changed]) -> list[Row]:
    """The rows of the changes' worth, most first, with the changes in place of their numbers.

    There are none if they would take too long to find, since every published design gets a report.
    """
    if len(changed) * len(comparison.after.instance.demands) > _MOST_CHANGES_TIMES_DEMANDS:
        return []
    rows = sorted(worth_rows(comparison), key=lambda row: -row["worth_usd"])
    return [row | {"changes": [changed[number - 1] for number in row["changes"]]} for row in rows]


def _by_number(before: int | None, after: int | None) -> str:
    if after is None:
        return f"Former service {before}"
    return f"Service {after}" + ("" if before in (None, after) else f", formerly {before}")


def _rotation(row: Row, side: str, other: str) -> Rotation | None:
    if not (calls := row[f"calls_{side}"]):
        return None
    arrivals = row[f"arrivals_{side}"] or [None] * len(calls)
    stays, others = row[f"stays_{side}"] or [None] * len(calls), row[f"calls_{other}"] or ()
    alike = set(zip_longest(others, row[f"stays_{other}"] or ()))
    stops = [
        Stop(
            call,
            arrival,
            stay,
            via,
            odd=bool(others) and call not in others,
            stay_is_odd=call in others and (call, stay) not in alike,
        )
        for call, arrival, stay, via in zip(calls, arrivals, stays, row[f"via_{side}"], strict=True)
    ]
    # Both begin at one port, so that the eye can compare them.
    shared = (call for call in row["calls_after"] or () if call in (row["calls_before"] or ()))
    first = calls.index(next(shared, calls[0]))
    return Rotation(
        row[f"vessels_{side}"],
        row[f"vessel_class_{side}"],
        row[f"speed_{side}_knots"],
        stops[first:] + stops[:first],
    )
