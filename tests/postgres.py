"""Fixtures that give a test a real PostgreSQL. ``pyproject.toml`` loads them as a plugin."""

import uuid
from contextlib import closing

import psycopg2
import pytest
from psycopg2.extras import NamedTupleCursor

from lsndp.store import open_store, stop_embedded
from lsndp.store.database.connection import Database
from lsndp.store.database.embedded import EmbeddedPostgres

# libpq reads these, and they would send a test to the developer's own server.
_LIBPQ_VARIABLES = ("PGPASSWORD", "PGHOSTADDR", "PGSERVICE", "PGSSLMODE", "PGOPTIONS")


def query(url: str, sql: str, *values):
    """Run one statement on a connection of its own, as a planner would, and return any rows."""
    with closing(psycopg2.connect(url, cursor_factory=NamedTupleCursor)) as connection:
        connection.autocommit = True
        cursor = connection.cursor()
        cursor.execute(sql, values or None)
        return cursor.fetchall() if cursor.description else None


@pytest.fixture(scope="session")
def server_url(tmp_path_factory):
    """A server that stands for a user's own."""
    server = EmbeddedPostgres(tmp_path_factory.mktemp("server") / "postgres")
    try:
        url = server.start()
        # Flushing every test's database to disk would take longer than the tests.
        query(url, "alter system set fsync = off")
        query(url, "select pg_reload_conf()")
        # Each transaction logs in anew, which would otherwise hash the password 4,096 times.
        query(url, "set scram_iterations = 1; alter role lsndp password %s", server.password)
        yield url
    finally:
        server.stop()


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    """A new workspace with spaces in its path. Its server, if one is started, is stopped."""
    folder = tmp_path / "my work space"
    monkeypatch.setenv("LSNDP_WORKSPACE", str(folder))
    for name in ("LSNDP_DATABASE_URL", "LSNDP_DVC_REMOTE", "LSNDP_SETTINGS", *_LIBPQ_VARIABLES):
        monkeypatch.delenv(name, raising=False)
    yield folder
    monkeypatch.setenv("LSNDP_WORKSPACE", str(folder))
    stop_embedded()


@pytest.fixture(scope="session")
def migrated(server_url):
    """The name of a migrated database, which is quicker to copy than to make."""
    query(server_url, "create database migrated")
    Database(server_url.replace("/lsndp?", "/migrated?")).migrate()
    return "migrated"


@pytest.fixture
def database_url(request, workspace, server_url, monkeypatch):
    """A new database, named by ``LSNDP_DATABASE_URL``. It is empty unless ``store`` is used."""
    name = f"test_{uuid.uuid4().hex}"
    is_stored = "store" in request.fixturenames
    template = request.getfixturevalue("migrated") if is_stored else "template1"
    query(server_url, f"create database {name} template {template}")
    url = server_url.replace("/lsndp?", f"/{name}?")
    monkeypatch.setenv("LSNDP_DATABASE_URL", url)
    yield url
    query(server_url, f"drop database {name} with (force)")


@pytest.fixture
def remote(workspace, tmp_path, monkeypatch):
    """An empty DVC remote, named by ``LSNDP_DVC_REMOTE``. Ask for it before ``store``."""
    folder = tmp_path / "dvc remote"
    folder.mkdir()
    monkeypatch.setenv("LSNDP_DVC_REMOTE", str(folder))
    return folder


@pytest.fixture
def store(database_url):
    """The workspace and the migrated database."""
    return open_store()
