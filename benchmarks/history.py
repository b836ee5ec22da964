"""A year of nightly designs, against one: ``python -m benchmarks.history``.

Each night versions a newly perturbed WorldSmall_Fixed_Sep feed and its instance, and publishes our
best network, scored on it, as the job does. No search is run, and no model is trained.
"""

import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import median

import numpy as np
import psycopg2
import sqlalchemy as sa
import typer

import lsndp
from benchmarks import runs
from lsndp import formats
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings
from lsndp.pipeline.versioned import instance_of
from lsndp.problem import perturb
from lsndp.store import Store
from lsndp.store.database.connection import Database
from lsndp.store.database.embedded import EmbeddedPostgres
from lsndp.store.database.publishing import Outcome, Provenance, publish
from lsndp.store.database.runs import Reason
from lsndp.store.versions.artifacts import Artifacts
from lsndp.store.workspace import Workspace

_NAME = "WorldSmall_Fixed_Sep"
_VIEWS = ("current_designs", "current_services", "current_legs", "current_cargo", "current_paths")
_NIGHTS, _REPEATS = 365, 200


def _filled(folder: Path, nights: int, stack: ExitStack) -> Store:
    workspace = Workspace(folder)
    server = EmbeddedPostgres(workspace.postgres)
    stack.callback(server.stop)
    store = Store(Database(server.start()), Artifacts(workspace.artifacts), workspace)
    store.database.migrate()
    settings, base = (
        InstanceSettings(source=_NAME, rules=lsndp.Rules.STANDARD),
        lsndp.read_instance(_NAME),
    )
    network = lsndp.read_network(runs.best_network_path(_NAME), base)
    provenance = Provenance("previous", None, None, None, None, 0, 0.0)
    # Both databases end on the same feed, so that their views return the same rows.
    for night in reversed(range(nights)):
        formats.write_feed(perturb(base, 0.1, np.random.default_rng(night)), folder / "feed.csv")
        arrival = take_feed(store, str(night), settings, folder / "feed.csv")
        run = begin_run(store, str(night), settings, Reason.NIGHTLY, arrival)
        outcome = Outcome(lsndp.evaluate(instance_of(store, run), network), provenance)
        publish(store.database, run, lambda: outcome)  # noqa: B023 (called at once)
    return store


def _megabytes(store: Store) -> runs.Row:
    with store.database.transaction() as connection:
        database = connection.scalar(sa.text("select pg_database_size(current_database())"))
    files = filter(Path.is_file, store.workspace.artifacts.rglob("*"))
    dvc = sum(file.stat().st_blocks * 512 for file in files)
    return {"database_mb": round(database / 1e6), "dvc_mb": round(dvc / 1e6)}


def _milliseconds(stores: list[Store], view: str) -> list[float]:
    """The median time to fetch the whole view from each database, taken in turns."""
    with ExitStack() as stack:
        connections = [
            stack.enter_context(closing(psycopg2.connect(s.database.url))) for s in stores
        ]
        times: list[list[float]] = [[] for _ in stores]
        for _ in range(_REPEATS):
            for connection, taken in zip(connections, times, strict=True):
                cursor, started = connection.cursor(), time.perf_counter()
                cursor.execute(f"select * from {view} where instance = %s", [_NAME])
                taken.append(1000 * (time.perf_counter() - started))
                assert cursor.rowcount
    return [round(median(taken), 3) for taken in times]


def markdown() -> str:
    """The table of the saved results."""
    *views, one, year = runs.load_rows("history")
    lines = ["| | One design | A year | Ratio |", "|---|--:|--:|--:|"]
    for row in views:
        few, many = row["ms"]
        lines.append(f"| `{row['view']}`, ms | {few:.2f} | {many:.2f} | {many / few:.2f} |")
    for label, key in (("PostgreSQL", "database_mb"), ("DVC, without models", "dvc_mb")):
        lines.append(f"| {label}, MB | {one[key]} | {year[key]} | |")
    return "\n".join(lines)


def main() -> None:
    """Fill two new databases, time their views, and print the table."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="lsndp-")))
        stores = [_filled(folder / str(nights), nights, stack) for nights in (1, _NIGHTS)]
        rows = [{"view": view, "ms": _milliseconds(stores, view)} for view in _VIEWS]
        runs.save_rows("history", rows + [_megabytes(store) for store in stores])
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
