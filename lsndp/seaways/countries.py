"""Whether coordinates agree with a UN/LOCODE, whose first two letters are its country."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from lsndp.problem.arrays import Floats
from lsndp.seaways.sphere import Point, great_circle_nm

FILE = Path(__file__).parent / "data" / "countries.npz"
CELL_DEGREES = 0.5
COLUMNS = round(360 / CELL_DEGREES)
STEPS_PER_DEGREE = 100

_LOCODE = re.compile("[A-Z]{2}[A-Z2-9]{3}")
_ABROAD_NM = 90
_SAME_PORT_NM = 25


@dataclass(frozen=True)
class Misplaced:
    """How far a port is from where it should be, and the slip that would explain it, if any."""

    nm: float
    reference: str
    slip: str | None


def is_locode(code: str) -> bool:
    """Whether a code has the form of one, in a country that the data has."""
    return bool(_LOCODE.fullmatch(code)) and len(_country(code[:2])) > 0


def is_listed(code: str) -> bool:
    """Whether the list of ports has this code."""
    return code in _data()["codes"]


def misplaced(code: str, place: Point) -> Misplaced | None:
    """What is wrong with the place that is given for a UN/LOCODE, or None."""
    country, listed = _country(code[:2]), _data()["places"][_data()["codes"] == code]
    listed = listed / STEPS_PER_DEGREE
    slip = _slip(place, listed, _SAME_PORT_NM)
    if (nm := _apart_nm(place, country)) > _ABROAD_NM:
        return Misplaced(nm, f"its country, {code[:2]}", slip or _slip(place, country, _ABROAD_NM))
    # The list of ports has errors of its own, so it counts only where it shows what the slip was.
    if slip and (nm := _apart_nm(place, listed)) > 2 * _SAME_PORT_NM:
        return Misplaced(nm, "the port with that code", slip)
    return None


def _slip(place: Point, targets: Floats, within_nm: float) -> str | None:
    """The first common slip that, once undone, brings a place near one of the targets."""
    x, y = place
    undone = {
        "longitude and latitude seem to be swapped": [(y, x)],
        "the longitude seems to have the wrong sign": [(-x, y)],
        "the latitude seems to have the wrong sign": [(x, -y)],
        "both seem to have the wrong sign": [(-x, -y)],
        "they seem to be swapped, with a wrong sign": [(-y, x), (y, -x), (-y, -x)],
    }
    for slip, places in undone.items():
        if any(abs(p[1]) <= 90 and _apart_nm(p, targets) <= within_nm for p in places):
            return slip
    return None


def _apart_nm(place: Point, targets: Floats) -> float:
    return float(great_circle_nm(place, targets).min(initial=np.inf))


@cache
def _country(code: str) -> Floats:
    """The middle of each cell of the grid that holds some of its land or one of its ports."""
    data = _data()
    runs = zip(*data["runs"][:, data["countries"] == code].tolist(), strict=True)
    cells = np.array([cell for first, count in runs for cell in range(first, first + count)])
    rows, columns = np.divmod(cells, COLUMNS)
    return (np.column_stack([columns, rows]) + 0.5) * CELL_DEGREES - [180, 90]


@cache
def _data() -> dict[str, np.ndarray]:
    with np.load(FILE) as stored:
        return dict(stored)
