"""Routes from coordinates. The expected miles are round figures for the real voyages."""

import math
from dataclasses import replace

import numpy as np
import pytest

from lsndp.problem import VIAS, Via
from lsndp.seaways.chart import chart
from lsndp.seaways.passages import CANALS, SHORTCUTS
from lsndp.seaways.sea_distances import sea_routes
from lsndp.seaways.sphere import great_circle_nm
from tests.builders import LARGE, SMALL

PLACES = {
    "Auckland": (174.78, -36.84),
    "Balboa": (-79.57, 8.95),
    "Baltimore": (-76.55, 39.25),
    "Buenaventura": (-77.07, 3.89),
    "Busan": (129.05, 35.10),
    "Cartagena": (-75.53, 10.40),
    "Chennai": (80.30, 13.10),
    "Colombo": (79.84, 6.95),
    "Cristobal": (-79.91, 9.35),
    "Damietta": (31.76, 31.47),
    "Gdansk": (18.70, 54.39),
    "Hamburg": (9.93, 53.53),
    "Jeddah": (39.16, 21.47),
    "Kobe": (135.22, 34.68),
    "Manzanillo": (-79.88, 9.36),
    "Montreal": (-73.52, 45.57),
    "Philadelphia": (-75.14, 39.90),
    "Port Said": (32.30, 31.25),
    "Port Said East": (32.36, 31.21),
    "Rodman": (-79.575, 8.955),
    "Rotterdam": (4.05, 51.96),
    "Seattle": (-122.35, 47.58),
    "Sokhna": (32.35, 29.65),
    "Suez": (32.55, 29.95),
    "Tacoma": (-122.41, 47.27),
    "Tauranga": (176.18, -37.65),
    "Toronto": (-79.36, 43.64),
    "Yokohama": (139.67, 35.44),
    "Nuuk": (-51.72, 64.17),
    "Sisimiut": (-53.68, 66.94),
    "Suva": (178.42, -18.13),
    "Apia": (-171.76, -13.83),
}
COASTER = replace(SMALL, draft_m=7.5)


def finder(names, fleet):
    routes = sea_routes(np.array([PLACES[name] for name in names]), fleet)

    def route(origin, destination, via=Via.OPEN):
        at = VIAS.index(via), names.index(origin), names.index(destination)
        return routes.distance_nm[at], routes.draft_m[at]

    return route


@pytest.fixture(scope="module")
def route():
    """For a fleet with a class of 12 m, beside one that would fit most canals."""
    return finder(list(PLACES), [COASTER, LARGE])


@pytest.mark.parametrize(
    ("origin", "destination", "miles"),
    [
        ("Seattle", "Tacoma", 25),
        ("Auckland", "Tauranga", 130),
        ("Suez", "Sokhna", 22),
        ("Port Said East", "Damietta", 42),
        ("Nuuk", "Sisimiut", 195),
        ("Suva", "Apia", 650),
        ("Colombo", "Chennai", 590),
        ("Hamburg", "Gdansk", 850),
        ("Baltimore", "Philadelphia", 380),
    ],
)
def test_a_short_leg_is_near_its_real_length(route, origin, destination, miles):
    assert route(origin, destination) == (pytest.approx(miles, rel=0.12), math.inf)


@pytest.mark.parametrize(
    ("via", "shores"),
    [
        (
            Via.PANAMA,
            (["Balboa", "Rodman", "Buenaventura"], ["Cristobal", "Manzanillo", "Cartagena"]),
        ),
        (Via.SUEZ, (["Port Said", "Port Said East", "Damietta"], ["Suez", "Sokhna", "Jeddah"])),
    ],
)
def test_a_port_at_a_canals_mouth_is_in_its_own_sea(route, via, shores):
    for *near, far in shores:
        for port in near:
            assert route(port, far)[0] < 700
            assert route(port, far, via)[0] == math.inf
    for one in shores[0]:
        for other in shores[1]:
            assert route(one, other)[0] > 9000
            assert route(one, other, via)[0] < 800
            assert route(one, other, via)[1] == CANALS[via].draft_m


def test_a_fleet_that_fits_takes_the_shortcuts_and_the_route_says_so(route):
    small = finder(["Hamburg", "Gdansk", "Busan", "Kobe"], [COASTER])
    assert small("Hamburg", "Gdansk") == (pytest.approx(450, rel=0.1), 9.5)
    assert small("Busan", "Kobe") == (pytest.approx(360, rel=0.1), 11)
    assert route("Busan", "Kobe")[0] > 500


def test_a_port_behind_a_seaway_keeps_its_route_with_the_seaways_draft(route):
    assert route("Toronto", "Montreal") == (pytest.approx(300, rel=0.1), 8.08)
    assert route("Montreal", "Rotterdam") == (pytest.approx(3200, rel=0.05), math.inf)


def test_no_route_crosses_the_arctic(route):
    assert route("Rotterdam", "Yokohama")[0] > 14000
    assert route("Rotterdam", "Yokohama", Via.SUEZ)[0] == pytest.approx(11200, rel=0.02)


def test_every_shortcut_is_closed_to_a_ship_too_large_for_it():
    """Between its ends, such a ship goes the long way, or has only a route that it cannot take."""
    ends = np.array([passage.ends for passage in SHORTCUTS]).reshape(-1, 2)
    routes = sea_routes(ends, [replace(LARGE, draft_m=14)])
    for at, passage in enumerate(SHORTCUTS):
        pair = VIAS.index(Via.OPEN), 2 * at, 2 * at + 1
        goes_round = passage.length_nm + 15 < routes.distance_nm[pair] < math.inf
        assert routes.draft_m[pair] == passage.draft_m if passage.only_way else goes_round, passage


def test_a_shallow_ship_can_still_be_too_long_for_a_canal():
    (kiel,) = (passage for passage in SHORTCUTS if passage.name == "Kiel Canal")
    assert kiel.admits(COASTER)
    assert not kiel.admits(replace(COASTER, capacity_ffe=2000))


def test_any_places_have_routes_that_are_symmetric_and_no_shorter_than_the_great_circle():
    rng = np.random.default_rng(1)
    corners = chart().shore[rng.choice(len(chart().shore), 6), 0]
    edges = [(180, 0), (-180, 66.5), (0, 90), (0, -90), (90, 45)]
    places = np.vstack([rng.uniform((-180, -90), (180, 90), (15, 2)), corners, edges])
    miles = sea_routes(places, [LARGE]).distance_nm
    np.testing.assert_array_equal(miles, miles.swapaxes(1, 2))
    assert (miles >= great_circle_nm(places[:, None], places) - 1).all()
    assert np.isfinite(miles[VIAS.index(Via.OPEN)]).sum() == len(places) * (len(places) - 1)
