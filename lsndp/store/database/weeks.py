"""Which feed gives each week of an instance's history."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from lsndp.problem.history import LONGEST_LEAP_WEEKS, MOST_WEEKS, week_of
from lsndp.store.database.arrivals import Arrival, Status, good_feeds
from lsndp.store.database.connection import Database


@dataclass(frozen=True)
class Weeks:
    """The latest year's weeks in order, and the latest new level, with the feed that set it."""

    feeds: dict[int, Arrival]
    new_level: int | None = None
    set_by: Arrival | None = None

    @property
    def latest(self) -> int | None:
        return max(self.feeds, default=None)

    @classmethod
    def of(cls, arrivals: Iterable[Arrival]) -> "Weeks":
        """Take the feeds oldest first. A later one for a week replaces the earlier.

        A feed that names no week is for the week in which it arrived, or the latest if that is
        later. That is a presumption, so it gives way to a history that follows within seven days
        and does not reach beyond it. So do weeks that lie far in the future.
        """
        feeds: dict[int, Arrival] = {}
        new_level, set_by = None, None
        for each in arrivals:
            came = each.arrival_week
            if weeks := list(map(week_of, each.weeks)):
                lately, last = each.arrived_at - timedelta(weeks=1), weeks[-1]
                feeds = {
                    week: own
                    for week, own in feeds.items()
                    if (own.weeks or week < last or own.arrived_at < lately)
                    and week <= max(last, came) + LONGEST_LEAP_WEEKS
                }
                if new_level not in feeds.keys() | weeks:
                    new_level, set_by = None, None
            else:
                weeks = [max([came, *feeds])]
            feeds |= dict.fromkeys(weeks, each)
            if each.new_level:
                new_level, set_by = max(feeds), each
            elif each.status is Status.ACCEPTED and weeks[-1] == max(feeds):
                new_level, set_by = weeks[0], each
        first = max(feeds, default=0) - MOST_WEEKS + 1
        year = {week: feeds[week] for week in sorted(feeds) if week >= first}
        return cls(year, new_level, set_by) if new_level in year else cls(year)


def weeks_now(database: Database, instance: str) -> Weeks:
    """The history of every good feed."""
    return Weeks.of(good_feeds(database, instance))


def weeks_until(database: Database, last: Arrival) -> Weeks:
    """The history that a feed completes, even if it is a trial's."""
    known = good_feeds(database, last.instance)
    last = next((each for each in known if each.arrival_id == last.arrival_id), last)
    return Weeks.of([*(each for each in known if each.arrived_at < last.arrived_at), last])
