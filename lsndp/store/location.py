"""Finds the database and the DVC store that the environment names."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from lsndp.store.database.connection import Database, advisory_lock
from lsndp.store.database.embedded import EmbeddedPostgres
from lsndp.store.errors import StoreError
from lsndp.store.versions.artifacts import Artifacts
from lsndp.store.workspace import Workspace

VERSIONS = "versions"
"""The subject of the advisory lock that adding a version and deleting one both take."""


@dataclass(frozen=True)
class Store:
    """A database, and the artifacts that its rows name."""

    database: Database
    artifacts: Artifacts
    workspace: Workspace

    @contextmanager
    def versioning(self, source: Path) -> Iterator[str]:
        """Version a file or a folder. Record its hash inside the block, where no pruning runs."""
        with self.database.transaction() as connection:
            advisory_lock(connection, VERSIONS, shared=True)
            yield self.artifacts.add(source)


def open_store(*, create: bool = True) -> Store:
    """Open the workspace and migrate the database. Without ``create``, make no new database."""
    store = _opened(create=create)
    store.database.migrate()
    return store


def read_store(*, any_schema: bool = False) -> Store:
    """Open the store and leave the database as it is, which a role that may only read can do.

    The schema of an earlier release is refused, unless the caller can read ``any_schema``.
    """
    store = _opened(create=False)
    store.database.require_schema(or_older=any_schema)
    return store


def _opened(*, create: bool) -> Store:
    workspace = Workspace.from_environment()
    if not (create or own_url() or workspace.postgres.exists()):
        raise StoreError(
            f"there is no database in {workspace.root}: use `lsndp run` first, "
            "or set LSNDP_WORKSPACE or LSNDP_DATABASE_URL"
        )
    workspace.prepare()
    remote = os.environ.get("LSNDP_DVC_REMOTE", "").strip() or None
    return Store(open_database(), Artifacts(workspace.artifacts, remote), workspace)


def open_database() -> Database:
    """Return the database at ``LSNDP_DATABASE_URL``, or else start the workspace's own."""
    if url := own_url():
        return Database(url)
    workspace = Workspace.from_environment()
    workspace.prepare()
    server = EmbeddedPostgres(workspace.postgres)
    # The password is passed as well because PGPASSWORD would win over the URL's password file.
    return Database(server.start(), server.password)


def stop_embedded() -> bool:
    """Stop the workspace's own server, and say whether it was running."""
    return EmbeddedPostgres(Workspace.from_environment().postgres).stop()


def own_url() -> str:
    """The user's own server, or nothing if the embedded one is used."""
    return os.environ.get("LSNDP_DATABASE_URL", "").strip()
