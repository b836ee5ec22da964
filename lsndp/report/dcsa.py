"""Dated voyages as DCSA Operational Vessel Schedules 3.0: a list of ``ServiceSchedule``."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from itertools import count
from pathlib import Path
from typing import Any

from lsndp.formats.text import write_text
from lsndp.problem import InputError, Instance, Partner
from lsndp.problem.checks import whole_number
from lsndp.problem.week import WEEK_HOURS
from lsndp.results.local_times import require_timetable, zone_of
from lsndp.results.sailings import Sailing, sailings
from lsndp.solver.evaluation import Evaluation

NO_CARRIER = "TBD"
"""DCSA's code for an operator that is not given."""
MOST_WEEKS = 104
_YEARS = range(2000, 2100)
"""A voyage's number has two digits of its year."""
_EPOCH = datetime(2024, 1, 1, tzinfo=UTC)
"""A Monday. Vessels take their turns from it, so a voyage has the same one in every file."""
_LOCODE = re.compile("[A-Z]{2}[A-Z2-9]{3}")
_LONGEST_CODE, _LONGEST_NAME, _LONGEST_PLACE = 11, 50, 100


def write_dcsa(evaluation: Evaluation, path: Path, start: date, weeks: int, carrier: str) -> None:
    """Write each voyage, whole, that is in a port on one of these weeks' local dates."""
    require_timetable(evaluation)
    weeks = whole_number("the weeks", weeks, 1, MOST_WEEKS)
    if not isinstance(start, date) or start.year not in _YEARS:
        raise InputError(f"the first day must be a date from 2000 to 2099, not {start}")
    if not (isinstance(carrier, str) and re.fullmatch("[A-Z0-9]{1,10}", carrier)):
        raise InputError(f"the carrier must be an SMDG code such as HLC, not {carrier!r}")
    first = date(start.year, start.month, start.day)
    found = sailings(evaluation)
    schedules = [
        _Service(evaluation.instance, sailing, number, code).schedule(first, weeks, carrier)
        for number, (sailing, code) in enumerate(zip(found, _codes(found), strict=True), 1)
    ]
    write_text(path, json.dumps(schedules, ensure_ascii=False, indent=1) + "\n")


def _codes(found: Sequence[Sailing]) -> Iterator[str]:
    """A service's name if it is short enough, and otherwise one like ``S3`` that none has."""
    names = [sailing.stated.name or "" for sailing in found]
    taken = {name.upper() for name in names}
    for number, name in enumerate(names, 1):
        made = (f"S{number}" + f"-{n}" * (n > 1) for n in count(1))
        yield name if 0 < len(name) <= _LONGEST_CODE else next(c for c in made if c not in taken)


@dataclass(frozen=True)
class _Service:
    """A voyage is known by the week, counted from `_EPOCH`, in which it makes its first call."""

    instance: Instance
    sailing: Sailing
    number: int
    code: str

    @property
    def vessels(self) -> int:
        first, last = self.sailing.legs[0], self.sailing.legs[-1]
        return round((last.arrival_hour - first.departure_hour + first.stay_hours) / WEEK_HOURS)

    def schedule(self, first: date, weeks: int, carrier: str) -> dict[str, Any]:
        stated, end = self.sailing.stated, first + timedelta(weeks=weeks)
        operator = NO_CARRIER if isinstance(stated, Partner) else carrier
        now, voyages_of = (first - _EPOCH.date()).days // 7, defaultdict(list)
        for week in range(now - self.vessels - 2, now + weeks + 2):
            stays = (self._stay(week, call) for call in range(len(stated.calls)))
            if any(arrival.date() < end and leaves.date() >= first for arrival, leaves in stays):
                voyages_of[week % self.vessels].append(week)
        return {
            "carrierServiceName": (stated.name or f"Service {self.number}")[:_LONGEST_NAME],
            "carrierServiceCode": self.code,
            "vesselSchedules": [
                {
                    "vesselOperatorSMDGLinerCode": operator,
                    "vesselName": f"{operator}S{self.number}V{vessel + 1}",
                    "isDummyVessel": True,
                    "transportCalls": [
                        *(self._call(w, call) for w in own for call in range(len(stated.calls))),
                        # The last voyage ends at the first call of the next.
                        self._call(own[-1] + self.vessels, 0),
                    ],
                }
                for vessel, own in voyages_of.items()
            ],
        }

    def _stay(self, week: int, call: int) -> tuple[datetime, datetime]:
        leg = self.sailing.legs[call]
        zone, departure = zone_of(self.instance, leg.origin), self._utc(week, leg.departure_hour)
        arrival = departure - timedelta(hours=leg.stay_hours)
        return arrival.astimezone(zone), departure.astimezone(zone)

    def _utc(self, week: int, hour: float) -> datetime:
        return _EPOCH + timedelta(weeks=week, hours=round(hour))

    def _voyage(self, week: int) -> str:
        """Such as ``2613R``, for the round trip that begins in week 13 of 2026."""
        return f"{self._utc(week, 0):%G%V}R"[2:]

    def _call(self, week: int, call: int) -> dict[str, Any]:
        port = self.instance.ports[self.instance.port_index[self.sailing.legs[call].origin]]
        name = " ".join(port.name.split())[:_LONGEST_PLACE].strip() or port.code
        location: dict[str, object] = {"locationType": "UNLO", "UNLocationCode": port.code}
        if not _LOCODE.fullmatch(port.code):
            location = {"locationType": "ADDR", "address": {"name": name}}
        return {
            "transportCallReference": f"{self.code}-{self._voyage(week)}-{call + 1}",
            "carrierImportVoyageNumber": self._voyage(week if call else week - self.vessels),
            "carrierExportVoyageNumber": self._voyage(week),
            "location": location | {"locationName": name},
            "timestamps": [
                {
                    "eventTypeCode": event,
                    "eventClassifierCode": "PLN",
                    "eventDateTime": moment.isoformat(),
                }
                for event, moment in zip(("ARRI", "DEPA"), self._stay(week, call), strict=True)
            ],
        }
