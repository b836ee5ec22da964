"""What a user stored with a release opens whole. The expected values are the release's own.

31ffe01 has three designs of the example: one loaded, one designed with a model, and a what-if.
d2f238b has these:

| Designs | Instance | |
| 1 to 4  | north    | No instance.toml. Loaded, designed, a what-if, and a trial under ``timed`` |
| 5 to 7  | coast    | ``scheduled``. Loaded, a night's, and a standing scenario |
| 8       | example  | Loaded |

The last feed of north, arrival 6, is flagged.
"""

import json
import shutil
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pytest

import lsndp
from lsndp.pipeline.settings import read_settings
from lsndp.pipeline.versioned import instance_of
from lsndp.store import open_store
from lsndp.store.database.designs import read_design
from tests.cli.command import in_process, in_process_json
from tests.postgres import query

OLD_PARAMETERS = ("--set", "rejection_usd_per_ffe=1000", "--set", "max_calls=off")


def only(commit):
    return pytest.mark.parametrize("release", [commit], indirect=True)


def expected(name):
    return json.loads(Path("expected.json").read_bytes())[name]


def test_networks_scenarios_and_instance_files_earn_the_same_under_the_old_defaults(release):
    for line, profit_usd in expected("profits_usd").items():
        words = line.split()
        is_named = "--rules" in words or Path(words[0], "instance.toml").exists()
        rules = () if is_named else ("--rules", "standard")
        found = in_process_json("evaluate", *words, *rules, *OLD_PARAMETERS)
        assert found["profit_usd"] == pytest.approx(profit_usd, abs=0.01), line


def test_a_model_proposes_the_same_networks(release, example):
    """One sample for each of several seeds. The best of a batch would hide a small change."""
    for model, profits_usd in expected("proposals_usd").items():
        designs = (
            lsndp.design(example, model=model, samples=1, search=False, seed=seed, threads=1)
            for seed in range(len(profits_usd))
        )
        found = [design.evaluation.profit_usd for design in designs]
        assert found == pytest.approx(profits_usd, abs=0.01), model


@only("d2f238b")
def test_an_edit_policy_still_guides_the_search(release):
    north, network = lsndp.read_instance("north"), lsndp.read_network("network.json")
    assert lsndp.design(north, model="model", start_from=network, iterations=50, threads=1).guided


def test_a_settings_file_keeps_its_values(release, monkeypatch):
    monkeypatch.setenv("LSNDP_SETTINGS", str(release / "settings.toml"))
    settings = read_settings()
    first = settings.instances[0]
    assert settings.inbox_seconds == 45
    assert (first.name, first.max_lane_loss, list(first.locked)) == {
        "31ffe01": ("example", 0.6, ["SGSIN THBKK"]),
        "d2f238b": ("north", 0.4, ["Biscay"]),
    }[release.name]


def test_the_history_keeps_every_row_and_each_design_replays_to_the_dollar(released):
    """The release's own views are asked before the migration, and today's after it."""
    of_history = (
        "select table_name, string_agg(quote_ident(column_name) || '::text', ', ') as columns "
        "from information_schema.columns where table_schema = 'public' "
        "and table_name ~ '^design_|_history$' group by 1"
    )
    selects = [f"select {names} from {view}" for view, names in query(released, of_history)]
    before = {sql: Counter(query(released, sql)) for sql in selects}
    designs = query(released, "table design_history")
    assert len(designs) >= 3

    in_process("db", "migrate")

    for sql, rows in before.items():
        assert Counter(query(released, sql)) == rows, sql
    for design in designs:
        out = Path(f"design {design.design_id}")
        replayed = in_process_json("replay", design.design_id, "--out", out)
        assert replayed["rules"] == design.rules
        assert replayed["parameters"]["rejection_usd_per_ffe"] == 1000
        assert replayed["replayed_profit_usd"] == pytest.approx(design.profit_usd, abs=0.01)
        assert (out / "model" / "model.json").exists() == (design.model_md5 is not None)


def test_a_stored_what_if_is_exported_and_reported(upgraded):
    (what_if,) = query(upgraded, "select * from design_history where design_id = 3")
    calls = query(upgraded, "select calls from design_services where design_id = 3")

    if Path(what_if.instance).is_dir():
        in_process("take-over", what_if.instance)
    in_process("export", what_if.instance, "--design", 3, "--out", "exported.json")
    in_process("report", what_if.instance, "--design", 3, "--out", "report.html")

    assert len(lsndp.read_network("exported.json").services) == len(calls) > 0
    assert f"{abs(what_if.profit_usd):,.0f}" in Path("report.html").read_text("utf-8")


@only("d2f238b")
def test_a_flagged_feed_can_still_be_accepted(upgraded):
    in_process("feeds", "accept", 6)
    assert query(upgraded, "select status, lanes from feed_history where arrival_id = 6") == [
        ("accepted", 2)
    ]


@only("31ffe01")
def test_a_new_run_builds_on_the_stored_design_and_model(upgraded):
    (before,) = query(upgraded, "table current_designs")
    in_process("run", "example", "--demand", "feed.csv", "--time-limit", 0.5, "--threads", 1)
    (after,) = query(upgraded, "table current_designs")
    assert (after.design_id, after.previous_design_id, before.design_id) == (4, 2, 2)
    assert in_process_json("replay", after.design_id)["confirmed"]


@only("31ffe01")
def test_a_settings_file_governs_the_inbox(upgraded, workspace):
    """The feed keeps 30 of 50 lanes, which only the file's wider thresholds let through."""
    shutil.copy("settings.toml", workspace)
    rows = Path("feed.csv").read_text("utf-8").splitlines(keepends=True)
    (workspace / "inbox/example/fewer.csv").write_text("".join(rows[:31]), "utf-8")
    in_process("feeds", "take")
    sql = "select status, lanes from feed_history where feed_file = 'fewer.csv'"
    assert query(upgraded, sql) == [("valid", 30)]


@only("31ffe01")
def test_the_columns_added_to_a_stored_design_are_what_scoring_it_gives(upgraded):
    in_process("replay", 2, "--out", "replayed")
    today = in_process_json("evaluate", "replayed/instance", "replayed/network.json")
    (co2,) = query(upgraded, "select co2_tonnes from design_history where design_id = 2")
    assert co2 == (pytest.approx(today["co2_tonnes"]),)
    legs = [leg for service in today["services"] for leg in service["legs"]]
    sql = "select hours, leg_speed_knots from design_legs where design_id = 2 order by service, leg"
    assert query(upgraded, sql) == [
        pytest.approx((leg["hours"], leg["leg_speed_knots"])) for leg in legs
    ]


@pytest.mark.parametrize(
    ("release", "design_id"), [("31ffe01", 2), ("d2f238b", 5)], indirect=["release"]
)
def test_a_stored_design_has_its_penalties_capacities_moves_and_any_stays(upgraded, design_id):
    """Each leg's moves are worked out from the stored paths, and its stay from the timetable."""
    store, design = open_store(), f"where design_id = {design_id}"
    stored = read_design(store.database, design_id)
    today = lsndp.evaluate(instance_of(store, stored.run), stored.network).tables.legs
    legs = query(upgraded, f"select * from design_legs {design} order by service, leg")
    ((boarded_ffe,),) = query(
        upgraded, f"select sum(ffe * cardinality(services)) from design_paths {design}"
    )

    assert [leg.capacity_ffe for leg in legs] == list(today.capacity_ffe)
    stays = list(today.stay_hours) if stored.run.rules == "scheduled" else [None] * len(legs)
    assert [leg.stay_hours for leg in legs] == stays
    assert sum(leg.moves_ffe for leg in legs) == pytest.approx(2 * boarded_ffe)
    for before, leg in pairwise(legs):
        if before.service == leg.service:
            assert leg.moves_ffe >= abs(leg.load_ffe - before.load_ffe) - 1e-6
    penalties = f"select sum(rejected_ffe * rejection_usd_per_ffe) from design_cargo {design}"
    penalty_usd = stored.profit_before_penalty_usd - stored.profit_usd
    assert query(upgraded, penalties) == [(pytest.approx(penalty_usd, abs=0.01),)]


@only("31ffe01")
def test_an_old_what_if_has_its_three_figures_and_no_invented_shares(upgraded):
    sql = "select * from design_history where design_id = %s"
    (what_if,) = query(upgraded, sql, 3)
    (before,) = query(upgraded, sql, what_if.previous_design_id)
    assert what_if.undisrupted_profit_usd == before.profit_usd
    assert what_if.disruption_cost_usd == before.profit_usd - what_if.previous_profit_usd != 0
    assert what_if.profit_before_penalty_usd == what_if.profit_usd + what_if.penalty_usd

    sql = "select * from design_service_accounts where design_id = 3 order by service"
    *services, rest = query(upgraded, sql)
    assert {(row.revenue_usd, row.handling_usd, row.profit_usd) for row in services} == {
        (None,) * 3
    }
    assert sum(row.charter_usd for row in services) == pytest.approx(what_if.charter_usd)
    assert (rest.service, rest.penalty_usd) == (None, what_if.penalty_usd)
