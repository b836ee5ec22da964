"""Deleting the files that pruned designs and feeds leave in a workspace."""

import re
import shutil
import time
from collections.abc import Iterable
from pathlib import Path

import sqlalchemy as sa

from lsndp.store.location import Store
from lsndp.store.retention import named_versions

_DAY_S = 86_400


def remove_leftovers(store: Store, keep_days: int) -> None:
    """Delete this workspace's old reports, quarantined feeds and cached versions.

    What the database still names stays, whatever its age. Any other file of the user's stays too.
    """
    tables, workspace = store.database.tables, store.workspace
    with store.database.transaction() as connection:
        designs = set(connection.scalars(sa.select(tables.designs.c.design_id)))
        folders = connection.scalars(sa.select(tables.arrivals.c.quarantine_folder))
        held = {Path(folder).name for folder in folders if folder}
    for report in workspace.reports.glob("*/design-*.html"):
        number = re.fullmatch(r"design-(\d+)", report.stem)
        if number and int(number[1]) not in designs and _is_older(report, keep_days):
            report.unlink(missing_ok=True)
    for rows in list(workspace.quarantine.glob("*/*/failing_rows.csv")):
        if rows.parent.name not in held and _is_older(rows, keep_days):
            shutil.rmtree(rows.parent)
    store.artifacts.trim_cache(named_versions(store.database))


def remove_old_logs(folder: Path, dag_ids: Iterable[str], keep_days: int) -> None:
    """Delete the task logs of the old runs of these DAGs."""
    for dag_id in dag_ids:
        for run in list(folder.glob(f"dag_id={dag_id}/run_id=*")):
            if all(_is_older(file, keep_days) for file in (run, *run.rglob("*"))):
                shutil.rmtree(run)


def claim_daily_turn(store: Store) -> bool:
    """True once a day for each workspace."""
    marker = store.workspace.root / ".pruned"
    if marker.exists() and not _is_older(marker, 1):
        return False
    marker.touch()
    return True


def _is_older(path: Path, days: int) -> bool:
    return time.time() - path.lstat().st_mtime >= days * _DAY_S
