"""``lsndp db url``, ``dump`` and ``restore``."""

import subprocess
from urllib.parse import quote

import pytest
from psycopg2.extensions import parse_dsn

from lsndp.store import StoreError, open_store
from lsndp.store.database import clients
from tests.cli.command import in_process
from tests.postgres import query

PASSWORD = r"hunter:2@\?/"


@pytest.fixture
def with_password(database_url, monkeypatch):
    """A database whose URL holds its owner's password."""
    address = parse_dsn(database_url)
    name, place = address["dbname"], f"{address['host']}:{address['port']}"
    query(database_url, f"create role {name} login password %s", PASSWORD)
    query(database_url, f"alter database {name} owner to {name}")
    url = f"postgresql+psycopg2://{name}:{quote(PASSWORD, safe='')}@{place}/{name}?sslmode=disable"
    monkeypatch.setenv("LSNDP_DATABASE_URL", url)


def test_the_printed_url_works_and_holds_no_password(with_password, workspace):
    url = in_process("db", "url").stdout.strip()

    assert "hunter" not in url
    assert parse_dsn(url)["sslmode"] == "disable"
    assert query(url, "select current_user = current_database() as own") == [(True,)]
    assert (workspace / "pgpass").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    "url", ["postgresql://me@h/db?password=hunter2", "user=me host=h dbname=db password=hunter2"]
)
def test_a_password_is_found_wherever_libpq_takes_one(url, tmp_path):
    passfile = tmp_path / "pass file"
    found = parse_dsn(clients.url_without_password(url, passfile))
    assert found == {"user": "me", "host": "h", "dbname": "db", "passfile": str(passfile)}


def test_a_dump_is_restored_only_into_an_empty_database_with_no_password_on_a_command_line(
    with_password, database_url, tmp_path, monkeypatch
):
    run, commands, file = subprocess.run, [], tmp_path / "backup" / "lsndp.dump"

    def recorded(command, **options):
        commands.append(command)
        return run(command, **options)

    monkeypatch.setattr(subprocess, "run", recorded)
    open_store()
    in_process("db", "dump", file)
    assert "already in use" in str(in_process("db", "restore", file, status=1).exception)
    query(database_url, "drop schema lsndp_private cascade")
    kept = file.read_bytes()
    in_process("db", "dump", file, status=1)
    assert file.read_bytes() == kept

    in_process("db", "restore", file)

    assert query(database_url, "table design_history") == []
    assert "pg_restore" in str(commands)
    assert "hunter" not in str(commands)


def test_the_program_is_the_oldest_that_is_as_new_as_the_server(tmp_path, monkeypatch):
    for version in (93, 90, 92):
        (program := tmp_path / str(version) / "pg_dump").parent.mkdir()
        program.write_text(f"#!/bin/sh\necho 'pg_dump (PostgreSQL) {version}.1'\n")
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(program.parent), prepend=":")

    assert clients._program("pg_dump", 91, has_tls=False) == tmp_path / "92" / "pg_dump"
    with pytest.raises(StoreError, match="postgresql-client-94"):
        clients._program("pg_dump", 94, has_tls=True)
