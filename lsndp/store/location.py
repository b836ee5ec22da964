"""Finds the database and the DVC store that the environment names."""

import os
from dataclasses import dataclass

from lsndp.store.artifacts import Artifacts
from lsndp.store.database import Database
from lsndp.store.embedded import EmbeddedPostgres
from lsndp.store.errors import StoreError
from lsndp.store.workspace import Workspace


@dataclass(frozen=True)
class Store:
    """A database with an up-to-date schema, and the artifacts that its rows name."""

    database: Database
    artifacts: Artifacts


def open_store(*, create: bool = True) -> Store:
    """Open the workspace and migrate the database. Without ``create``, make no new database."""
    workspace = Workspace.from_environment()
    if not (create or _own_url() or workspace.postgres.exists()):
        raise StoreError(
            f"there is no database in {workspace.root}: use `lsndp run` first, "
            "or set LSNDP_WORKSPACE or LSNDP_DATABASE_URL"
        )
    workspace.prepare()
    database = open_database()
    database.migrate()
    return Store(database, Artifacts(workspace.artifacts))


def open_database() -> Database:
    """Return the database at ``LSNDP_DATABASE_URL``, or else start the workspace's own."""
    if url := _own_url():
        return Database(url)
    workspace = Workspace.from_environment()
    workspace.prepare()
    server = EmbeddedPostgres(workspace.postgres)
    # The password is passed as well because PGPASSWORD would win over the URL's password file.
    return Database(server.start(), server.password)


def stop_embedded() -> bool:
    """Stop the workspace's own server, and say whether it was running."""
    return EmbeddedPostgres(Workspace.from_environment().postgres).stop()


def _own_url() -> str:
    return os.environ.get("LSNDP_DATABASE_URL", "").strip()
