"""The manual's backup, from a server that insists on TLS as a managed one does."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from lsndp.store import open_store
from tests.feeds import new_run
from tests.operations.test_lineage import run_the_manual
from tests.operations.waiting import free_port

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
        yield
        run(system_postgres / "pg_ctl", "-D", "data", "-m", "immediate", "stop")


def test_the_manuals_backup_works_over_tls_and_twice(managed_server, tmp_path):
    run = new_run(open_store(), "night")
    for _ in range(2):
        run_the_manual("Back up", tmp_path)

    dumped = subprocess.check_output(["pg_restore", "-f-", tmp_path / "backup" / "lsndp.dump"])
    assert run.feed_md5.encode() in dumped
