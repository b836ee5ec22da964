"""Checking a backup of the versions, which may outlive the workspace and the database."""

import tempfile
from pathlib import Path

import sqlalchemy as sa

from lsndp.store.database.tables import SCHEMA
from lsndp.store.errors import StoreError
from lsndp.store.location import open_database, own_url, read_store
from lsndp.store.retention import named_versions
from lsndp.store.versions.artifacts import Artifacts
from lsndp.store.workspace import Workspace


def check_backup(remote: str) -> tuple[set[str], list[str]]:
    """Return the versions that a backup holds or that any database names, and their faults."""
    named = named_versions(read_store(any_schema=True).database) if _has_database() else set()
    with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
        backup = Artifacts(Path(scratch), remote)
        if not (versions := named | backup.held_in_remote()):
            raise StoreError("that backup holds no version; name the folder that was pushed to")
        return versions, backup.faults(versions)


def _has_database() -> bool:
    if not (own_url() or Workspace.from_environment().postgres.exists()):
        return False
    with open_database().transaction() as connection:
        return sa.inspect(connection).has_schema(SCHEMA)
