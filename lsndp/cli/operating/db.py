"""``lsndp db``."""

import typer

db = typer.Typer(help="Reach, upgrade or stop the database.", no_args_is_help=True)


@db.command()
def url() -> None:
    """Print the database's libpq URL, starting the embedded server if need be."""
    from lsndp.store import open_database

    typer.echo(open_database().url)


@db.command()
def migrate() -> None:
    """Create or upgrade the tables and views. Every command that uses them does this too."""
    from lsndp.store import open_store

    open_store()
    typer.echo("The database is up to date.", err=True)


@db.command()
def stop() -> None:
    """Stop the workspace's embedded server. Its data stays."""
    from lsndp.store import stop_embedded

    outcome = "has stopped" if stop_embedded() else "is not running"
    typer.echo(f"The embedded PostgreSQL {outcome}.", err=True)
