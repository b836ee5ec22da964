"""Write the bundled ``regional`` instance: ``python -m tools.make_regional [FOLDER]``.

It is a short-sea carrier between the Baltic and Morocco. The ports are real. Their drafts, costs,
stays, berth windows and other rules, the vessels, the demand, the partner and the network in
service are made up here. The distances come from searoute (Gent Halili, Apache-2.0).

The demand is a history of noisy weeks with one lasting shift. The network is sound, but was drawn
up before the shift, so a few changes pay well.
"""

import itertools
import math
import random
import sys
from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path

import searoute

from lsndp import Network, Service, write_network
from lsndp.problem.history import week_of, week_text
from tools.make_example import DEMAND_HEADER, DISTANCE_HEADER, write
from tools.make_example import FLEET_HEADER as REQUIRED_FLEET_HEADER
from tools.make_example import PORT_HEADER as REQUIRED_PORT_HEADER

SEED = 13
FIRST_WEEK, WEEKS, SHIFT_AFTER = week_of(date(2026, 9, 7)), 14, 10
NOISE, RATE_NOISE = 0.12, 0.02
# From the shift on, the cargo to and from these countries is multiplied so.
SHIFT = {"PL": 1.6, "FI": 0.7}
SETTINGS = """\
format = 3
rules = "scheduled"

[parameters]
call_hours = 12
connection_hours = 24
buffer_share = 0.05
max_calls = 8
rejection_usd_per_ffe = 150
imbalance_usd_per_ffe = 200
delay_chance = 0.4
delay_hours = 12
"""

# Code, name, longitude, latitude, draft in metres, region.
PLACES = (
    ("NLRTM", "Rotterdam", 4.05, 51.96, 16, "Continent"),
    ("BEANR", "Antwerp", 4.3, 51.3, 15, "Continent"),
    ("DEHAM", "Hamburg", 9.93, 53.53, 14.5, "Continent"),
    ("FRLEH", "Le Havre", 0.13, 49.47, 15, "Continent"),
    ("GBFXT", "Felixstowe", 1.32, 51.95, 15, "Britain"),
    ("GBTEE", "Teesport", -1.16, 54.61, 10.5, "Britain"),
    ("IEDUB", "Dublin", -6.19, 53.34, 9.8, "Ireland"),
    ("NOOSL", "Oslo", 10.74, 59.89, 9.9, "Scandinavia"),
    ("SEGOT", "Gothenburg", 11.85, 57.69, 13, "Scandinavia"),
    ("DKAAR", "Aarhus", 10.24, 56.15, 13, "Scandinavia"),
    ("SESTO", "Stockholm", 18.13, 59.34, 8.5, "Scandinavia"),
    ("PLGDY", "Gdynia", 18.55, 54.53, 13, "Baltic"),
    ("LTKLJ", "Klaipeda", 21.13, 55.68, 12.5, "Baltic"),
    ("LVRIX", "Riga", 24.09, 57.02, 10.5, "Baltic"),
    ("EETLL", "Tallinn", 24.96, 59.5, 12, "Baltic"),
    ("FIHEL", "Helsinki", 25.19, 60.21, 11.8, "Baltic"),
    ("ESBIO", "Bilbao", -3.06, 43.36, 13, "Iberia"),
    ("PTLEI", "Leixoes", -8.7, 41.19, 11, "Iberia"),
    ("PTLIS", "Lisbon", -9.16, 38.7, 13, "Iberia"),
    ("MACAS", "Casablanca", -7.6, 33.61, 11.5, "Morocco"),
)
HUBS = ("NLRTM", "BEANR", "DEHAM")
CARBON_USD_PER_TONNE = 80
WITHOUT_CARBON_PRICE = ("Britain", "Morocco")
STAY_HOURS = {"NLRTM": 18, "DEHAM": 18, "MACAS": 24}
BERTH_WINDOWS = {
    "IEDUB": "Mon 06:00-Tue 18:00; Thu 06:00-Fri 18:00",
    "NOOSL": "Mon 06:00-Fri 18:00",
    "FIHEL": "Mon 00:00-Wed 12:00; Fri 00:00-Sat 12:00",
}
REQUIRED_CALLS = {"NLRTM": 3, "IEDUB": 1, "LVRIX": 1}
MOVES_PER_HOUR = {"IEDUB": 85, "NOOSL": 40, "SESTO": 35, "FIHEL": 70, "MACAS": 35}
PILOT_HOURS = {"DEHAM": 3, "SESTO": 3, "NOOSL": 1}
CABOTAGE = {"PTLEI": "PT", "PTLIS": "PT"}

PORT_HEADER = (
    f"{REQUIRED_PORT_HEADER},stay_hours,carbon_usd_per_tonne,berth_windows,required_calls,"
    "moves_per_hour,pilot_hours,cabotage"
)
FLEET_HEADER = f"{REQUIRED_FLEET_HEADER},owned_vessels,reefer_plugs_ffe,cabotage,light_draft_m"
FLEET = (
    ("Coaster_400", 6, 400, 7000, 7.4, 9, 17, 14, 17, 1.6, "", "", 4, 60, "PT", ""),
    ("Feeder_700", 6, 700, 10500, 9.2, 10, 19, 15.5, 28, 2.2, "", "", 3, 120, "PT", ""),
    ("Shortsea_1000", 3, 1000, 14000, 10.8, 10.5, 20, 16.5, 40, 2.8, "", "", 0, 220, "", 6.5),
)
PARTNER_HEADER = "service,rotation,hours,stays,start_hour,slots_ffe,weekly_usd,slot_usd_per_ffe"
PARTNERS = (
    ("Fjord Link", "NLRTM - SEGOT - NOOSL", "48 16 62", "18 12 12", "Sat 06:00", 120, 25000, 180),
)

# One row per trade: its two ends, and the usual FFE a week out and back.
TRADES = (
    ("NLRTM", "FIHEL", 210, 230),
    ("DEHAM", "FIHEL", 190, 200),
    ("NLRTM", "EETLL", 100, 70),
    ("DEHAM", "EETLL", 80, 50),
    ("NLRTM", "PLGDY", 190, 160),
    ("BEANR", "PLGDY", 130, 110),
    ("NLRTM", "LTKLJ", 100, 90),
    ("BEANR", "LTKLJ", 70, 50),
    ("NLRTM", "LVRIX", 70, 80),
    ("DEHAM", "PLGDY", 110, 90),
    ("DEHAM", "SESTO", 120, 70),
    ("NLRTM", "SESTO", 60, 40),
    ("DEHAM", "SEGOT", 120, 130),
    ("DEHAM", "NOOSL", 130, 70),
    ("DEHAM", "DKAAR", 90, 90),
    ("NLRTM", "NOOSL", 90, 50),
    ("NLRTM", "SEGOT", 70, 80),
    ("NLRTM", "GBFXT", 220, 130),
    ("NLRTM", "GBTEE", 260, 170),
    ("NLRTM", "IEDUB", 330, 220),
    ("BEANR", "IEDUB", 150, 100),
    ("BEANR", "ESBIO", 150, 190),
    ("FRLEH", "ESBIO", 60, 60),
    ("BEANR", "FRLEH", 70, 60),
    ("NLRTM", "PTLEI", 200, 230),
    ("NLRTM", "PTLIS", 190, 160),
    ("NLRTM", "MACAS", 170, 150),
    ("GBFXT", "PTLEI", 60, 110),
    ("GBFXT", "MACAS", 50, 100),
    ("PTLIS", "MACAS", 70, 40),
    ("PLGDY", "GBTEE", 80, 40),
    ("FIHEL", "GBTEE", 60, 20),
    ("PLGDY", "IEDUB", 40, 20),
    ("FIHEL", "PTLEI", 40, 20),
    ("ESBIO", "PLGDY", 40, 30),
)
TERMS_HEADER = "customer,rejection_usd_per_ffe,max_transshipments,reefer"
# The lanes that are sold on other terms than the rest.
TERMS = {
    ("FIHEL", "NLRTM"): ("Boreal Paper", 900, 0, ""),
    ("FIHEL", "GBTEE"): ("Boreal Paper", 900, 1, ""),
    ("DEHAM", "SEGOT"): ("Hanse Motor Parts", 1200, 0, ""),
    ("MACAS", "NLRTM"): ("Atlas Citrus", "", 0, "yes"),
    ("MACAS", "GBFXT"): ("Atlas Citrus", "", 0, "yes"),
    ("NOOSL", "NLRTM"): ("", "", "", "yes"),
    ("IEDUB", "BEANR"): ("", "", "", "yes"),
}

# Name, class, start hour, and each call with the hours of the leg that leaves it.
SERVICES = (
    ("Finland Express", "Feeder_700", 51, "NLRTM 28 DEHAM 101 FIHEL 2 EETLL 99 DEHAM 28"),
    ("Baltic Loop", "Feeder_700", 163, "BEANR 7 NLRTM 110 PLGDY 16 LTKLJ 18 LVRIX 28 PLGDY 79"),
    ("Skagerrak", "Coaster_400", 127, "DEHAM 43 NOOSL 14 SEGOT 12 DKAAR 45"),
    ("Stockholm Link", "Coaster_400", 167, "DEHAM 97 PLGDY 44 SESTO 44 PLGDY 97"),
    ("East Coast", "Coaster_400", 8, "NLRTM 13 GBFXT 24 NLRTM 39 GBTEE 32"),
    ("Irish Sea", "Feeder_700", 21, "NLRTM 63 IEDUB 75"),
    ("Biscay", "Coaster_400", 86, "BEANR 19 FRLEH 49 ESBIO 64"),
    ("Atlantic", "Shortsea_1000", 126, "NLRTM 84 PTLEI 42 PTLIS 22 MACAS 32 PTLEI 59 GBFXT 7"),
)

Miles = Mapping[frozenset[str], int]


def port_rows(rng: random.Random) -> Iterator[tuple[object, ...]]:
    """Give each port its costs. A hub charges more for a call, and less to transship."""
    for code, name, longitude, latitude, draft_m, region in PLACES:
        is_hub = code in HUBS
        lift_usd = 5 * rng.randint(22, 32)
        transshipment_usd = 5 * (rng.randint(14, 18) if is_hub else rng.randint(24, 32))
        call_usd = 100 * (rng.randint(45, 60) if is_hub else rng.randint(25, 45))
        costs = (lift_usd, transshipment_usd, call_usd, rng.randint(30, 55) / 10)
        yield (
            *(code, name, longitude, latitude, draft_m, *costs, region),
            STAY_HOURS.get(code),
            None if region in WITHOUT_CARBON_PRICE else CARBON_USD_PER_TONNE,
            BERTH_WINDOWS.get(code),
            *(each.get(code) for each in (REQUIRED_CALLS, MOVES_PER_HOUR, PILOT_HOURS, CABOTAGE)),
        )


def distance_rows() -> Iterator[tuple[str, str, str, int]]:
    """Give each pair of ports its shortest route."""
    for one, other in itertools.combinations(PLACES, 2):
        route = searoute.searoute(one[2:4], other[2:4], units="naut", append_orig_dest=True)
        yield one[0], other[0], "open", round(route.properties["length"])


def demand_rows(rng: random.Random, miles: Miles) -> Iterator[tuple[str, str, int, int, int]]:
    """Give both directions of each trade. The fuller one pays more.

    The limit is the direct passage at 12 knots and three days, or six if neither end is a hub.
    """
    for here, there, ffe_out, ffe_back in TRADES:
        distance_nm = miles[frozenset((here, there))]
        days = math.ceil(distance_nm / (12 * 24)) + (3 if {here, there} & set(HUBS) else 6)
        for origin, destination, ffe in ((here, there, ffe_out), (there, here, ffe_back)):
            usd = (480 + 0.36 * distance_nm) * (1.0 if ffe == max(ffe_out, ffe_back) else 0.85)
            ffe, usd = ffe * rng.uniform(0.85, 1.15), usd * rng.uniform(0.92, 1.08)
            yield origin, destination, round(ffe), 5 * round(usd / 5), days


def history_rows(rng: random.Random, miles: Miles) -> Iterator[tuple[object, ...]]:
    """Give each lane's cargo and rate in each week."""
    lanes = list(demand_rows(rng, miles))
    for week, (origin, destination, ffe, usd, days) in itertools.product(range(WEEKS), lanes):
        shifts = (SHIFT.get(code[:2], 1) for code in (origin, destination) if week >= SHIFT_AFTER)
        offered = round(ffe * math.prod(shifts) * rng.lognormvariate(0, NOISE))
        rate = 5 * round(usd * rng.lognormvariate(0, RATE_NOISE) / 5)
        terms = TERMS.get((origin, destination), [""] * 4)
        yield week_text(FIRST_WEEK + week), origin, destination, offered, rate, days, *terms


def network_in_service() -> Network:
    """Build the services. Their vessels follow from their hours."""
    services = []
    for name, vessel_class, start_hour, legs in SERVICES:
        calls, hours = legs.split()[::2], tuple(map(float, legs.split()[1::2]))
        services.append(
            Service(vessel_class, tuple(calls), hours=hours, start_hour=start_hour, name=name)
        )
    return Network(tuple(services))


def write_all(folder: Path, distances: list[tuple[str, str, str, int]]) -> None:
    """Write the five tables, ``instance.toml`` and ``network.json``."""
    folder.mkdir(parents=True, exist_ok=True)
    rng, miles = random.Random(SEED), {frozenset(row[:2]): row[3] for row in distances}
    write(folder / "ports.csv", PORT_HEADER, port_rows(rng))
    write(folder / "fleet.csv", FLEET_HEADER, FLEET)
    write(folder / "distances.csv", DISTANCE_HEADER, distances)
    write(folder / "demand.csv", f"week,{DEMAND_HEADER},{TERMS_HEADER}", history_rows(rng, miles))
    write(folder / "partners.csv", PARTNER_HEADER, PARTNERS)
    (folder / "instance.toml").write_text(SETTINGS, "utf-8")
    write_network(network_in_service(), folder / "network.json")


if __name__ == "__main__":
    bundled = Path(__file__).parents[1] / "lsndp" / "formats" / "regional"
    write_all(Path(sys.argv[1]) if len(sys.argv) > 1 else bundled, list(distance_rows()))
