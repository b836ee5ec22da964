"""``lsndp db``."""

from pathlib import Path
from typing import Annotated

import typer

db = typer.Typer(help="Reach, upgrade, back up or stop the database.", no_args_is_help=True)


@db.command()
def url() -> None:
    """Print the database's libpq URL, starting the embedded server if need be.

    The URL never holds a password. It names a file that does, which only you can read.
    """
    from lsndp.store import open_database
    from lsndp.store.database.clients import url_without_password
    from lsndp.store.workspace import Workspace

    passfile = Workspace.from_environment().root / "pgpass"
    typer.echo(url_without_password(open_database().url, passfile))


@db.command()
def migrate() -> None:
    """Create or upgrade the tables and views. Every command that writes does this too."""
    from lsndp.store import open_store

    open_store()
    typer.echo("The database is up to date.", err=True)


@db.command()
def dump(file: Annotated[Path, typer.Argument(dir_okay=False, help="The file to write.")]) -> None:
    """Back up the database as it is, with a pg_dump that suits its server."""
    from lsndp.store import read_store
    from lsndp.store.database import clients

    clients.dump(read_store(any_schema=True).database, file)
    typer.echo(f"The database is dumped in {file}.", err=True)


@db.command()
def restore(file: Annotated[Path, typer.Argument(help="What `lsndp db dump` wrote.")]) -> None:
    """Restore a dump into a new workspace or an empty database."""
    from lsndp.store import open_database
    from lsndp.store.database import clients

    clients.restore(open_database(), file)
    typer.echo(f"The database is restored from {file}.", err=True)


@db.command()
def stop() -> None:
    """Stop the workspace's embedded server. Its data stays."""
    from lsndp.store import stop_embedded

    outcome = "has stopped" if stop_embedded() else "is not running"
    typer.echo(f"The embedded PostgreSQL {outcome}.", err=True)
