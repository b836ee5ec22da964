"""``make airflow`` and ``make repro``."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys

import psutil
import pytest

from infra.local_airflow import running, write_first_settings
from lsndp.store import open_database
from lsndp.store.workspace import Workspace
from tests.operations.api import airflow_client
from tests.operations.stack import ROOT, inherited_environment
from tests.operations.waiting import free_port, until
from tests.postgres import query

pytestmark = pytest.mark.slow

PAGER = """
from pathlib import Path

def page(context):
    Path(__file__).with_name("pages").write_text(context["message"])
"""


def approve_in_airflow(api, url, scheduler_log):
    runs = "/api/v2/dags/approval/dagRuns"

    def waiting():
        found = api.get(f"{runs}/~/hitlDetails").raise_for_status().json()["hitl_details"]
        return [each for each in found if each["task_instance"]["state"] == "awaiting_input"]

    (request,) = until(waiting)
    assert request["subject"] == "Design 2 of regional"
    assert "Its 95% interval" in request["body"]
    assert query(url, "select design_id from current_designs") == [(1,)]
    # Airflow asks again if the answer comes before its scheduler has seen the task pause.
    until(lambda: re.search("Received executor event.*proposal.ask", scheduler_log.read_text()))
    task = "{dag_run_id}/taskInstances/{task_id}/{map_index}".format(**request["task_instance"])
    answer = {
        "chosen_options": ["Approve"],
        "params_input": {"note": "{{ 7 * 7 }}", "from": "2026-01-05"},
    }
    api.patch(f"{runs}/{task}/hitlDetails", json=answer).raise_for_status()

    (row,) = until(lambda: query(url, "select * from proposals where status = 'approved'"))
    assert row.decided_by.startswith("admin, by approval/")
    assert (row.note, str(row.holds_from)) == ("{{ 7 * 7 }}", "2026-01-05")


def test_airflow_comes_up_on_this_machine_alone_and_makes_a_design(workspace, tmp_path):
    workspace.mkdir()
    write_first_settings(Workspace(workspace))
    settings = workspace / "settings.toml"
    quick = re.sub(r"seconds = \d+", "seconds = 3", settings.read_text())
    settings.write_text(f'notifier = "pager:page"\n{quick}approval = true\n')
    (tmp_path / "pager.py").write_text(PAGER)
    port, log = free_port(), tmp_path / "log"
    command = [sys.executable, "-m", "infra.local_airflow", f"--port={port}"]
    environment = inherited_environment() | {
        "LSNDP_WORKSPACE": str(workspace),
        "PYTHONPATH": f"{ROOT}:{tmp_path}",
    }

    with running(command, environment, log) as process:
        until(lambda: "Airflow is at" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        url = open_database().url
        until(lambda: query(url, "table current_designs") and query(url, "table model_history"))
        assert query(url, "select instance, rules from current_designs") == [
            ("regional", "scheduled")
        ]

        passwords = workspace / "airflow" / "passwords.json"
        assert passwords.stat().st_mode & 0o077 == 0
        api = airflow_client(f"http://127.0.0.1:{port}", json.loads(passwords.read_text())["admin"])
        assert api.get("/api/v2/dags").json()["total_entries"] == 5
        approve_in_airflow(api, url, workspace / "airflow" / "scheduler.log")
        until(lambda: "the gain is" in log.read_text())
        assert (tmp_path / "pages").read_text().startswith("Design 2 of regional waits")
        assert api.get("/api/v2/dags", headers={"Authorization": ""}).status_code == 401
        children = psutil.Process(process.pid).children(recursive=True)
        sockets = [s for s in psutil.net_connections() if s.pid in {c.pid for c in children}]
        assert {s.laddr for s in sockets if s.status == "LISTEN"} == {("127.0.0.1", port)}
        second = subprocess.run(command, env=environment, capture_output=True, check=False)
        assert b"Airflow is already running" in second.stderr

        os.kill(process.pid, signal.SIGINT)
        assert process.wait(90) == 0
        until(lambda: not any(c.is_running() and c.status() != "zombie" for c in children), 30)


def test_dvc_reruns_only_what_follows_a_change(tmp_path):
    for name in ("dvc.yaml", "params.yaml", ".gitignore", ".dvc/config", "tools/metrics.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(ROOT / name, tmp_path / name)
    shutil.copytree(ROOT / "lsndp/formats/example", tmp_path / "lsndp/formats/example")
    subprocess.run(["git", "init", "-q", tmp_path], check=True)
    environment = inherited_environment() | {"DVC_SITE_CACHE_DIR": str(tmp_path / ".dvc" / "tmp")}

    def dvc(*arguments):
        return subprocess.check_output(
            ["dvc", *arguments], cwd=tmp_path, env=environment, text=True
        )

    def stages_run(old="", new=""):
        params = tmp_path / "params.yaml"
        params.write_text(params.read_text().replace(old, new))
        return [line.split("'")[1] for line in dvc("repro").splitlines() if "Running stage" in line]

    everything = ["validate", "perturb", "train", "design", "evaluate"]
    assert stages_run("updates: 20", "updates: 2") == everything
    assert stages_run() == []
    assert stages_run("iterations: 20000", "iterations: 50") == everything[3:]
    assert stages_run("level: 0.1", "level: 0.2") == everything[1:]
    assert "profit_usd" in dvc("metrics", "show")
    plots = json.loads(dvc("plots", "show", "--json"))
    assert (len(plots["data"]), plots.get("errors", [])) == (2, [])
