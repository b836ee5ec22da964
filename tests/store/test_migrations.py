from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config

from lsndp import Parameters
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
        Parameters(**published),
        Parameters(bunker_usd_per_tonne=0),
        Parameters(),
    ]
    assert query(url, "select parameters from design_history") == [(published,)]
    assert query(url, "table mine") == [(0.1 + 0.2,)]
