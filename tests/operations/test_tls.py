"""What needs Debian's PostgreSQL: a server that insists on TLS, and collations with versions."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from infra import collation
from lsndp.store import open_store
from tests.feeds import new_run
from tests.operations.test_lineage import run_the_manual
from tests.operations.waiting import free_port
from tests.postgres import query

pytestmark = pytest.mark.slow


@pytest.fixture
def managed_server(system_postgres, workspace, monkeypatch):
    """Not in pytest's folder, which root's server, run as nobody, could not enter."""
    with tempfile.TemporaryDirectory() as folder:
        user, port = "nobody" if os.geteuid() == 0 else None, free_port()
        if user:
            shutil.chown(folder, user)

        def run(*command):
            subprocess.run(command, cwd=folder, user=user, check=True)

        run(system_postgres / "initdb", "-D", "data", "-U", "me", "--no-sync")
        keys = ("-keyout", "data/server.key", "-out", "data/server.crt")
        run("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test", *keys)
        Path(folder, "data", "pg_hba.conf").write_text("hostssl all all 127.0.0.1/32 trust\n")
        options = f"-p {port} -h 127.0.0.1 -k '' -c ssl=on"
        run(system_postgres / "pg_ctl", "-D", "data", "-l", "log", "-o", options, "start")
        url = f"postgresql://me@127.0.0.1:{port}/postgres?sslmode=require"
        monkeypatch.setenv("LSNDP_DATABASE_URL", url)
        yield url
        run(system_postgres / "pg_ctl", "-D", "data", "-m", "immediate", "stop")


def test_the_manuals_backup_works_over_tls_and_twice(managed_server, tmp_path):
    run = new_run(open_store(), "night")
    for _ in range(2):
        run_the_manual("Back up", tmp_path)

    dumped = subprocess.check_output(["pg_restore", "-f-", tmp_path / "backup" / "lsndp.dump"])
    assert run.feed_md5.encode() in dumped


def test_indexes_are_rebuilt_once_if_the_collation_has_changed(managed_server):
    query(managed_server, "create role designer login")
    options = "owner designer template template0 encoding utf8 locale_provider icu icu_locale 'en'"
    query(managed_server, f"create database designs {options} collation_version '1.0'")
    url = managed_server.replace("/postgres?", "/designs?").replace("me@", "designer@")
    query(url, "create table ports (name text primary key)")

    def index_file():
        return query(url, "select pg_relation_filenode('ports_pkey')")

    stale = index_file()
    collation.refresh(url)
    rebuilt = index_file()
    collation.refresh(url)

    assert stale != rebuilt == index_file()
