"""The map: its lines and coasts, and how Chromium draws it."""

from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path as File

import numpy as np
import pytest
from matplotlib.path import Path

from benchmarks.runs import best_network_path
from lsndp import evaluate, formats, read_instance, read_network
from lsndp.problem import VIAS, Via
from lsndp.report.coasts import coasts
from lsndp.seaways.lines import cut_at_date_line, seaways
from lsndp.seaways.sea_distances import sea_routes
from lsndp.seaways.sphere import great_circle_nm
from tests.builders import SMALL, network, service, tiny_instance, with_ports
from tests.report.browser import boxes, labels, pick

SHANGHAI, OAKLAND, ROTTERDAM = (121.8, 31.2), (-122.3, 37.8), (4.05, 51.96)
PHONE = {"width": 360, "height": 740}


def seaway(*voyage):
    return seaways([voyage])[voyage]


@pytest.mark.parametrize("draft_m", [9, 15])
def test_a_line_is_as_long_as_the_distance_from_coordinates(draft_m):
    """That distance adds up to 20 miles of sea room, and a canal is longer than its chord."""
    places = [SHANGHAI, OAKLAND, ROTTERDAM, (-74.05, 40.67), (39.15, 21.47), (18.7, 54.4)]
    fleet = [replace(SMALL, draft_m=draft_m, capacity_ffe=450)]
    miles = sea_routes(np.array(places), fleet).distance_nm
    expected = {
        (places[a], places[b], VIAS[via]): miles[via, a, b]
        for via, a, b in np.argwhere(np.isfinite(miles))
    }
    assert {voyage[2] for voyage in expected} == set(Via)
    for voyage, line in seaways(expected, fleet).items():
        drawn = great_circle_nm(line[:-1], line[1:]).sum()
        assert 15 < expected[voyage] - drawn < 50


def test_a_line_keeps_to_the_sea_and_to_its_canal():
    def southernmost(via):
        return min(y for _, y in seaway(SHANGHAI, ROTTERDAM, via))

    assert southernmost(Via.OPEN) < -34 < 0 < southernmost(Via.SUEZ)
    assert len(seaway(SHANGHAI, (-79.56, 8.95), Via.OPEN)) > 10  # Balboa, on the canal


@pytest.mark.parametrize("ends", [(SHANGHAI, OAKLAND), (OAKLAND, SHANGHAI)])
def test_a_line_crosses_the_date_line_without_a_jump(ends):
    line = seaway(*ends, Via.OPEN)
    assert line[0] == ends[0]
    assert max(abs(a[0] - b[0]) for a, b in pairwise(line)) < 40
    first, second = cut_at_date_line(line)
    assert (abs(first[-1][0]), first[-1][0] + second[0][0]) == (180, 0)
    assert second[-1] == pytest.approx(ends[1])


def test_coasts_are_fine_near_the_ports_of_a_small_map():
    """The Sound is 4 km wide at Helsingør, and Anholt is an island of 22 square km."""

    def is_land(place, width):
        rings = coasts(np.array([(12.6, 55.7)]), width)
        return sum(Path(ring).contains_point(place) for ring in rings) % 2 == 1

    assert [is_land((x, 56.04), 10) for x in (12.5, 12.655, 12.8)] == [True, False, True]
    assert is_land((11.57, 56.71), 10)
    assert sum(map(len, coasts(np.array([ROTTERDAM]), 10))) < 25_000


def assert_names_are_clear(page):
    """No name touches another, a port that it could name, the buttons or the map's edge."""

    def meet(a, b):
        across = a["left"] < b["right"] and b["left"] < a["right"]
        return across and a["top"] < b["bottom"] and b["top"] < a["bottom"]

    (edge,), names = boxes(page, "#map"), boxes(page, "#labels text")
    others = boxes(page, ".port:not(.other), #zoom")
    assert names
    assert not any(meet(a, b) for a, b in combinations(names, 2))
    assert not any(meet(name, other) for name in names for other in others)
    assert all(is_within(name, edge) for name in names)


def is_within(box, edge):
    across = edge["left"] <= box["left"] and box["right"] <= edge["right"]
    return across and edge["top"] <= box["top"] and box["bottom"] <= edge["bottom"]


def port_extent(page):
    """The largest share of the map's width or height that the ports span. All must be on it."""
    (edge,), ports = boxes(page, "#map"), boxes(page, ".port:not(.other)")
    assert all(is_within(port, edge) for port in ports)
    spans = (("x", "width"), ("y", "height"))
    return max(np.ptp([port[axis] for port in ports]) / edge[size] for axis, size in spans)


def narrow(page):
    page.set_viewport_size(PHONE)
    page.wait_for_function("() => document.getElementById('map').viewBox.baseVal.width < 360")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_one_sea_fills_the_map_and_every_port_is_named(show):
    instance = read_instance("regional")
    in_service = read_network(File(formats.__file__).with_name("regional") / "network.json")
    page = show(evaluate(instance, in_service))
    assert labels(page) == sorted(port.name for port in instance.ports)
    assert port_extent(page) > 0.8
    assert_names_are_clear(page)

    narrow(page)
    assert len(labels(page)) >= 18
    assert_names_are_clear(page)


def test_ports_on_both_sides_of_the_date_line_lie_together(show):
    """Suva, Apia, Nuku'alofa and Port Vila."""
    instance = tiny_instance()
    places = (178.42, -18.13), (-171.76, -13.83), (-175.2, -21.13), (168.3, -17.75)
    for code, (longitude, latitude) in zip("ABCD", places, strict=True):
        instance = with_ports(instance, code, longitude=longitude, latitude=latitude)
    page = show(evaluate(instance, network(service("AB", 1))))

    def west_to_east():
        names = page.locator(".port title").all_text_contents()
        lefts = [port["left"] for port in boxes(page, ".port")]
        return "".join(name[5] for _, name in sorted(zip(lefts, names, strict=True)))

    assert west_to_east() == "DACB"
    assert port_extent(page) > 0.3
    pick(page, "#lane-0-1")
    assert west_to_east() == "DACB"
    assert port_extent(page) > 0.3


def test_a_click_on_a_line_picks_its_service_and_a_drag_moves_the_map(show):
    tall = {"width": 1280, "height": 1400}  # so that picking does not scroll the page
    page = show(evaluate(tiny_instance(), network(service("AB", 1))), viewport=tall)
    x, y = page.eval_on_selector(
        ".grip",
        """line => {
            const middle = line.getPointAtLength(line.getTotalLength() / 4);
            const { x, y } = middle.matrixTransform(line.getScreenCTM());
            return [x, y];
        }""",
    )
    page.mouse.click(x, y)
    page.wait_for_selector("#picked h3:has-text('Service 1')")

    before, drawn = boxes(page, ".port")[0], page.get_attribute("#lands", "transform")
    page.mouse.down()
    page.mouse.move(x - 20, y)
    page.mouse.up()
    page.wait_for_selector(f"#lands:not([transform='{drawn}'])")
    assert boxes(page, ".port")[0]["x"] == pytest.approx(before["x"] - 20, abs=1)


@pytest.mark.parametrize("name", ["Pacific", "WorldLarge"])
def test_a_large_map_shows_every_port_and_no_name_over_another(show, linerlib, name):
    found = evaluate(read_instance(name), read_network(best_network_path(name)))
    page = show(found)
    assert port_extent(page) > 0.8
    assert len(labels(page)) > 25
    assert_names_are_clear(page)
    assert page.locator("#lanes tbody tr").count() == 10

    longest = max(found.services, key=lambda each: each.distance_nm)
    pick(page, f"#service-{found.services.index(longest) + 1}")
    assert port_extent(page) > 0.5
    assert_names_are_clear(page)

    pick(page, "#all")
    narrow(page)
    assert_names_are_clear(page)
