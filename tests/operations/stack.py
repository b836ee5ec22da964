"""The services of docker-compose.yaml as processes, with its commands, settings and scripts.

Only the addresses and the folders differ, and no worker serves its logs.
"""

import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import yaml
from psycopg2.extensions import parse_dsn

from infra.local_airflow import is_healthy, running
from lsndp.store.database.embedded import EmbeddedPostgres
from tests.operations.api import AirflowApi, airflow_client
from tests.operations.waiting import free_port, until
from tests.postgres import query

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yaml").read_text())["services"]
WORKERS = ("cpu-worker", "gpu-worker")


def inherited_environment():
    """This process's, without the developer's own settings, and with the programs of .venv."""
    theirs = ("AIRFLOW", "LSNDP", "PG", "AWS", "DVC")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(theirs)}
    return kept | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def read_env(folder):
    return dict(line.split("=", 1) for line in (folder / ".env").read_text().split())


class Stack(ExitStack, AirflowApi):
    def __init__(self, folder):
        super().__init__()
        subprocess.run([ROOT / "infra" / "make-env.sh", folder], check=True)
        self.folder, self.config = folder, folder / "deploy" / "config"
        self.secrets = read_env(folder)
        self.ports = {"redis": free_port(), "api-server": free_port()}
        self.url = f"http://127.0.0.1:{self.ports['api-server']}"
        self.inbox = folder / "cpu-worker" / "workspace" / "inbox"
        (folder / "remote").mkdir()

    def start(self):
        server = self.postgres = EmbeddedPostgres(self.folder / "postgres")
        self.callback(server.stop)
        admin = parse_dsn(server.start())
        self.ports["postgres"] = admin["port"]
        libpq = {"PGHOST": "127.0.0.1", "PGPORT": admin["port"], "PGPASSWORD": server.password}
        environment = self._environment("postgres") | libpq | {"POSTGRES_USER": admin["user"]}
        subprocess.run([ROOT / "infra" / "postgres-init.sh"], env=environment, check=True)

        here = ["--bind", "127.0.0.1", "--port", str(self.ports["redis"]), "--dir", self.folder]
        self._run("redis", [*self._expand(SERVICES["redis"]["command"]), *here])
        assert self._run("init", self._command("init")).wait() == 0, self.log("init")
        for name in ("api-server", "dag-processor", "scheduler", *WORKERS):
            self._run(name, self._command(name) + ["--skip-serve-logs"] * (name in WORKERS))
        until(lambda: is_healthy(self.url))
        self.api = airflow_client(self.url, self.secrets["AIRFLOW_ADMIN_PASSWORD"])
        self.callback(self.api.close)

    def sql(self, statement, role="planner"):
        password = self.secrets["PLANNER_DB_PASSWORD" if role == "planner" else "LSNDP_DB_PASSWORD"]
        address = f"127.0.0.1:{self.ports['postgres']}"
        return query(f"postgresql://{role}:{password}@{address}/designs", statement)

    def airflow_sql(self, statement):
        address = f"{self.secrets['AIRFLOW_DB_PASSWORD']}@127.0.0.1:{self.ports['postgres']}"
        return query(f"postgresql://airflow:{address}/airflow", statement)

    def passes_health_check(self, name):
        _, _, *arguments = SERVICES[name]["healthcheck"]["test"]
        command = [ROOT / "infra" / "entrypoint.sh", *arguments]
        return subprocess.run(command, env=self._environment(name), check=False).returncode == 0

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def _command(self, name):
        return [ROOT / "infra" / "entrypoint.sh", *self._expand(SERVICES[name]["command"])]

    def _run(self, name, command):
        log = self.folder / f"{name}.log"
        return self.enter_context(running(command, self._environment(name), log))

    def _environment(self, name):
        given = {key: value for key, value in SERVICES[name]["environment"].items() if value}
        (home := self.folder / name / "airflow").mkdir(parents=True, exist_ok=True)
        return {
            **inherited_environment(),
            **dict(zip(given, self._expand(given.values()), strict=True)),
            "AIRFLOW_HOME": str(home),
            "AIRFLOW__CORE__DAGS_FOLDER": str(ROOT / "dags"),
            "AIRFLOW__API__HOST": "127.0.0.1",
            "AIRFLOW__API__PORT": str(self.ports["api-server"]),
            "LSNDP_WORKSPACE": str(self.folder / name / "workspace"),
        }

    def _expand(self, texts):
        """Interpolate as Compose does, and move the hosts and the shared folders here."""
        values = self.secrets | {"CPU_WORKER_QUEUES": "default,inbox"}
        for text in texts:
            text = re.sub(
                r"\$\{(\w+):([-?])([^}]*)\}",
                lambda m: values[m[1]] if m[2] == "?" else values.get(m[1], m[3]),
                text,
            )
            text = re.sub(
                r"(postgres|redis|api-server):\d+(?=/)",
                lambda m: f"127.0.0.1:{self.ports[m[1]]}",
                text,
            )
            text = text.replace("/etc/lsndp", str(self.config)).replace("$$", "$")
            yield text.replace("/var/lib/lsndp", str(self.folder))
