"""What the report says, in headless Chromium. The figures are those of ``tests/builders.py``."""

from dataclasses import replace
from datetime import datetime

import pytest

from lsndp import Network, evaluate, write_network
from lsndp.cli.app import app
from lsndp.formats import write_instance
from lsndp.report.html import Baseline, Published, RecordedBaseline
from lsndp.report.html_parts.numbers import percent, signed
from tests.builders import (
    SHUTTLE_USD,
    SMALL,
    network,
    service,
    tiny_instance,
    with_limits,
    with_ports,
)
from tests.report.browser import labels, pick, rows, text
from tests.report.timetabled import timetabled_relay

SCRIPT = "</script><script>document.title='run'</script>\"><img src=x><!--{{ 1 }}"
MINUS, TIMES = "\N{MINUS SIGN}", "\N{MULTIPLICATION SIGN}"


def test_it_opens_with_the_gain_the_changes_the_cargo_on_time_and_the_co2(show):
    """A second shuttle costs 83,800 and burns 124 tonnes of fuel.

    It wins 60 FFE that arrive on time, and 10 that do not. Each pays 3,000, costs 200 to handle and
    saves a penalty of 1,000.
    """
    demands = [("A", "B", 80, 2000), ("B", "C", 60, 3000), ("C", "B", 10, 3000)]
    instance = with_limits(tiny_instance(demands), 60, 60, 59)
    today = evaluate(instance, network(service("AB", 1)))
    plan = evaluate(instance, network(service("AB", 1), service("BC", 1)))

    page = show(plan, Baseline("today", today, []))

    assert text(page, "h1") == "1 change gains USD 182,200 a week, and gains USD 112,200 in cash"
    figures = [text(page, f".figures > div:nth-child({at})") for at in (1, 2, 3, 4)]
    assert figures == [
        "Profit, USD a week 172,400 +182,200 All of it is cash",
        "Changes 1 1 opened, leaving 2 services 2 calls added, dropped or moved",
        "Cargo on time, FFE a week 140 +60 93.3% of 150 offered; 10 more arrive late",
        "CO2, tonnes a week 772 +386 5.15 for each FFE carried",
    ]
    assert "--rules timed" in text(page, "#warning")
    assert text(page, ".worth") == "+182,200 USD a week, +112,200 in cash"
    assert text(page, ".about").endswith("standard rules")
    assert rows(page, "#won tbody") == [
        ["Port B", "Port C", "0.0", "60.0", "+60.0"],
        ["Port C", "Port B", "0.0", "10.0", "+10.0"],
    ]
    assert [(row[0], row[1], row[-3]) for row in rows(page, "#earnings")] == [
        ("Service", "Revenue", "Profit before the penalty"),
        ("1Service 1", "160,000", "60,200"),
        ("2Service 2", "210,000", "112,200"),
        ("Network", "370,000", "172,400"),
    ]


def test_a_change_shows_the_effect_of_leaving_it_out(show):
    """Cargo from A to C needs both shuttles. It earns 3,000 + 1,000 - 250 an FFE."""
    instance = tiny_instance([("A", "C", 100, 3000)])
    plan = evaluate(instance, network(service("AB", 1), service("BC", 1)))
    page = show(plan, Baseline("today", evaluate(instance, network()), []))
    shown = page.locator(".worth").first.inner_text()
    assert f"{375_000 - SHUTTLE_USD:,} if left out" in shown


def test_a_change_shows_both_rotations_and_the_cargo_that_is_lost_or_slower(show):
    """A to B takes 60 hours at 12 knots, and 72 at the 10 knots of the longer loop."""
    instance = tiny_instance([("A", "B", 80, 2000), ("B", "D", 30, 900), ("A", "C", 5, 900)])
    today = evaluate(instance, network(service("AB", 1), service("BD", 2)))
    plan = evaluate(instance, network(service("BCA", 3)))

    page = show(plan, Baseline("today", today, []))

    old, new = page.locator("[data-change='1'] .rotation").all_inner_texts()
    assert " ".join(old.split()) == f"Old 1 {TIMES} Small 12.0 knots Port B Port A"
    assert " ".join(new.split()) == f"New 3 {TIMES} Small 10.0 knots Port B Port C Port A"
    assert page.locator("#difference ins").all_text_contents() == ["Port C"]
    assert rows(page, "#lost tbody") == [["Port B", "Port D", "30.0", "0.0", f"{MINUS}30.0"]]
    assert rows(page, "#slower tbody") == [["Port A", "Port B", "2.5", "3.0", "+0.50", "80.0"]]
    page.click("text=Former service 2")
    assert (labels(page), page.locator(".route.former").count()) == (["Port B", "Port D"], 1)
    pick(page, "#changed")
    assert page.locator(".route.picked").count() == 3


def test_changes_that_would_take_long_to_value_are_listed_without_their_worth(show, monkeypatch):
    monkeypatch.setattr("lsndp.report.html_parts.changed_services._MOST_CHANGES_TIMES_DEMANDS", 4)
    instance = tiny_instance()
    plan = network(*[service("AB", 1)] * 4, service("BC", 1, "Large"))
    page = show(evaluate(instance, plan), Baseline("today", evaluate(instance, Network()), []))
    assert (page.locator(".change").count(), page.locator(".worth").count()) == (5, 0)
    assert text(page, "#difference summary") == "1 more service"
    assert "lsndp diff" in text(page, "#difference")


def test_a_what_if_has_three_figures_and_needs_no_database(visit, tmp_path, monkeypatch):
    """Fuel at 1,100 USD, not 600, costs each shuttle 62,000. The second carries nothing."""
    monkeypatch.chdir(tmp_path)
    write_instance(tiny_instance(), tmp_path / "tiny")
    write_network(network(service("AB", 1), service("BC", 1)), "today.json")
    write_network(network(service("AB", 1)), "plan.json")

    def report(*arguments):
        command = ["report", "tiny", *arguments, "--bunker-price=1100", "--out=report.html"]
        app(command, standalone_mode=False)
        return visit(tmp_path / "report.html")

    page = report("plan.json", "--previous=today.json")
    assert text(page, "#stages tbody") == (
        "Before the disruption -23,600 -23,600 "
        "After it, with only the forced repairs -147,600 -124,000 -147,600 "
        "After the redesign -1,800 +145,800 -1,800"
    )
    assert text(page, "h1") == "1 change gains USD 145,800 a week"
    assert text(report("today.json"), "h1") == "The disruption costs USD 124,000 a week"
    assert {each.name for each in tmp_path.iterdir() if each.is_dir()} == {"tiny"}


def test_a_recorded_baseline_gives_its_gain_and_its_sentences(show):
    found = evaluate(tiny_instance(), network(service("AB", 1)))
    page = show(found, RecordedBaseline("design 1", 70_200, ["Mended."], ["Retimed."]))
    assert text(page, "h1") == "The changes lose USD 10,000 a week"
    assert page.locator("#difference li").all_text_contents() == ["Mended.", "Retimed."]


def test_names_stay_text_wherever_they_show(show):
    instance = with_ports(tiny_instance([("A", "C", 130, 3000)]), "A", name=SCRIPT)
    instance = replace(instance, name=SCRIPT, fleet=(replace(instance.fleet[0], name=SCRIPT),))
    first = replace(service("AB", 1, SCRIPT), name=SCRIPT)
    found = evaluate(instance, network(first, service("BC", 1, SCRIPT)))
    past = [(number, datetime(2026, 1, number), 1000.0 * number) for number in (1, 2)]
    job = Published(past, decisions=[SCRIPT])

    page = show(found, Baseline(SCRIPT, evaluate(instance, Network()), [SCRIPT]), job)

    assert page.locator("#past circle").count() == 2
    for name in ("services", "earnings", "lanes", "rejected", "won"):
        page.click(f"#{name} th button")
        assert any(row[0].endswith(SCRIPT) for row in rows(page, f"#{name} tbody"))
    for address in ("#service-1", "#lane-0-2"):
        pick(page, address)
        assert SCRIPT in text(page, "#picked h3 >> nth=0")
        assert any(SCRIPT[:20] in name for name in labels(page))
    assert page.title() == f"{SCRIPT}: Design 2"
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)


def test_a_service_shows_its_timetable_and_a_lane_its_paths_and_waits(show):
    page = show(timetabled_relay())
    assert (text(page, "#on-time"), text(page, "#co2")) == ("60", "820")
    assert page.locator("#warning").count() == 0
    too_slow = ["Port A", "Port C", "too slow", "20.0", "60,000", "7.5", "7.0"]
    assert rows(page, "#rejected tbody") == [too_slow]
    laid_up, _ = rows(page, "#earnings tfoot")
    assert (laid_up[0], laid_up[-3]) == ("Of no service", f"{MINUS}7,000")

    page.click("#services tbody a >> nth=0")
    calls = rows(page, "#picked tbody")
    assert [row[:2] + row[4:] for row in calls] == [
        ["1 Port A", "0", "Port B", "720", "48", "15.0", "60", ""],
        ["2 Port B", "3", "Port A", "720", "72", "10.0", "0", ""],
    ]
    # Each time is in UTC, and then local. A lies on the Greenwich meridian, and B in Gabon.
    assert [row[2:4] for row in calls] == [
        ["Tue 06:00 Tue 06:00", "Wed 06:00 Wed 06:00"],
        ["Fri 06:00 Fri 07:00", "Sat 06:00 Sat 07:00"],
    ]
    assert labels(page) == ["1 Port A", "2 Port B"]

    page.click("#rejected tbody td >> nth=2")
    assert text(page, ".path") == (
        "60 FFE in 7.5 days 1West Port A Wed 06:00 → Port B Fri 06:00 Waits 72 hours at Port B "
        "2Service 2 Port B Mon 06:00 → Port C Wed 18:00"
    )
    assert "the quickest path takes 7.5 days and the limit is 7.0" in text(page, "#picked")
    assert labels(page) == ["Port A", "Port B", "Port C"]

    page.go_back()
    page.wait_for_selector("#picked table")


def test_tables_sort_by_number_and_filter_by_name(show):
    demands = [("A", "B", 9, 2000), ("B", "A", 1000, 2000), ("C", "A", 80, 2000)]
    demands += [("D", "C", 1, 900)] * 10
    instance = with_ports(tiny_instance(demands), "A", name="Århus")
    page = show(evaluate(instance, network(service("AB", 1))))

    def column(at):
        return [row[at] for row in rows(page, "#lanes tbody")]

    first = rows(page, "#lanes tbody")
    page.click("#lanes th:has-text('Offered') button")
    assert rows(page, "#lanes tbody") == first
    assert (column(2)[:3], len(first)) == (["1,000.0", "80.0", "9.0"], 10)
    page.click("#lanes .more")
    page.click("#lanes th:has-text('Offered') button")
    assert column(2)[-3:] == ["9.0", "80.0", "1,000.0"]
    for _ in ("falling", "rising"):
        page.click("#lanes th:has-text('Transit') button")
        assert column(5)[:3] == ["2.5", "2.5", ""]
    page.fill("#lanes input", "ARHUS")
    assert text(page, "#lanes .under") == "3 of 3 rows that match, of 13"
    page.fill("#lanes input", "> arhus")
    assert column(0) == ["Port B", "Port C"]


def test_it_works_by_keyboard(show):
    page = show(timetabled_relay())

    def focused():
        return page.evaluate("document.activeElement.id")

    for key in ["Tab"] * 6 + ["Enter"]:  # The map, its three buttons, all services, and the first.
        page.keyboard.press(key)
    page.wait_for_selector("#legend [aria-current=true]:has-text('West')")
    page.keyboard.press("Escape")
    page.wait_for_selector("#picked", state="hidden")

    page.press("#lane-picker select >> nth=0", "ArrowDown")
    page.press("#lane-picker select >> nth=1", "ArrowDown")
    page.wait_for_selector("#picked h3:has-text('Port A → Port C')")

    page.press("#earnings th button", "Enter")
    page.press("#earnings tbody a >> nth=0", "Enter")
    assert (focused(), text(page, "#picked h3")) == ("picked", "2Service 2")

    before = page.get_attribute("#lands", "transform")
    page.press("#map", "+")
    page.wait_for_selector(f"#lands:not([transform='{before}'])")


def test_every_service_is_printed_and_shows_without_scripts(show):
    found = timetabled_relay()
    page = show(found)
    assert not page.is_visible("#appendix")
    page.emulate_media(media="print")
    assert page.locator("#appendix article:visible").count() == 2
    assert page.locator("button:visible, input:visible, select:visible").count() == 0

    page = show(found, java_script_enabled=False)
    assert page.locator("#appendix article:visible, noscript .plain:not(.dots)").count() == 4
    assert "60.0" in page.inner_text("#lanes")


def test_printing_unfolds_every_change_and_service_and_then_folds_them_again(show):
    instance = tiny_instance(fleet=[replace(SMALL, vessels=21)])
    plan = evaluate(instance, network(*[service("AB", 1)] * 21))
    page = show(plan, Baseline("today", evaluate(instance, Network()), []))

    def shown_after(event):
        page.evaluate("name => dispatchEvent(new Event(name))", event)
        return page.locator(".change:visible").count(), len(rows(page, "#services tbody"))

    assert [shown_after("beforeprint"), shown_after("afterprint")] == [(21, 21), (4, 10)]


def test_a_network_with_no_service_has_a_report(show, example):
    page = show(evaluate(example, Network()))
    assert "There is no service" in text(page, "#services")
    page.click("#lanes tbody a >> nth=0")
    assert "port not served" in text(page, "#picked")
    assert len(labels(page)) == 2


@pytest.mark.parametrize(
    ("share", "shown"), [(0.9999, "99.9%"), (1 - 1e-12, "100%"), (0.0001, "0.1%"), (0, "0%")]
)
def test_a_share_is_not_rounded_to_all_or_nothing(share, shown):
    assert percent(share) == shown


def test_a_zero_has_no_sign():
    assert [signed(usd) for usd in (-0.2, 0.2, -1000, 10)] == ["0", "0", f"{MINUS}1,000", "+10"]
