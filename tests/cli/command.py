"""Runs ``lsndp`` as a user does, in a process of its own."""

import json
import subprocess
import sys

from typer.testing import CliRunner, Result

from lsndp.cli.app import app


def lsndp(*arguments, status: int = 0) -> subprocess.CompletedProcess:
    """Run a command, and check its exit status and that it shows no traceback."""
    command = [sys.executable, "-m", "lsndp", *map(str, arguments)]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    assert finished.returncode == status, finished.stderr
    assert "Traceback" not in finished.stderr
    return finished


def lsndp_json(*arguments, status: int = 0) -> dict:
    """Run a command with ``--json``. Its whole standard output must be one object."""
    return json.loads(lsndp(*arguments, "--json", status=status).stdout)


def in_process(*arguments, status: int = 0) -> Result:
    """As `lsndp`, but in this process, which has already paid for the slow imports."""
    result = CliRunner().invoke(app, list(map(str, arguments)))
    assert result.exit_code == status, (result.exception, result.output)
    return result


def in_process_json(*arguments, status: int = 0) -> dict:
    """As `lsndp_json`, but in this process."""
    return json.loads(in_process(*arguments, "--json", status=status).stdout)
