"""Riding out a disruption, or redesigning and changing back, on paper: see `tests.builders`.

An FFE at 2,000 nets 1,800, and 1,000 more in penalty. A Small vessel costs 7,000 a week on hire,
and 8,400 more in fuel while it waits. A sailing of the shuttle costs 76,800 besides its hire.
"""

from dataclasses import replace

import pytest
from openpyxl import load_workbook

from lsndp import InputError, Network, Scenario, short_disruption, write_network
from lsndp.formats import write_instance
from lsndp.formats.scenario_file import parse_scenario
from lsndp.problem import Partner
from tests.builders import SMALL, network, service, tiny_instance, with_parameters, with_route
from tests.cli.command import in_process, in_process_json

SHUTTLE = network(service("AB", 1))
ONE_VESSEL = tiny_instance(fleet=[replace(SMALL, vessels=1)])


def answer(instance, today, iterations=0, **scenario):
    found = short_disruption(
        instance, today, Scenario(**scenario), iterations=iterations, threads=1
    )
    return found, *found.options.to_dict("records")


def actions(found, option="ride out") -> list[str]:
    return found.actions.query("option == @option")["action"].tolist()


def test_a_closed_port_blanks_its_shuttle_and_rolled_cargo_fills_the_spare_room():
    """Three weeks of 80 FFE stay on the quay. The two weeks after take 20 each, so 200 are lost.
    A redesign saves the hire and the waiting, and pays 7,000 + 74,400 to put the shuttle back."""
    found, riding, changing = answer(ONE_VESSEL, SHUTTLE, close_ports="B", weeks=3)
    assert (riding["rolled_ffe"], riding["lost_ffe"]) == pytest.approx((40, 200))
    cash_usd = 200 * 1800 - 3 * (76_800 - 8400)
    assert riding["total_cost_cash_usd"] == pytest.approx(cash_usd)
    assert riding["total_cost_usd"] == pytest.approx(cash_usd + 200 * 1000)
    assert changing["changeover_usd"] == pytest.approx(81_400)
    assert changing["total_cost_cash_usd"] == pytest.approx(cash_usd - 3 * 15_400 + 81_400)
    assert found.weeks["carried_ffe"].tolist() == pytest.approx([0, 0, 0, 100, 100] * 2)
    assert actions(found) == ["Service 1 is blanked throughout."]
    assert "Riding it out costs 35,200 USD less." in found.summary()


@pytest.mark.parametrize(("weeks", "redesigns"), [(5, False), (6, True)])
def test_a_redesign_pays_once_the_disruption_is_long_enough(weeks, redesigns):
    """It saves 15,400 a week, and costs 81,400."""
    assert answer(ONE_VESSEL, SHUTTLE, close_ports="B", weeks=weeks)[2]["cheaper"] == redesigns


def test_cargo_that_does_not_wait_is_lost():
    impatient = with_parameters(ONE_VESSEL, roll_weeks=0)
    _, riding, _ = answer(impatient, SHUTTLE, close_ports="B", weeks=3)
    assert (riding["rolled_ffe"], riding["lost_ffe"]) == pytest.approx((0, 240))


def test_a_longer_way_round_blanks_sailings_where_a_redesign_charters_a_vessel():
    """Round the Cape, 3,456 miles take two weeks at 12 knots: 172,800 in fuel, and 4,800 in port.
    One vessel makes every second sailing, whose 100 slots take both weeks' 50 FFE. By the canal a
    sailing cost 76,800 + 60,000. A second vessel makes them all, for 7,000 a week more."""
    instance = tiny_instance([("A", "B", 50, 6000)], fleet=[replace(SMALL, vessels=2)])
    instance = with_route(with_route(instance, "AB", "suez", 720), "AB", "open", 1728)
    found, riding, changing = answer(instance, SHUTTLE, close_canals="suez", weeks=4)
    assert actions(found) == [
        "Service 1 is diverted; takes 2 weeks for a round trip, not 1; is blanked in weeks 1, 3."
    ]
    assert (riding["rolled_ffe"], riding["lost_ffe"]) == pytest.approx((100, 0))
    assert riding["total_cost_usd"] == pytest.approx(2 * 177_600 - 4 * 136_800)
    changeover_usd = (14_000 + 175_200) + 81_400
    assert changing["total_cost_usd"] == pytest.approx(4 * (184_600 - 136_800) + changeover_usd)


def test_a_service_turns_short_of_a_canal_that_it_cannot_go_round():
    """It keeps its two vessels for A and B, and loses only the cargo for C."""
    instance = tiny_instance([("A", "B", 90, 4000), ("B", "C", 50, 2000)])
    for pair, miles in (("BC", 720), ("AC", 1440)):
        instance = with_route(with_route(instance, pair, "suez", miles), pair, "open", float("inf"))
    instance = with_parameters(instance, roll_weeks=0)
    found, riding, _ = answer(instance, network(service("ABC", 2)), close_canals="suez", weeks=2)
    assert actions(found) == ["Service 1 omits C."]
    assert riding["lost_ffe"] == pytest.approx(100)


def test_a_vessel_in_dock_is_taken_from_the_service_where_it_earns_least_and_is_still_paid():
    """That service loses two sailings of 100 FFE, which net 800 each and saved 1,000."""
    fleet = [replace(SMALL, vessels=2, owned_vessels=2)]
    instance = tiny_instance([("A", "B", 100, 2000), ("B", "C", 100, 1000)], fleet=fleet)
    both = network(service("AB", 1), service("BC", 1))
    found, riding, _ = answer(instance, both, dry_dock={"Small": 1}, weeks=2)
    assert actions(found) == ["Service 2 is without 1 vessel; is blanked throughout."]
    assert riding["total_cost_usd"] == pytest.approx(2 * (100 * 1800 - 76_800))


def test_when_demand_falls_one_of_two_services_is_blanked_and_one_that_never_paid_sails_on():
    instance = tiny_instance([("A", "B", 200, 2000)])
    today = network(service("AB", 1), service("AB", 1), service("CD", 1))
    found, riding, _ = answer(instance, today, scale_demand={"A": 0.5}, weeks=1)
    assert actions(found) == ["Service 1 is blanked throughout."]
    assert riding["total_cost_usd"] == pytest.approx(100 * 1800 - 76_800 + 8400)


def test_a_partner_that_cannot_call_is_not_paid():
    theirs = Partner("Theirs", ("A", "B"), (60, 60), 0, 80, weekly_usd=5000)
    instance = replace(ONE_VESSEL, partners=(theirs,))
    _, riding, _ = answer(instance, Network((), ("Theirs",)), close_ports="B", weeks=1)
    assert riding["total_cost_cash_usd"] == pytest.approx(80 * 1800 - 5000)


def test_a_change_is_left_out_if_the_weeks_would_not_repay_it():
    """At double the demand a second shuttle earns 60 x 2,800 - 83,800 a week. Going there and back
    is put at 2 x 81,400, which takes two weeks."""
    instance = tiny_instance(fleet=[SMALL])
    for weeks, changes in ((1, False), (2, True)):
        found, *_ = answer(instance, SHUTTLE, 300, scale_demand={"A": 2}, weeks=weeks)
        assert (found.redesigned.carried_ffe[0] > 101) == changes


def test_weeks_out_of_range_or_at_odds_are_refused():
    for refused, cause in (
        (lambda: Scenario(weeks=0), "weeks must be from 1 to 52"),
        (lambda: parse_scenario({"weeks": 2.5}), "weeks"),
        (lambda: parse_scenario({"format": 2, "weeks": 2}), "format must be 3 or later"),
        (lambda: Scenario(weeks=2) | Scenario(weeks=3), "must last equally long"),
        (lambda: answer(ONE_VESSEL, SHUTTLE, close_ports="B"), "how many weeks"),
        (lambda: answer(ONE_VESSEL.with_rules("relaxed"), SHUTTLE, weeks=1), "whole vessels"),
    ):
        with pytest.raises(InputError, match=cause):
            refused()


def test_compare_and_what_if_give_the_same_totals(store, tmp_path):
    """They are those of the first test. A standing closure cannot be a short one."""
    line, today, strike = tmp_path / "line", tmp_path / "now.json", tmp_path / "strike.toml"
    line.mkdir()
    write_instance(ONE_VESSEL, line)
    write_network(SHUTTLE, today)
    strike.write_text('close_ports = ["B"]\nweeks = 3\n')
    out = tmp_path / "strike.xlsx"
    compared = in_process_json("compare", line, today, strike, "--iterations", 50, "--out", out)
    in_process("load", line, today)
    asked = ("what-if", line, "--close-port", "B", "--weeks", 3, "--time-limit", 0.1)
    stored = in_process_json(*asked)
    for found in (compared, stored):
        totals_usd = [row["total_cost_usd"] for row in found["options"]]
        assert totals_usd == pytest.approx([354_800, 390_000])
    assert stored["scenario"] == "B closed, for 3 weeks"
    assert load_workbook(out)["options"]["D2"].value == pytest.approx(354_800)

    with (line / "instance.toml").open("a") as file:
        file.write('\n[operations.scenario]\nclose_ports = ["C"]\nweeks = 2\n')
    assert "takes no weeks" in str(in_process(*asked, status=1).exception)
