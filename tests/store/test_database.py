import subprocess
import sys

import pytest

from lsndp.formats.instances.sources import bundled_network
from lsndp.store import StoreError, open_database, open_store, read_store
from tests.cli.command import in_process_json
from tests.postgres import query


def test_three_processes_can_migrate_at_once(database_url):
    script = "import lsndp.store; print(flush=True); input(); lsndp.store.open_store()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    processes = [subprocess.Popen([sys.executable, "-c", script], **pipes) for _ in range(3)]
    for process in processes:
        process.stdout.readline()
    for process in processes:
        process.stdin.write(b"\n")
        process.stdin.flush()
    for process in processes:
        process.communicate(timeout=60)

    assert [process.returncode for process in processes] == [0, 0, 0]
    assert query(database_url, "table current_designs") == []


def test_a_users_own_tables_and_alembic_history_are_left_alone(database_url, workspace):
    query(database_url, "create table alembic_version as select 'theirs' as version_num")
    query(database_url, "create table designs as select 'theirs' as name")

    open_store()

    assert query(database_url, "table alembic_version") == [("theirs",)]
    assert query(database_url, "table designs") == [("theirs",)]
    assert not (workspace / "postgres").exists()


def test_a_role_that_may_create_a_schema_and_views_is_enough(database_url, monkeypatch):
    name = query(database_url, "select current_database()")[0][0]
    query(database_url, f"create role {name} login password 'planner'")
    url = database_url.replace("lsndp@", f"{name}:planner@")
    monkeypatch.setenv("LSNDP_DATABASE_URL", url)
    with pytest.raises(StoreError, match="permission denied"):
        open_store()

    query(database_url, f"grant create on database {name} to {name}")
    query(database_url, f"grant create on schema public to {name}")
    open_store()

    assert query(url, "table current_designs") == []


def test_a_role_that_may_only_read_can_export_and_replay(store, database_url, monkeypatch):
    name = query(database_url, "select current_database()")[0][0]
    design = in_process_json("load", "regional", bundled_network("regional"))["design_id"]
    query(database_url, f"create role {name} login password 'reader' in role pg_read_all_data")
    query(database_url, f"alter role {name} set default_transaction_read_only = on")
    monkeypatch.setenv("LSNDP_DATABASE_URL", database_url.replace("lsndp@", f"{name}:reader@"))

    assert in_process_json("status")["healthy"]
    assert in_process_json("replay", design)["confirmed"]
    out = store.workspace.root / "legs.csv"
    in_process_json("export", "regional", "--out", out, "--table", "legs")
    assert "Biscay" in out.read_text()


def test_reading_makes_no_schema_in_an_empty_database(database_url):
    with pytest.raises(StoreError, match="holds nothing of lsndp's"):
        read_store()
    assert query(database_url, "select to_regnamespace('lsndp_private')") == [(None,)]


def test_a_failed_migration_leaves_nothing(database_url):
    query(database_url, "create table current_cargo ()")
    with pytest.raises(StoreError, match='"current_cargo" already exists'):
        open_store()
    assert query(database_url, "select to_regnamespace('lsndp_private')") == [(None,)]


def test_a_database_from_a_newer_version_is_refused(store, database_url):
    query(database_url, "update lsndp_private.alembic_version set version_num = '9999'")
    with pytest.raises(
        StoreError, match=r"database test_\w+ has schema version 9999, from a newer"
    ):
        open_store()


def test_a_url_written_for_sqlalchemy_is_accepted(database_url, monkeypatch):
    monkeypatch.setenv("LSNDP_DATABASE_URL", database_url.replace("://", "+psycopg2://"))
    assert open_store().database.url == database_url


@pytest.mark.parametrize("url", ["mysql://me:hunter2@host/db", "postgresql://me:hunter2%zz@host"])
def test_a_malformed_url_is_refused_without_its_password(workspace, monkeypatch, url):
    monkeypatch.setenv("LSNDP_DATABASE_URL", url)
    with pytest.raises(StoreError, match="LSNDP_DATABASE_URL is not") as raised:
        open_database()
    assert "hunter2" not in str(raised.value)


def test_a_wrong_password_is_reported_but_not_shown(database_url, monkeypatch):
    monkeypatch.setenv("LSNDP_DATABASE_URL", database_url.replace("lsndp@", "lsndp:hunter2@"))
    with pytest.raises(StoreError, match="password authentication failed") as raised:
        open_store()
    assert "hunter2" not in str(raised.value)


@pytest.mark.parametrize(
    ("marker", "message"),
    [('{"format": 2}', "has format 2, but this version"), ("[", "workspace.json is damaged")],
)
def test_a_newer_or_damaged_workspace_is_refused(workspace, marker, message):
    workspace.mkdir()
    (workspace / "workspace.json").write_text(marker)
    with pytest.raises(StoreError, match=message):
        open_store()
    assert not (workspace / "postgres").exists()
