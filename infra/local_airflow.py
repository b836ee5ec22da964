"""Airflow on this machine alone, for ``make airflow``. It runs until Ctrl-C.

``airflow standalone`` is not used, because it listens on every interface.
"""

import json
import os
import secrets
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from base64 import urlsafe_b64encode
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Annotated

import psycopg2
import typer
from filelock import FileLock, Timeout

from lsndp.formats.instances.linerlib import checkout_path
from lsndp.pipeline.jobs.news import changes_text
from lsndp.pipeline.settings import has_settings, read_settings, settings_path
from lsndp.problem import LsndpError
from lsndp.store import Store, StoreError, open_store
from lsndp.store.database.designs import current_design
from lsndp.store.database.embedded import EmbeddedPostgres
from lsndp.store.workspace import Workspace

HOST = "127.0.0.1"
SERVICES = (("api-server",), ("dag-processor",), ("scheduler", "--skip-serve-logs"))

_DAGS = Path(__file__).resolve().parents[1] / "dags"
_PARTS = ("metadatabase", "scheduler", "dag_processor")
_POOL = "lsndp_search"
_PATIENCE_S = 240
_NEWS_EVERY_S = 5
_FIRST_SETTINGS = """\
# Written by `make airflow`. docs/settings.md explains the keys.
format = 1

[[instances]]
source = "regional"
max_changes = 3
change_cost_usd = 5000
train_seconds = 60
design_seconds = 120
shock_seconds = 30
"""


def prepare(workspace: Workspace, port: int) -> dict[str, str]:
    """Create Airflow's home, secrets and database if they are new, and return its environment."""
    home = workspace.root / "airflow"
    home.mkdir(mode=0o700, exist_ok=True)
    keys = _secrets(home / "keys.json", "api", "jwt", "fernet")
    _secrets(home / "passwords.json", "admin")
    database = _airflow_database(workspace)
    options = {
        "CORE__DAGS_FOLDER": _DAGS,
        "CORE__LOAD_EXAMPLES": False,
        "CORE__DAGS_ARE_PAUSED_AT_CREATION": False,
        "CORE__PARALLELISM": 5,
        "CORE__FERNET_KEY": keys["fernet"],
        "CORE__SIMPLE_AUTH_MANAGER_USERS": "admin:admin",
        "CORE__SIMPLE_AUTH_MANAGER_PASSWORDS_FILE": home / "passwords.json",
        "DATABASE__SQL_ALCHEMY_CONN": database,
        "API__HOST": HOST,
        "API__PORT": port,
        "API__BASE_URL": f"http://{HOST}:{port}",
        "API__SECRET_KEY": keys["api"],
        "API_AUTH__JWT_SECRET": keys["jwt"],
        # A cold API server can take longer than the default over a task's first call.
        "WORKERS__EXECUTION_API_TIMEOUT": 30,
    }
    named = {"LSNDP_SETTINGS": str(settings_path())} if os.environ.get("LSNDP_SETTINGS") else {}
    return {
        "AIRFLOW_HOME": str(home),
        "LSNDP_WORKSPACE": str(workspace.root),
        "LSNDP_LINERLIB": str(checkout_path()),
        "LSNDP_POOL": _POOL,
        "LSNDP_AIRFLOW_DATABASE_URL": database,
        **named,
        **{f"AIRFLOW__{name}": str(value) for name, value in options.items()},
    }


def command(*arguments: str) -> list[str]:
    """An Airflow command line."""
    return [sys.executable, "-m", "airflow", *arguments]


@contextmanager
def running(
    arguments: list[str], environment: Mapping[str, str], log: Path
) -> Iterator[subprocess.Popen[bytes]]:
    """Run a server, and end it with its children."""
    with log.open("ab") as output:
        process = subprocess.Popen(
            arguments, env=environment, stdout=output, stderr=output, start_new_session=True
        )
    try:
        yield process
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(15)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def is_healthy(url: str) -> bool:
    """Whether the API server reaches its database, and has heard from the other services."""
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(f"{url}/api/v2/monitor/health", timeout=10) as response:
            health = json.load(response)
    except OSError:
        return False
    return all(health[part]["status"] == "healthy" for part in _PARTS)


def _secrets(file: Path, *names: str) -> dict[str, str]:
    if not (file.exists() and file.stat().st_size):
        file.touch(mode=0o600)
        made = {name: urlsafe_b64encode(secrets.token_bytes(32)).decode() for name in names}
        file.write_text(json.dumps(made))
    return dict(json.loads(file.read_text()))


def _airflow_database(workspace: Workspace) -> str:
    server = EmbeddedPostgres(workspace.postgres)
    url = server.start()
    with closing(psycopg2.connect(url, password=server.password)) as connection:
        connection.autocommit = True
        with suppress(psycopg2.errors.DuplicateDatabase):
            connection.cursor().execute("create database airflow")
        port = connection.info.port
    return f"postgresql+psycopg2://lsndp:{server.password}@{HOST}:{port}/airflow"


def write_first_settings(workspace: Workspace) -> None:
    """If there are no settings, serve ``regional``, and the example too if it has an inbox."""
    if not has_settings():
        example = '\n[[instances]]\nsource = "example"\n' * (workspace.inbox / "example").is_dir()
        settings_path().write_text(_FIRST_SETTINGS + example, "utf-8")


def _news(store: Store, told: dict[str, int | None]) -> Iterator[str]:
    """Describe each current design whose id is not the one in ``told``, which is updated."""
    for name, design_id in told.items():
        design = current_design(store.database, name)
        if design and design.design_id != design_id:
            told[name] = design.design_id
            yield (
                f"\nDesign {design.design_id} is current for {name}, under the {design.run.rules} "
                f"rules, and earns {design.profit_usd:,.0f} USD a week. "
                f"Reports are in {store.workspace.reports / name}.\n{changes_text(store, design)}"
            ).rstrip()


def _serve(port: int, stack: ExitStack) -> None:
    read_settings()  # refuses bad settings before a database is started
    store = open_store()
    workspace = store.workspace
    write_first_settings(workspace)
    names = [instance.name for instance in read_settings().instances]
    try:
        stack.enter_context(FileLock(workspace.root / ".airflow.lock", timeout=0))
        socket.create_server((HOST, port)).close()
    except Timeout:
        raise LsndpError(f"Airflow is already running on {workspace.root}") from None
    except OSError as error:
        raise LsndpError(f"port {port}: {error.strerror}; try ARGS='--port N'") from None
    environment = os.environ | prepare(workspace, port)
    home, url = Path(environment["AIRFLOW_HOME"]), environment["AIRFLOW__API__BASE_URL"]
    for name in names:
        (workspace.inbox / name).mkdir(parents=True, exist_ok=True)
    typer.echo(f"Starting Airflow, with its logs in {home}", err=True)
    for step in (("db", "migrate"), ("pools", "set", _POOL, "1", "Searches that may run at once")):
        with running(command(*step), environment, home / "migrate.log") as setting_up:
            if setting_up.wait():
                raise LsndpError(f"Airflow's database could not be set up; see {home}/migrate.log")
    processes = {
        name: stack.enter_context(running(command(name, *flags), environment, home / f"{name}.log"))
        for name, *flags in SERVICES
    }
    deadline, is_up = time.monotonic() + _PATIENCE_S, False
    told: dict[str, int | None] = dict.fromkeys(names)
    while not (ended := [name for name, each in processes.items() if each.poll() is not None]):
        if not is_up and (is_up := is_healthy(url)):
            typer.echo(
                f"Airflow is at {url}. Sign in as admin, with the password in "
                f"{home / 'passwords.json'}.\nDrop feeds in "
                f"{', '.join(str(workspace.inbox / name) for name in names)}. Ctrl-C stops it."
            )
        elif not is_up and time.monotonic() > deadline:
            raise LsndpError(f"Airflow did not come up in {_PATIENCE_S} s; see its logs")
        elif is_up:
            with suppress(StoreError):  # the tasks report an outage, and outlive it
                for text in _news(store, told):
                    typer.echo(text)
        time.sleep(_NEWS_EVERY_S if is_up else 1)
    raise LsndpError(f"Airflow's {ended[0]} has stopped; see {home / ended[0]}.log")


def main(port: Annotated[int, typer.Option(min=1, max=65535)] = 8080) -> None:
    """Run the scheduler, the DAG processor and the API server on 127.0.0.1."""
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt), ExitStack() as stack:
            _serve(port, stack)
    except LsndpError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    typer.run(main)
