"""What a network's sheet says outside the columns that are read, and the score would miss."""

import re
from collections.abc import Sequence
from itertools import pairwise

from lsndp.formats.networks.rotations import PortFinder
from lsndp.formats.tables.units import words
from lsndp.formats.tables.unread import Unread
from lsndp.problem import InputError, Service

_FREQUENCY = re.compile(r"(?i)\bfreq|\bsailings\b|headway")
_WEEKLY = re.compile(
    r"(fixed (day )?)?(1 |once |every )?(x |a |per )*(weekly|week|wk|w)( \w+day)?"
    r"|[17]( 0)?|(every )?7 ?d(ays)?|(mon|tue|wed|thu|fri|sat|sun)\w*|"
)
_SPEED = re.compile(r"(?i)speed|knots")
_ORDER = re.compile(r"(?i)(stop|leg|step|call|port|seq|sequence|position)?\W*(no|nr|number|#)?\.?")


def overlooked(service: Service, cells: Sequence[Unread]) -> list[tuple[int, str]]:
    """The line and cause of a warning for each column that contradicts how a service is read."""
    found: dict[str, tuple[int, str]] = {}
    for line, heading, text in cells:
        if _FREQUENCY.search(heading) and not _WEEKLY.fullmatch(words(text)):
            cause = "every service sails once a week; list it twice for two sailings"
        elif _SPEED.search(heading) and service.vessels is None and service.hours is None:
            cause = "the cheapest speed is chosen; give vessels to set the speed"
        else:
            continue
        found.setdefault(heading, (line, f"{heading!r} says {text[:80]!r}, but {cause}"))
    return list(found.values())


def out_of_order(cells: Sequence[Unread]) -> list[tuple[int, str]]:
    """The same for a column that seems to number one service's calls in another order."""
    found = []
    for heading in dict.fromkeys(c.heading for c in cells if c.heading):
        own = [c for c in cells if c.heading == heading and re.fullmatch("[0-9]{1,5}", c.text)]
        falls = [b.line for a, b in pairwise(own) if int(b.text) < int(a.text)]
        if falls and _ORDER.fullmatch(heading) and len({c.text for c in own}) == len(own):
            cause = f"the calls are taken in the order of the rows, not of {heading!r}"
            found.append((falls[0], f"{cause}: name that column call if it gives the order"))
    return found


def stray_ports(
    service: Service, cells: Sequence[Unread], ports: PortFinder
) -> list[tuple[int, str]]:
    """The same for ports beside a rotation. Those under no heading are refused."""
    found = []
    for line, heading, text in (cell for cell in cells if not cell.text.isdecimal()):
        try:
            missed = set(ports.rotation(text)[0]) - set(service.calls if heading else ())
        except InputError:
            continue
        remedy = "put the whole rotation in one cell, with dashes between its ports"
        if missed and not heading:
            raise InputError(f"{text[:80]!r} is in a cell beside the rotation: {remedy}")
        if missed:
            cause = f"{text[:80]!r} under {heading!r} is not read as a call; if it is one, {remedy}"
            found.append((line, cause))
    return found[:1]
