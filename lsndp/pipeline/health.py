"""What a monitor should raise an alarm for."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from lsndp.store.database.status import InstanceStatus


@dataclass(frozen=True)
class Tolerances:
    """The greatest ages, in hours. None for a feed is no limit."""

    design_hours: float
    feed_hours: float | None


def hours(age: timedelta | None) -> float | None:
    """An age in hours."""
    return None if age is None else age / timedelta(hours=1)


def problems(status: InstanceStatus, most: Tolerances, now: datetime) -> Iterator[str]:
    """A sentence for each thing that needs an operator.

    A failure counts until its task succeeds, but no longer than a design may be old, since the
    settings may have dropped that task.
    """
    for noun, age, limit in (
        ("good feed", hours(status.feed_age), most.feed_hours),
        ("design", hours(status.design_age), most.design_hours),
    ):
        if age is None:
            yield f"it has no {noun}"
        elif limit is not None and age > limit:
            yield f"its newest {noun} is more than {limit:g} hours old"
    if status.held_arrival_id is not None:
        yield f"its last feed, arrival {status.held_arrival_id}, is in quarantine"
    recent = (
        status.failed_at and (now - status.failed_at).total_seconds() < 3600 * most.design_hours
    )
    if recent and not status.succeeded_since:
        yield f"{status.failed_task} has failed, and not succeeded since"
