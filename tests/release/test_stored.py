"""What a user stored with a release opens whole. The expected values are the release's own."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from tests.postgres import query
from tests.release import surface
from tests.release.compatibility import broken, broken_keys, frozen
from tests.release.surface import run, run_json


def test_a_network_file_earns_the_same(release):
    expected = frozen(release, "results")["network"]
    today = surface.network_account(release / "network.json")
    assert today["services"] == expected["services"]
    assert today["profit_usd"] == pytest.approx(expected["profit_usd"])


@pytest.mark.parametrize("name", ["evaluate", "evaluate relaxed", "evaluate a scenario"])
def test_a_network_earns_the_same_under_other_rules_and_a_scenario_file(release, name):
    expected_usd = frozen(release, "results")[name]
    assert surface.json_output(name, release)["profit_usd"] == pytest.approx(expected_usd)


@pytest.mark.parametrize("policy", surface.CHECKPOINTS)
def test_a_checkpoint_proposes_the_same_networks(release, policy):
    expected, today = frozen(release, "results")[policy], surface.proposals(release / policy)
    assert [each["services"] for each in today] == [each["services"] for each in expected]
    assert broken(expected, today) == []


def test_a_settings_file_governs_the_inbox(release, upgraded, workspace):
    """The feed keeps 30 of 50 lanes, which only the file's wider thresholds let through."""
    shutil.copy(release / "settings.toml", workspace)
    rows = (release / "feed.csv").read_text("utf-8").splitlines(keepends=True)
    (workspace / "inbox/example/fewer.csv").write_text("".join(rows[:31]), "utf-8")
    run("feeds", "take")
    sql = "select status, lanes from feed_history where feed_file = 'fewer.csv'"
    assert query(upgraded, sql) == [("valid", 30)]


def test_every_view_returns_the_same_rows(release, upgraded):
    expected = frozen(release, "view_rows")
    for view, columns in frozen(release, "view_columns").items():
        assert surface.view_rows(upgraded, view, columns) == expected[view], view


def test_no_new_column_makes_a_join_of_released_views_ambiguous(release, upgraded):
    released = frozen(release, "view_columns")
    taken = {column.split()[0] for columns in released.values() for column in columns}
    sql = "select attname from pg_attribute where attrelid = %s::regclass and attnum > %s"
    for view, columns in released.items():
        assert not taken & {name for (name,) in query(upgraded, sql, view, len(columns))}, view


def test_the_columns_added_to_a_stored_design_are_what_scoring_it_gives(release, upgraded):
    run("replay", surface.DESIGNED, "--out", "replayed")
    today = run_json("evaluate", "replayed/instance", "replayed/network.json")
    where = f"where design_id = {surface.DESIGNED}"
    (co2,) = query(upgraded, f"select co2_tonnes from design_history {where}")
    assert co2 == (pytest.approx(today["co2_tonnes"]),)
    legs = [leg for service in today["services"] for leg in service["legs"]]
    sql = f"select hours, leg_speed_knots from design_legs {where} order by service, leg"
    assert query(upgraded, sql) == [
        pytest.approx((leg["hours"], leg["leg_speed_knots"])) for leg in legs
    ]


@pytest.mark.parametrize("design_id", surface.DESIGNS)
def test_a_design_is_replayed_and_exported_as_it_was_stored(release, upgraded, design_id):
    expected = frozen(release, "results")[f"design {design_id}"]
    replayed = run_json("replay", design_id, "--out", "replayed")
    assert replayed["confirmed"]
    assert replayed["replayed_profit_usd"] == pytest.approx(expected["profit_usd"])
    for name, md5 in expected["files"].items():
        assert hashlib.md5(Path("replayed", name).read_bytes()).hexdigest() == md5, name

    run("export", "example", "--design", design_id, "--out", "exported.json")
    for path in ("exported.json", "replayed/network.json"):
        services = json.loads(Path(path).read_bytes())["services"]
        assert len(services) == len(expected["services"])
        assert broken(expected["services"], services) == []


def test_exported_tables_keep_their_columns_and_cells(release, upgraded):
    expected, today = frozen(release, "exports"), surface.exports(surface.WHAT_IF)
    assert broken_keys(expected.pop("geojson"), today["geojson"]) == []
    assert broken(expected, today) == []
    for kind, tables in expected.items():
        assert all(len(today[kind][name]) == len(rows) for name, rows in tables.items())


@pytest.mark.parametrize("design_id", [surface.DESIGNED, surface.WHAT_IF])
def test_a_stored_design_is_reported(release, upgraded, design_id):
    run("report", "example", "--design", design_id, "--out", "report.html")
    profit_usd = frozen(release, "results")[f"design {design_id}"]["profit_usd"]
    assert f"{abs(profit_usd):,.0f}" in Path("report.html").read_text("utf-8")


def test_a_new_run_builds_on_the_stored_design_and_model(release, upgraded):
    (before,) = query(upgraded, "select * from current_designs")
    feed = release / "feed.csv"
    run("run", "example", "--demand", feed, "--time-limit", 0.5, "--threads", 1)
    (after,) = query(upgraded, "select * from current_designs")
    assert after.design_id > max(surface.DESIGNS)
    assert after.previous_design_id == before.design_id == surface.DESIGNED
    assert after.previous_profit_usd == pytest.approx(before.profit_usd)
    assert after.parent_model_md5 == before.model_md5 is not None
    assert run_json("replay", after.design_id)["confirmed"]


def test_an_old_what_if_has_its_three_figures_and_no_invented_shares(release, upgraded):
    sql = "select * from design_history where design_id = %s"
    (what_if,) = query(upgraded, sql, surface.WHAT_IF)
    (before,) = query(upgraded, sql, what_if.previous_design_id)
    assert what_if.undisrupted_profit_usd == before.profit_usd
    assert what_if.disruption_cost_usd == before.profit_usd - what_if.previous_profit_usd != 0
    assert what_if.profit_before_penalty_usd == what_if.profit_usd + what_if.penalty_usd

    sql = "select * from design_service_accounts where design_id = %s order by service"
    *services, rest = query(upgraded, sql, surface.WHAT_IF)
    assert {(row.revenue_usd, row.handling_usd, row.profit_usd) for row in services} == {
        (None,) * 3
    }
    assert sum(row.charter_usd for row in services) == pytest.approx(what_if.charter_usd)
    assert (rest.service, rest.penalty_usd) == (None, what_if.penalty_usd)
