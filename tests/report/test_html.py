"""The report, in headless Chromium with no network."""

from dataclasses import replace
from datetime import datetime
from itertools import pairwise

import pytest
from playwright.sync_api import sync_playwright

from benchmarks.runs import best_network_path
from lsndp import evaluate, read_instance, read_network
from lsndp.formats.seaways.lines import cut_at_date_line, seaway
from lsndp.problem import Network, Via
from lsndp.report.html import Baseline, write_html
from tests.builders import network, service, tiny_instance
from tests.report.timetabled import timetabled_relay

SHANGHAI, OAKLAND, ROTTERDAM = (121.8, 31.2), (-122.3, 37.8), (4.05, 51.96)
SCRIPT = "<script>document.title='run'</script>\"><img src=x>"


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report. It must ask for nothing else, and raise no error."""
    page, noted, file = browser.new_page(offline=True), [], tmp_path / "report.html"
    page.on("request", lambda request: noted.append(request.url))
    page.on("pageerror", lambda error: noted.append(error))
    page.on("console", lambda message: noted.append(message.text))

    def show(found, *more):
        write_html(file, found, "Design 2", [], [0] * len(found.services), *more)
        assert file.stat().st_size < 10e6
        page.goto(file.as_uri())
        return page

    yield show
    assert noted == [file.as_uri()]
    page.close()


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


def test_a_service_can_be_picked_out_and_names_stay_text(show):
    instance = tiny_instance([("A", "C", 130, 3000)])
    ports = (replace(instance.ports[0], name=SCRIPT), *instance.ports[1:])
    instance = replace(instance, name=SCRIPT, ports=ports)
    found = evaluate(instance, network(service("AB", 1), service("BC", 1)))
    past = [(number, datetime(2026, 1, number), 1000.0 * number) for number in (1, 2)]

    page = show(found, Baseline("design 1", evaluate(instance, Network()), [SCRIPT]), past)

    assert page.title() == f"{SCRIPT}: Design 2"
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)
    assert page.inner_text("#profit") == f"{found.profit_usd:,.0f}"
    assert f"1 Small on {SCRIPT}, Port B" in page.inner_text("#difference")
    assert "no room" in page.inner_text("#rejected")
    assert page.locator("#past circle").count() == 2
    page.click("[data-pick='2']")
    assert page.get_attribute(".route.picked", "data-services") == "2"
    assert page.locator("#map text:visible").all_text_contents() == ["Port B", "Port C"]
    assert "1 \N{MULTIPLICATION SIGN} Small at 12.0 knots" in page.inner_text("#picked")
    page.click("[data-pick='']")
    assert page.locator(".other").count() == 0


def test_a_timetable_is_shown_with_speeds_and_what_is_too_slow(show):
    page = show(timetabled_relay("<img src=x>"))

    def cells(selector):
        return [cell.strip() for cell in page.locator(f"{selector} td").all_text_contents()]

    first_call = ["Port A", "0", "Tue 06:00", "Wed 06:00", "Port B", "720", "48", "15.0", "60"]
    assert cells("#services [data-service='1']")[:9] == first_call
    assert cells("#rejected details") == ["Port A", "Port C", "20.0", "too slow", "7.5", "7.0"]
    assert (page.inner_text("#late"), page.inner_text("#co2")) == ("None", "820")
    assert "Service 1 <img src=x>" in page.inner_text("#services")
    assert page.locator("img, #warning").count() == 0


def test_much_late_cargo_is_warned_of(show):
    instance = tiny_instance()
    limits = replace(instance.demands, transit_days=[2.0])
    page = show(evaluate(replace(instance, demands=limits), network(service("AB", 1))))
    assert "--rules timed" in page.inner_text("#warning")


def test_a_network_with_no_service_has_a_report(show, example):
    assert "There is no service" in show(evaluate(example, Network())).inner_text("#services")


@pytest.mark.parametrize("name", ["Pacific", "WorldLarge"])
def test_a_large_map_shows_every_port_and_no_name_over_another(show, linerlib, name):
    instance = read_instance(name)
    page = show(evaluate(instance, read_network(best_network_path(name))))

    def boxes(selector):
        return page.eval_on_selector_all(selector, "all => all.map(e => e.getBoundingClientRect())")

    (edge,), names = boxes("#map"), boxes("#map text:visible")
    assert all(edge["left"] < port["x"] < edge["right"] for port in boxes(".port circle"))
    assert len(names) > 20
    for at, a in enumerate(names):
        for b in names[:at]:
            apart = a["right"] <= b["left"] or b["right"] <= a["left"]
            assert apart or abs(a["top"] - b["top"]) > 9
    width = float(page.get_attribute("#map", "viewBox").split()[2])
    assert width < 240 if name == "Pacific" else width == 360
