"""``lsndp feeds``."""

import uuid
from typing import Annotated

import typer

feeds = typer.Typer(help="Take feeds from the inbox, or out of quarantine.", no_args_is_help=True)


@feeds.command()
def take() -> None:
    """Pass over the inbox once, as the feed_intake DAG does. It checks the settings file too."""
    from lsndp.pipeline.feeds.inbox import sweep
    from lsndp.pipeline.settings import read_settings
    from lsndp.store import open_store
    from lsndp.store.database.arrivals import newest_feed

    settings = read_settings()
    store = open_store()
    sweep(store, settings, f"command/{uuid.uuid4()}")
    for instance in settings.instances:
        feed = newest_feed(store.database, instance.name)
        typer.echo(f"The newest feed of {instance.name} is {feed or 'yet to arrive'}.")


@feeds.command()
def accept(
    arrival_id: Annotated[
        int, typer.Argument(min=1, max=2**63 - 1, help="As in the view feed_history.")
    ],
) -> None:
    """Accept a feed that was flagged for a sudden change in its lanes, volume or rates."""
    from lsndp.pipeline.feeds import intake
    from lsndp.store import open_store
    from lsndp.store.database.arrivals import newest_feed

    store = open_store(create=False)
    arrival = intake.accept(store, arrival_id)
    newest = newest_feed(store.database, arrival.instance)
    standing = "is" if newest and newest.md5 == arrival.md5 else "came before"
    verdict = f"{arrival.status}, and {standing} the newest feed of {arrival.instance}"
    typer.echo(f"{arrival.file_name} is {'accepted for trials' if arrival.trial else verdict}.")
