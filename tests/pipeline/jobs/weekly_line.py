"""A carrier with shuttles between A and B and between C and D, whose job runs week by week.

With no penalty an FFE nets 1,000 USD, so a shuttle gains 2,000 for each FFE each way, less
`SHUTTLE_USD`. It pays from 42 FFE.
"""

from dataclasses import replace
from itertools import count

import lsndp
from lsndp.formats import write_instance
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.jobs.loading import load_file
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.budget import Budget
from lsndp.store.database.designs import current_design
from lsndp.store.database.runs import Reason
from tests.builders import SMALL, network, service, tiny_instance, with_route
from tests.feeds import HEADER, drop
from tests.postgres import query

LANES = ("A,B", "B,A", "C,D", "D,C")
ANY_SIZE = {"max_lane_loss": 1, "max_lane_gain": 9, "max_volume_loss": 1, "max_volume_gain": 99}


class Line:
    def __init__(self, store, folder):
        self.store, self.folder, self.keys = store, folder, map(str, count())
        lanes = [(*lane.split(","), 50, 1200) for lane in LANES]
        tiny = tiny_instance(lanes, fleet=[replace(SMALL, vessels=2, min_speed_knots=12)])
        for far in ("AC", "AD", "BC", "BD"):
            tiny = with_route(tiny, far, "open", 3000)
        folder.mkdir()
        write_instance(tiny.with_parameters(rejection_usd_per_ffe=0), folder)

    def settings(self, **keys):
        return InstanceSettings(source=str(self.folder), **ANY_SIZE | keys)

    def feed(self, first_week, *weeks):
        """Each week gives the cargo each way between A and B, and between C and D."""
        rows = [
            f"2026-W{number:02},{lane},{ffe[at // 2]},1200\n"
            for number, ffe in enumerate(weeks, first_week)
            for at, lane in enumerate(LANES)
        ]
        return drop(self.folder.parent, f"{next(self.keys)}.csv", f"week,{HEADER}{''.join(rows)}")

    def deliver(self, first_week, *weeks, **keys):
        feed = self.feed(first_week, *weeks)
        return take_feed(self.store, next(self.keys), self.settings(**keys), feed)

    def load(self, *rotations, weeks=()):
        file = self.folder.parent / "today.json"
        lsndp.write_network(network(*(service(each, 1) for each in rotations)), file)
        feed = self.feed(1, *weeks) if weeks else None
        return load_file(self.store, next(self.keys), self.settings(), file, feed)[0]

    def night(self, **keys):
        run = begin_run(self.store, next(self.keys), self.settings(**keys), Reason.NIGHTLY)
        return redesign(self.store, run, Budget(0.4), threads=1)[0]

    def sql(self, statement):
        return query(self.store.database.url, statement)

    @property
    def current(self):
        return current_design(self.store.database, self.folder.name)

    @property
    def sailed(self):
        return rotations(self.current)


def rotations(design):
    return sorted("".join(sorted(each.calls)) for each in design.network.services)


def steady(ab, cd, weeks=6):
    return [(ab + 2 * (-1) ** week, cd + (-1) ** week * bool(cd)) for week in range(weeks)]
