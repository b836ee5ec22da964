"""A copy of this checkout, deployed under Compose as a project of its own."""

import json
import re
import secrets
import shutil
import subprocess
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import httpx

from tests.operations.api import AirflowApi, airflow_client
from tests.operations.stack import inherited_environment, read_env
from tests.operations.waiting import free_port
from tests.postgres import query
from tools.stack.bases import ROOT

_OURS = ("COMPOSE", "CPU_WORKER", "SEARCH_WORKER", "WORKER_STOP")


def unique_name() -> str:
    return f"lsndp-test-{secrets.token_hex(4)}"


def documented(heading: str) -> list[str]:
    """The blocks of shell commands under a heading of the pages on deployment and backups."""
    page = "".join((ROOT / "docs" / name).read_text() for name in ("deployment.md", "versions.md"))
    (section,) = re.findall(rf"(?ms)^#+ {re.escape(heading)}\n(.*?)(?=^#+ |\Z)", page)
    return re.findall(r"(?ms)^```sh\n(.*?)^```", section)


def copy_checkout(folder: Path, revision: str | None = None) -> None:
    """Copy the files as they are now, or as they were at a revision, over those in a folder."""
    folder.mkdir(parents=True, exist_ok=True)
    if revision:
        archive = subprocess.check_output(["git", "archive", revision], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        return
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, folder / name)


class Deployment(AirflowApi):
    """It has its own name and ports, so it touches no other stack. Leaving it removes it."""

    def __init__(self, folder: Path, variables: Mapping[str, str]) -> None:
        self.folder, self.name, self.deploy = folder, unique_name(), folder / "deploy"
        inherited = inherited_environment().items()
        self.variables = {name: value for name, value in inherited if not name.startswith(_OURS)}
        self.variables |= {
            **variables,
            "COMPOSE_PROJECT_NAME": self.name,
            "POSTGRES_PORT": str(free_port()),
            "AIRFLOW_PORT": str(free_port()),
        }

    def __enter__(self) -> "Deployment":
        return self

    def __exit__(self, *_: object) -> None:
        if (self.folder / ".env").exists():
            (self.folder / "stack.log").write_text(self.compose("logs", "--no-color", "-t"))
            self.remove()

    def remove(self) -> None:
        """The containers, networks and volumes go. The folder stays."""
        self.compose("--profile", "*", "down", "--volumes", "--remove-orphans", "--timeout", "1")
        vars(self).pop("api", None)

    def configure(self, settings: str) -> None:
        (self.deploy / "config").mkdir(parents=True, exist_ok=True)
        (self.deploy / "config" / "settings.toml").write_text(settings)

    def run(self, *command: str) -> str:
        """Run a command in the checkout, and return its output."""
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=self.variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode:
            raise RuntimeError(f"{command} failed:\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
        return done.stdout

    def follow(self, heading: str) -> str:
        """Run the commands under a heading of the manual. Each block must end well."""
        return "".join(self.run("bash", "-ec", block) for block in documented(heading))

    def compose(self, *arguments: str) -> str:
        return self.run("docker", "compose", *arguments)

    def containers(self) -> list[dict[str, Any]]:
        """Those that are running, as ``docker compose ps`` describes them."""
        return [json.loads(line) for line in self.compose("ps", "--format=json").splitlines()]

    def is_healthy(self) -> bool:
        wanted = set(self.compose("config", "--services").split()) - {"init"}
        found = self.containers()
        return {(each["Service"], each["Health"]) for each in found} == {
            (service, "healthy") for service in wanted
        }

    @cached_property
    def api(self) -> httpx.Client:
        url = f"http://127.0.0.1:{self.variables['AIRFLOW_PORT']}"
        return airflow_client(url, read_env(self.folder)["AIRFLOW_ADMIN_PASSWORD"])

    def sql(self, statement: str) -> Any:
        """As ``planner``, by the port that the stack publishes."""
        password, port = (
            read_env(self.folder)["PLANNER_DB_PASSWORD"],
            self.variables["POSTGRES_PORT"],
        )
        return query(f"postgresql://planner:{password}@127.0.0.1:{port}/designs", statement)
