"""The canals and straits that limit the size of a ship.

The graph of the sea has no way through any of them, and a route passes one only by its entry here.
The limits are round figures for planning, not for navigation. Run ``tools/make_seaways.py`` after
changing a barrier.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lsndp.problem import VesselClass, Via
from lsndp.seaways.sphere import Point


@dataclass(frozen=True)
class Passage:
    """A way between two points, for ships up to a size.

    Attributes
    ----------
    capacity_ffe
        Stands for the limits on length and beam, which a vessel class does not state.
    barrier
        A line from land to land across it, unless land already parts its ends.
    only_way
        Whether the waters beyond it can be reached in no other way.
    """

    name: str
    ends: tuple[Point, Point]
    length_nm: float
    draft_m: float
    capacity_ffe: float = math.inf
    barrier: tuple[Point, Point] | None = None
    only_way: bool = False

    def admits(self, vessel: VesselClass) -> bool:
        """Whether the class is small enough."""
        return vessel.draft_m <= self.draft_m and vessel.capacity_ffe <= self.capacity_ffe


CANALS = {
    Via.SUEZ: Passage("Suez Canal", ((32.32, 31.27), (32.56, 29.93)), 88, 20.1),
    Via.PANAMA: Passage("Panama Canal", ((-79.92, 9.36), (-79.56, 8.94)), 38, 15.24),
}
"""Those with a fee, and with routes of their own beside the open one."""

SHORTCUTS = (
    Passage("Kiel Canal", ((9.14, 53.88), (10.17, 54.38)), 54, 9.5, 700),
    Passage("Corinth Canal", ((22.93, 37.97), (23.03, 37.90)), 6, 7.3, 150),
    Passage("Cape Cod Canal", ((-70.70, 41.65), (-70.46, 41.80)), 15, 9.7, 1500),
    Passage("Chesapeake and Delaware Canal", ((-76.10, 39.40), (-75.54, 39.55)), 30, 10, 2000),
    Passage(
        "St Lawrence Seaway",
        ((-74.51, 45.07), (-74.22, 45.26)),
        17,
        8.08,
        500,
        barrier=((-74.45, 45.30), (-74.25, 45.00)),
        only_way=True,
    ),
    Passage(
        "Volga-Don Canal",
        ((43.00, 48.40), (45.00, 48.50)),
        100,
        3.5,
        150,
        barrier=((44.00, 47.50), (44.00, 49.50)),
        only_way=True,
    ),
    Passage(
        "Øresund", ((12.73, 55.66), (12.72, 55.50)), 10, 7.7, barrier=((12.2, 55.62), (13.2, 55.55))
    ),
    Passage(
        "Little Belt",
        ((9.80, 55.55), (9.66, 55.42)),
        13,
        11.8,
        1000,
        barrier=((9.66, 55.60), (9.82, 55.47)),
    ),
    Passage(
        "Canso Canal",
        ((-61.50, 45.72), (-61.25, 45.50)),
        17,
        9.1,
        500,
        barrier=((-61.52, 45.60), (-61.33, 45.69)),
    ),
    Passage(
        "Nantucket Sound",
        ((-70.20, 41.47), (-69.85, 41.50)),
        17,
        7,
        barrier=((-70.03, 41.73), (-70.05, 41.26)),
    ),
    Passage(
        "Kerch Strait",
        ((36.60, 45.29), (36.72, 45.48)),
        13,
        8,
        barrier=((36.40, 45.39), (37.10, 45.25)),
        only_way=True,
    ),
    Passage(
        "Palk Strait", ((79.2, 9.1), (79.2, 9.4)), 18, 2, barrier=((78.70, 9.42), (80.15, 8.88))
    ),
    Passage(
        "Torres Strait",
        ((141.9, -10.55), (143.0, -10.40)),
        68,
        12.2,
        barrier=((142.45, -11.3), (142.65, -8.9)),
    ),
    Passage(
        "Kanmon Strait",
        ((130.83, 33.99), (131.08, 33.93)),
        17,
        11,
        barrier=((130.97, 34.10), (130.92, 33.75)),
    ),
    Passage(
        "Nevelskoy Strait",
        ((141.50, 52.00), (141.50, 52.45)),
        28,
        7,
        barrier=((141.0, 52.22), (142.1, 52.22)),
    ),
)
"""Those that are part of the open route, if the fleet fits them or there is no other way."""


def shortcuts_for(fleet: Sequence[VesselClass] | None) -> list[Passage]:
    """Those of a fleet's open route. A fleet that is not known is taken to fit none."""
    return [
        each
        for each in SHORTCUTS
        if each.only_way or (fleet is not None and all(map(each.admits, fleet)))
    ]
