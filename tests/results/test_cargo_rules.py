"""The optional rules on cargo in the tables and the text. ``every_rule.py`` has the figures."""

from dataclasses import replace

import pytest

from lsndp import compare, evaluate, read_instance, read_network
from lsndp.report import as_json
from lsndp.report.details import explanation
from lsndp.report.diff import diff_json, diff_text
from lsndp.results.lines import LINES, SERVICE_COSTS
from tests.builders import network, service, tiny_instance, with_parameters
from tests.results.every_rule import EARLIER, FORMULA, INSTANCE, NETWORK, PARTNER, SCRIPT


@pytest.fixture(scope="module")
def found():
    return evaluate(INSTANCE, NETWORK)


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def check_that_the_tables_add_up(evaluation):
    tables = evaluation.tables
    account, cargo, boxes = tables.account.iloc[0], tables.cargo, tables.boxes
    margins, rejected, services = tables.margins, tables.rejected, tables.services
    weekly_usd = sum(taken.partner.weekly_usd for taken in evaluation.partners)
    partners = services.service[services.partner]
    fees_usd = {
        n: t.partner.slot_usd_per_ffe for n, t in zip(partners, evaluation.partners, strict=True)
    }
    empties = tables.empties
    empty_fees_usd = (empties.service.map(fees_usd) * empties.empty_ffe).sum()
    totals = [
        ("profit_usd", sum(line.sign * account[line.name] for line in LINES)),
        *((line.name, tables.service_accounts[line.name].sum()) for line in LINES),
        *((line.name, services[line.name].sum()) for line in SERVICE_COSTS),
        ("partners_usd", services.partners_usd.sum()),
        ("revenue_usd", cargo.carried_ffe @ cargo.revenue_usd_per_ffe),
        ("penalty_usd", rejected.rejected_ffe @ rejected.rejection_usd_per_ffe),
        ("carried_ffe", tables.paths.ffe.sum()),
        ("carried_ffe", boxes.laden_in_ffe.sum()),
        ("empty_lifts_usd", empties.empty_lifts_usd.sum()),
        ("imbalance_usd", boxes.imbalance_usd.sum()),
    ]
    if len(tables.customers):
        names = "revenue_usd", "penalty_usd", "carried_ffe", "rejected_ffe"
        totals += [(name, tables.customers[name].sum()) for name in names]
    for name, total in totals:
        assert total == pytest.approx(account[name], abs=1e-3), name
    cargo_fees_usd = account.partners_usd - weekly_usd - empty_fees_usd
    assert margins.carried_ffe @ margins.margin_usd_per_ffe == pytest.approx(
        account.revenue_usd - account.handling_usd - cargo_fees_usd
    )
    net_ffe = boxes.laden_in_ffe + boxes.empty_in_ffe - boxes.laden_out_ffe - boxes.empty_out_ffe
    assert net_ffe.tolist() == pytest.approx(boxes.surplus_ffe.tolist(), abs=1e-6)
    rides_ffe = tables.paths.ffe @ tables.paths.services.map(len) + empties.empty_ffe.sum()
    assert tables.legs.moves_ffe.sum() == pytest.approx(2 * rides_ffe)


@pytest.mark.parametrize("flow", ["exact", "priced"])
def test_every_table_adds_up_to_the_account(flow):
    check_that_the_tables_add_up(evaluate(INSTANCE, NETWORK, flow))


def test_every_table_of_a_real_carrier_adds_up(published_networks):
    folder = published_networks.parent / "carrier"
    instance = read_instance(folder / "line")
    check_that_the_tables_add_up(evaluate(instance, read_network(folder / "network.json")))


def test_the_tables_give_the_worked_figures(found):
    """A reefer earns 1,800 and saves 5,000, less 700 for its box and 600 for its move."""
    tables = found.tables
    account = tables.account[["penalty_usd", "partners_usd", "empty_lifts_usd", "imbalance_usd"]]
    assert account.iloc[0].tolist() == pytest.approx([250_000, 5720, 5400, 6000])
    assert tables.rejected.rejection_reason.tolist() == [
        "no plug", "too many transshipments", "no crane time", "cabotage",
    ]  # fmt: skip
    assert tables.customers.customer[:2].tolist() == [SCRIPT, FORMULA]
    assert tables.customers.carried_share.tolist() == pytest.approx([10 / 40, 20 / 25, 12 / 107])
    assert tables.boxes.box_value_usd[:3].tolist() == pytest.approx([0, -700, -1500])
    assert tables.margins.net_margin_usd_per_ffe[[0, 1, 3]].tolist() == pytest.approx(
        [1800 - 700, 3000 - 250 - 20 - 1500, 300 - 700]
    )
    legs = tables.legs
    assert legs.stay_hours.tolist() == [8, 40, 24, 24, 24, 24]
    assert legs.capacity_ffe.tolist() == [100, 100, 100, 100, 50, 50]
    assert legs.empty_ffe.tolist() == pytest.approx([0, 38, 0, 0, 0, 16])
    assert legs.loc[0, ["plug_price_usd", "move_price_usd"]].tolist() == pytest.approx([5500, 600])


def test_a_rows_own_penalty_is_not_cash_where_there_is_no_other():
    """Only reefers then have a penalty. A move earns (300 - 100) / 2, and a plug saves 5,000."""
    found = evaluate(with_parameters(INSTANCE, rejection_usd_per_ffe=0), NETWORK)
    assert found.profit_before_penalty_usd - found.profit_usd == pytest.approx(30 * 5000)
    shuttle = found.tables.services.iloc[0]
    assert shuttle.worth_usd - shuttle.worth_cash_usd == pytest.approx(10 * 5000)
    assert "1 A-B 6,500 1,500" in lines(explanation(found))


def test_the_text_the_json_and_the_notebook_show_them(found):
    assert {
        f"3 {PARTNER} Partner 12.0 40% B C",
        "No plug 30 FFE of that finds the plugs taken",
        "Cranes 88 FFE of that finds no crane time",
        "Cabotage 7 FFE of that has no path that cabotage allows",
        "Relays 5 FFE of that needs too many transshipments",
        "Empties 38 FFE are repositioned, and 4 pile up in ports",
        f"{FORMULA} 25 20 80.0%",
        "Partners' slots -5,720",
    } <= set(lines(found.summary()))
    assert {"1 A (call 1) 600 100", "B 22 0 16 38 0 -700 -200"} <= set(lines(explanation(found)))
    (relayed,) = (path for path in as_json(found, paths=True)["paths"] if path["demand"] == 2)
    assert [ride["service_name"] for ride in relayed["rides"]] == [None, PARTNER]
    page = found._repr_html_() + compare(evaluate(INSTANCE, EARLIER), found)._repr_html_()
    assert "&lt;/script&gt;" in page
    assert "<script" not in page


def test_the_text_of_an_instance_with_no_such_rule_names_none():
    plain = evaluate(tiny_instance([("A", "B", 130, 2000)]), network(service("AB", 1)))
    shown = (plain.summary() + explanation(plain) + plain._repr_html_()).lower()
    assert not [
        w for w in ("empt", "plug", "crane", "customer", "partner", "surplus") if w in shown
    ]


def test_taking_a_partners_service_is_one_change_and_other_stays_are_another(found):
    """Alone, the 40 more moves earn 600 each.

    Alone, the partner costs 5,000. Its 20 FFE each earn 3,730, less 1,500 for the box that piles
    up, and take the cheap cargo's 20 moves at A.
    """
    difference = compare(evaluate(INSTANCE, EARLIER), found)
    assert (difference.change_count, difference.edit_count) == (2, 1)
    assert difference.changes.description.tolist() == [
        "Service 1 (Small) stays 8 hours at Port A, not 4; stays 40 hours at Port B, not 44.",
        f"The partner's service {PARTNER} is taken, as number 3: slots for 50 FFE on Port B, "
        "Port C.",
    ]
    assert difference.services.action.tolist() == ["altered", "taken"]
    assert difference.worth.alone_usd.tolist() == pytest.approx([24_000, 20 * (2230 - 600) - 5000])
    assert difference.worth.worth_usd.sum() == pytest.approx(difference.gain_usd)
    assert difference.account.effect_usd[:-1].sum() == pytest.approx(difference.gain_usd)
    assert f"{FORMULA} 0.0 20.0 +20.0" in lines(diff_text(difference))


def test_dropping_it_loses_what_it_is_worth(found):
    difference = compare(found, evaluate(INSTANCE, replace(NETWORK, partners=())))
    assert diff_json(difference)["changes"] == 1
    assert difference.services.action.tolist() == ["dropped"]
    assert difference.worth.worth_usd.tolist() == pytest.approx(
        [-found.tables.services.worth_usd[2]]
    )
