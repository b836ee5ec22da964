"""``lsndp take-over``."""

import typer

from lsndp import formats
from lsndp.cli.options.instance import InstanceArgument


def take_over(instance: InstanceArgument) -> None:
    """Give a folder the history that the database has under its name, as after a move."""
    from lsndp.pipeline import folders
    from lsndp.pipeline.settings import InstanceSettings
    from lsndp.store import open_store

    formats.instance_name(instance)  # refuses a folder that is not there
    database = open_store(create=False).database
    typer.echo(f"{folders.take_over(database, InstanceSettings(source=instance))}.")
