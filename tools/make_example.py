"""Write the bundled ``example`` instance: ``python tools/make_example.py [FOLDER]``.

The ports are real. Their drafts and costs, the vessels and the demand are made up here. The
distances come from searoute (Gent Halili, Apache-2.0), which follows a graph of shipping lanes.

Three things give the design some depth: the largest class cannot enter the feeder ports, so their
deep-sea cargo must be transshipped; Suez is shorter than the Cape but charges a fee; and the
westbound trade is both larger and better paid than the eastbound.
"""

import csv
import itertools
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import searoute

PORT_HEADER = (
    "code,name,longitude,latitude,draft_m,"
    "lift_usd_per_ffe,transshipment_usd_per_ffe,call_usd,call_usd_per_ffe,region"
)
PORTS = (
    ("CNSHA", "Shanghai", 121.8, 31.2, 16, 135, 75, 9400, 3.5, "East Asia"),
    ("KRPUS", "Busan", 129.05, 35.1, 16, 150, 70, 8200, 3.2, "East Asia"),
    ("HKHKG", "Hong Kong", 114.15, 22.3, 16, 170, 85, 8800, 3.6, "East Asia"),
    ("SGSIN", "Singapore", 103.8, 1.25, 17, 140, 55, 7300, 2.8, "Southeast Asia"),
    ("THBKK", "Bangkok", 100.57, 13.65, 9.2, 110, 95, 4100, 4.2, "Southeast Asia"),
    ("IDSRG", "Semarang", 110.42, -6.94, 9.6, 105, 100, 3700, 4.4, "Southeast Asia"),
    ("LKCMB", "Colombo", 79.84, 6.95, 15.5, 125, 60, 6600, 3.1, "South Asia"),
    ("BDCGP", "Chattogram", 91.8, 22.28, 9.4, 115, 110, 4600, 4.8, "South Asia"),
    ("GRPIR", "Piraeus", 23.6, 37.94, 16, 165, 80, 9100, 3.9, "Mediterranean"),
    ("ESVLC", "Valencia", -0.31, 39.44, 16, 175, 85, 9900, 4.1, "Mediterranean"),
    ("NLRTM", "Rotterdam", 4.05, 51.96, 17, 190, 90, 14200, 4.6, "North Europe"),
    ("DEHAM", "Hamburg", 9.93, 53.53, 14.8, 205, 105, 15600, 5.2, "North Europe"),
    ("IEDUB", "Dublin", -6.19, 53.34, 9.8, 185, 140, 6200, 5.4, "North Europe"),
    ("NOOSL", "Oslo", 10.74, 59.89, 9.9, 210, 155, 6800, 5.7, "North Europe"),
    ("FIHEL", "Helsinki", 25.19, 60.21, 11.8, 195, 145, 7100, 5.5, "North Europe"),
)

FLEET_HEADER = (
    "vessel_class,vessels,capacity_ffe,daily_rate_usd,draft_m,min_speed_knots,max_speed_knots,"
    "design_speed_knots,design_burn_tonnes_per_day,idle_burn_tonnes_per_day,"
    "panama_fee_usd,suez_fee_usd"
)
FLEET = (
    ("Feeder_700", 9, 700, 7400, 8.8, 9.5, 17.5, 14.5, 22, 2.1, 92000, 148000),
    ("Regional_1600", 10, 1600, 14500, 11.4, 10.5, 20.5, 17.5, 46, 3.4, 198000, 262000),
    ("Mainliner_4500", 13, 4500, 37000, 14.4, 11.5, 22.5, 18.5, 98, 6.6, "", 540000),
)

DEMAND_HEADER = "origin,destination,ffe_per_week,revenue_usd_per_ffe,transit_days"
# One row per trade: its two ends, then FFE a week and USD per FFE out, then the same back.
TRADES = (
    ("CNSHA", "NLRTM", 780, 2350, 340, 980),
    ("CNSHA", "DEHAM", 520, 2420, 260, 1010),
    ("CNSHA", "ESVLC", 310, 2280, 130, 940),
    ("CNSHA", "GRPIR", 270, 2190, 90, 890),
    ("KRPUS", "NLRTM", 330, 2460, 170, 1090),
    ("KRPUS", "DEHAM", 210, 2510, 140, 1130),
    ("HKHKG", "NLRTM", 360, 2240, 150, 960),
    ("HKHKG", "ESVLC", 180, 2170, 80, 910),
    ("SGSIN", "NLRTM", 240, 1960, 190, 920),
    ("LKCMB", "DEHAM", 140, 1840, 70, 930),
    ("THBKK", "NLRTM", 190, 2580, 80, 1290),
    ("IDSRG", "DEHAM", 150, 2660, 50, 1340),
    ("BDCGP", "DEHAM", 230, 2720, 60, 1380),
    ("BDCGP", "ESVLC", 120, 2540, 30, 1270),
    ("CNSHA", "IEDUB", 130, 2870, 60, 1420),
    ("CNSHA", "NOOSL", 110, 2940, 70, 1510),
    ("HKHKG", "FIHEL", 120, 2980, 110, 1460),
    ("CNSHA", "SGSIN", 290, 690, 210, 560),
    ("KRPUS", "THBKK", 140, 960, 110, 820),
    ("CNSHA", "BDCGP", 220, 1340, 40, 760),
    ("SGSIN", "IDSRG", 120, 610, 90, 570),
    ("NLRTM", "IEDUB", 170, 790, 120, 690),
    ("DEHAM", "FIHEL", 160, 820, 180, 760),
    ("NLRTM", "NOOSL", 130, 810, 70, 680),
    ("GRPIR", "NLRTM", 100, 880, 130, 930),
)

DISTANCE_HEADER = "origin,destination,via,distance_nm"
POSITIONS = {port[0]: (port[2], port[3]) for port in PORTS}


def sail(origin: str, destination: str, closed: Sequence[str] = ()) -> tuple[int, bool]:
    """Return the nautical miles of the shortest route, and whether it passes Suez."""
    route = searoute.searoute(
        POSITIONS[origin],
        POSITIONS[destination],
        units="naut",
        append_orig_dest=True,
        restrictions=["northwest", "panama", *closed],
        return_passages=True,
    ).properties
    return round(route["length"]), "suez" in route["traversed_passages"]


def distance_rows() -> Iterator[tuple[str, str, str, int]]:
    """Give each pair its open-sea route, and its route by Suez where that is shorter."""
    for origin, destination in itertools.combinations(POSITIONS, 2):
        miles, by_suez = sail(origin, destination)
        if by_suez:
            yield origin, destination, "suez", miles
            miles, _ = sail(origin, destination, closed=["suez"])
        yield origin, destination, "open", miles


def demand_rows() -> Iterator[tuple[str, str, int, int, int]]:
    """Give both directions of each trade, with a week more than sailing direct at 12 knots."""
    for here, there, ffe_out, usd_out, ffe_back, usd_back in TRADES:
        days = 7 + round(sail(here, there)[0] / (12 * 24))
        yield here, there, ffe_out, usd_out, days
        yield there, here, ffe_back, usd_back, days


def write(path: Path, header: str, rows: Iterable[Sequence[object]]) -> None:
    """Write one table."""
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


def main(folder: Path) -> None:
    """Write the four tables."""
    folder.mkdir(parents=True, exist_ok=True)
    write(folder / "ports.csv", PORT_HEADER, PORTS)
    write(folder / "fleet.csv", FLEET_HEADER, FLEET)
    write(folder / "distances.csv", DISTANCE_HEADER, distance_rows())
    write(folder / "demand.csv", DEMAND_HEADER, demand_rows())


if __name__ == "__main__":
    bundled = Path(__file__).parents[1] / "lsndp" / "formats" / "example"
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else bundled)
