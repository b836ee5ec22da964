from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic import command
from alembic.config import Config

from lsndp.problem.parameters import LINERLIB
from lsndp.store import open_database, open_store
from lsndp.store.database import connection
from lsndp.store.database.runs import read_run
from lsndp.store.database.tables import SCHEMA
from tests.postgres import query


def create_at(revision):
    config = Config()
    config.set_main_option("script_location", str(Path(connection.__file__).parent / "migrations"))
    with open_database().transaction() as opened:
        opened.execute(sa.schema.CreateSchema(SCHEMA))
        config.attributes["connection"] = opened
        command.upgrade(config, revision)


def insert(url, table, **values):
    """Add a row, with zero in every other column that needs a value."""
    needed = query(
        url,
        "select column_name from information_schema.columns where table_schema = %s and "
        "table_name = %s and is_nullable = 'NO' and is_identity = 'NO' and column_default is null",
        *(SCHEMA, table),
    )
    row = {name: "0" for (name,) in needed} | values
    query(url, f"insert into {SCHEMA}.{table} ({', '.join(row)}) values %s", tuple(row.values()))


def test_0003_keeps_each_runs_parameters_and_a_users_own_view(database_url):
    url = database_url
    create_at("0002")
    insert(url, "feeds")
    insert(url, "arrivals", arrived_at="2025-01-01", status="valid", feed_id=1, problems="{}")
    run = {"reason": "nightly", "rules": "standard", "capacity_case": "base", "arrival_id": 1}
    for key, scenario in enumerate(["{}", '{"bunker_usd_per_tonne": 0}', "{}"]):
        insert(url, "runs", **run, run_key=key, scenario=scenario)
    published = {"bunker_usd_per_tonne": 0.1 + 0.2, "rejection_usd_per_ffe": 5, "call_hours": 6}
    insert(url, "designs", run_id=1, **published)
    query(url, "create view mine as select bunker_usd_per_tonne from design_history")

    database = open_store().database

    assert [read_run(database, run_id).parameters for run_id in (1, 2, 3)] == [
        LINERLIB._updated(published),
        LINERLIB._updated({"bunker_usd_per_tonne": 0}),
        LINERLIB,
    ]
    assert query(url, "select parameters from design_history") == [(published,)]
    assert query(url, "table mine") == [(0.1 + 0.2,)]


def test_0004_derives_what_it_can_and_keeps_a_users_own_view(database_url):
    """6,000 USD of fuel at 600 is 10 tonnes. Fuel that was free gives no tonnage."""
    url = database_url
    create_at("0003")
    insert(url, "feeds")
    insert(url, "arrivals", arrived_at="2025-01-01", status="valid", feed_id=1, problems="{}")
    run = {"reason": "nightly", "rules": "standard", "capacity_case": "base", "arrival_id": 1}
    fuel = {"sailing_fuel_usd": 5400, "idle_fuel_usd": 600}
    for key, usd in ((1, 600), (2, 0)):
        insert(url, "runs", **run, run_key=key, parameters=f'{{"bunker_usd_per_tonne": {usd}}}')
        insert(url, "designs", run_id=key, **fuel, carried_ffe=40, late_share=1)
        insert(url, "services", design_id=key, service=1, speed_knots=12, **fuel)
    insert(url, "calls", design_id=1, service=1, distance_nm=720)
    insert(url, "demands", design_id=1, demand=1, transit_limit_days=7, rejection_reason="no room")
    rides = {"design_id": 1, "demand": 1} | dict.fromkeys(
        ("services", "board_calls", "alight_calls"), "{}"
    )
    insert(url, "paths", **rides, path=1, ffe=30, transit_days=7 + 1e-9, transshipment_ports="{}")
    insert(url, "paths", **rides, path=2, ffe=10, transit_days=8, transshipment_ports="{B,C}")
    query(url, "create view mine as select * from design_legs")
    mine = query(url, "table mine")

    open_store()

    for view in ("design_history", "design_services"):
        found = query(url, f"select carbon_usd, co2_tonnes from {view} order by design_id")
        assert found == [(0, pytest.approx(31.14)), (0, None)]
    assert query(url, "select late_share from design_history order by design_id") == [(0.25,), (1,)]
    assert query(url, "select hours, leg_speed_knots from design_legs") == [(60, 12)]
    paths = query(url, "select late, wait_hours from design_paths order by path")
    assert paths == [(False, []), (True, [48, 48])]
    assert query(url, "select best_transit_days, limit_days from design_rejected") == [(None, 7)]
    assert query(url, "table mine") == mine


def test_0005_notes_the_own_feed_that_each_arrival_came_after(database_url):
    create_at("0004")
    for day, own_md5 in enumerate([None, "first", None, "second"], 1):
        arrival = {"arrival_key": day, "arrived_at": f"2025-01-0{day}", "own_md5": own_md5}
        insert(database_url, "arrivals", **arrival, problems="{}")

    open_store()

    sql = "select own_seen_md5, mark_known from lsndp_private.arrivals order by arrival_id"
    assert query(database_url, sql) == [(md5, False) for md5 in (None, "first", "first", "second")]


def test_0009_logs_what_was_current_and_ends_a_trial_that_was_left_in_service(database_url):
    """Each design is its rules, then a letter: a night, a load, a run, one in the high case, or
    one after an edit to instance.toml. The star marks the one that the next run builds on."""
    url, expected, design_id = database_url, {}, 0
    histories = [
        "standard:r *standard:r",
        "*standard:r relaxed:r timed:r",
        "*scheduled:n standard:r",
        "standard:n *timed:l timed:h",
        "standard:l timed:r *standard:r",
        "relaxed:r standard:h *standard:r",
        "standard:l scheduled:e *scheduled:e timed:e",
        "standard:n *timed:n",
    ]
    create_at("0007")
    insert(url, "feeds")
    insert(url, "arrivals", arrived_at="2025-01-01", status="valid", feed_id=1, problems="{}")
    for history in histories:
        for word in history.split():
            (rules, how), design_id = word.lstrip("*").split(":"), design_id + 1
            expected |= {history: design_id} if word.startswith("*") else {}
            run = {"instance": history, "run_key": design_id, "rules": rules, "arrival_id": 1}
            run["reason"] = "nightly" if how == "n" else "command"
            run["capacity_case"] = "high" if how == "h" else "base"
            run["files"] = '{"Instance.toml": "new"}' if how == "e" else "null"
            insert(url, "runs", **run, parameters=f'{{"rejection_usd_per_ffe": {design_id - 1}}}')
            source = "loaded" if how == "l" else "search"
            insert(url, "designs", run_id=design_id, source=source, became_current=True)
        insert(url, "in_service", instance=history, design_id=design_id)
    for design_id in (1, 2):
        insert(url, "services", design_id=design_id, service=1, worth_usd=5)
    query(url, "create view mine as select instance, design_id from current_designs")

    open_store()

    assert dict(query(url, "table mine")) == expected
    assert query(url, "select bool_and(became_current) from design_history") == [(True,)]
    log = "select design_id, decision, decided_by from in_service_history where instance = %s"
    assert query(url, f"{log} order by entry_id", histories[2]) == [
        (6, "designed", "6"),
        (7, "designed", None),
        (6, "restored", "upgrade"),
    ]
    cash = "select worth_cash_usd from design_services order by design_id"
    assert query(url, cash) == [(5,), (None,)]


def test_0012_keeps_an_earlier_designs_gain_and_a_users_own_view(database_url):
    url = database_url
    create_at("0011")
    insert(url, "feeds")
    insert(url, "arrivals", arrived_at="2025-01-01", status="valid", feed_id=1, problems="{}")
    insert(url, "runs", rules="scheduled", arrival_id=1, reason="command", capacity_case="base")
    insert(url, "designs", run_id=1, source="search", profit_usd=70, previous_profit_usd=50)
    query(url, "create view mine as select gain_usd from design_history")

    open_store()

    assert query(url, "table mine") == [(20,)]
    delays = "select expected_profit_usd, arrivals_on_time from design_history"
    assert (query(url, delays), query(url, "table design_connections")) == ([(None, None)], [])


def test_0013_keeps_what_was_promoted_and_says_nothing_of_how_it_was_trained(database_url):
    url = database_url
    create_at("0012")
    insert(url, "feeds")
    insert(url, "arrivals", arrived_at="2025-01-01", status="valid", feed_id=1, problems="{}")
    for run, md5 in enumerate(("new.dir", "old.dir"), 1):
        insert(
            url,
            "runs",
            run_key=md5,
            rules="timed",
            arrival_id=1,
            reason="command",
            capacity_case="base",
        )
        insert(url, "models", run_id=run, md5=md5, parent_md5="old.dir")

    open_store()

    history = "select promoted, algorithm, updates, evidence from model_history order by model_id"
    assert query(url, history) == [(True, None, None, None), (False, None, None, None)]
