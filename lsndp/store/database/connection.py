"""Connections to PostgreSQL, and the migrations that bring its schema up to date."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import cached_property
from pathlib import Path

import psycopg2
import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from psycopg2.extensions import parse_dsn

from lsndp.store.database.tables import SCHEMA, Tables
from lsndp.store.errors import StoreError

_MIGRATIONS = Path(__file__).with_name("migrations")
_DEFAULTS = {
    "application_name": "lsndp",
    "connect_timeout": "10",
    # A server that falls silent is given up after a minute, not after the system's two hours.
    "keepalives_idle": "30",
    "keepalives_interval": "10",
    "keepalives_count": "3",
    "tcp_user_timeout": "60000",
}


class Database:
    """A database at a libpq URL. A driver in the scheme, as SQLAlchemy writes it, is dropped."""

    def __init__(self, url: str, password: str | None = None) -> None:
        self.url = re.sub(r"^(postgres(?:ql)?)\+\w+://", r"\1://", url)
        try:
            settings = _DEFAULTS | parse_dsn(self.url) | {"client_encoding": "UTF8"}
        except psycopg2.ProgrammingError:
            # libpq's message can quote the password.
            raise StoreError(
                "LSNDP_DATABASE_URL is not a PostgreSQL URL, such as postgresql://user@host/database"
            ) from None
        if password is not None:
            settings["password"] = password
        # With no pool, a connection never sits idle through training or outlives a restart.
        self._engine = sa.create_engine(
            "postgresql+psycopg2://",
            creator=lambda: psycopg2.connect(**settings),
            poolclass=sa.NullPool,
            isolation_level="READ COMMITTED",
        )

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        """Commit if the block ends well, and otherwise roll back."""
        try:
            with self._engine.begin() as connection:
                yield connection
        except sa.exc.DBAPIError as error:
            raise StoreError(f"PostgreSQL: {str(error.orig).strip()}") from error

    @cached_property
    def tables(self) -> Tables:
        """The tables. The schema must have been migrated."""
        with self.transaction() as connection:
            return Tables(connection)

    def now(self) -> datetime:
        """The server's time: the one clock that every machine shares."""
        with self.transaction() as connection:
            return connection.execute(sa.select(sa.func.now())).scalar_one()

    def migrate(self) -> None:
        """Upgrade the schema in one transaction. Refuse one made by a newer version."""
        config = _alembic_config()
        with self.transaction() as connection:
            advisory_lock(connection, "migrate")
            found, head = _revisions(connection, config)
            if found == head:
                return
            if found is None:
                connection.execute(sa.schema.CreateSchema(SCHEMA, if_not_exists=True))
            config.attributes["connection"] = connection
            command.upgrade(config, "head")

    def require_schema(self, *, or_older: bool = False) -> None:
        """Refuse a schema that is not this version's. It changes nothing, and takes no lock."""
        with self.transaction() as connection:
            found, head = _revisions(connection, _alembic_config())
            name = connection.scalar(sa.select(sa.func.current_database()))
        if found is None:
            raise StoreError(
                f"the database {name} holds nothing of lsndp's: use `lsndp run` or "
                "`lsndp db migrate` first, or set LSNDP_DATABASE_URL to another"
            )
        if found != head and not or_older:
            raise StoreError(
                f"the database {name} has schema version {found}, and this lsndp reads {head}. "
                "A command that only reads does not upgrade it, because an older lsndp could then "
                "no longer use it. Run `lsndp db migrate`, which keeps everything"
            )


def _alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    return config


def _revisions(connection: sa.Connection, config: Config) -> tuple[str | None, str]:
    """The database's revision, if it has one, and the newest. An unknown one is refused."""
    scripts = ScriptDirectory.from_config(config)
    head = str(scripts.get_current_head())
    context = MigrationContext.configure(connection, opts={"version_table_schema": SCHEMA})
    found = context.get_current_revision()
    if found is not None and found not in {script.revision for script in scripts.walk_revisions()}:
        name = connection.scalar(sa.select(sa.func.current_database()))
        cause = (
            f"from a newer lsndp; this one knows versions up to {head}, so upgrade it"
            if found > head
            else "which no release has used; start a new database"
        )
        raise StoreError(f"the database {name} has schema version {found}, {cause}")
    return found, head


def advisory_lock(connection: sa.Connection, subject: str, *, shared: bool = False) -> None:
    """Wait for PostgreSQL's advisory lock on ``subject``, and hold it until the transaction ends.

    Any number of transactions can hold a ``shared`` lock at once.
    """
    # A machine that vanishes would otherwise hold the lock until TCP gives up, hours later.
    connection.execute(sa.text("set local idle_in_transaction_session_timeout = '10min'"))
    lock = sa.func.pg_advisory_xact_lock_shared if shared else sa.func.pg_advisory_xact_lock
    connection.execute(sa.select(lock(sa.func.hashtextextended(f"{SCHEMA} {subject}", 0))))
