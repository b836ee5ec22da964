"""``lsndp versions``."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from lsndp.store.database.connection import Database
    from lsndp.store.versions.artifacts import Artifacts

versions = typer.Typer(
    help="Copy every feed, instance and model that the database names.", no_args_is_help=True
)

_Remote = Annotated[str, typer.Argument(metavar="REMOTE", help="A folder, or an s3:// URL.")]


@versions.command()
def push(remote: _Remote) -> None:
    """Copy them to another DVC remote, such as a backup."""
    from lsndp.store import open_store
    from lsndp.store.versions.artifacts import Artifacts

    store = open_store(create=False)
    _copy(store.database, store.artifacts, Artifacts(store.artifacts.folder, remote))


@versions.command()
def pull(remote: _Remote) -> None:
    """Copy them from another DVC remote into the workspace, and to LSNDP_DVC_REMOTE if set."""
    from lsndp.store import open_store
    from lsndp.store.versions.artifacts import Artifacts

    store = open_store(create=False)
    _copy(store.database, Artifacts(store.artifacts.folder, remote), store.artifacts)


def _copy(database: "Database", source: "Artifacts", target: "Artifacts") -> None:
    from lsndp.store import MissingArtifactError
    from lsndp.store.retention import named_versions

    named, missing = named_versions(database), []
    for md5 in sorted(named):
        try:
            with source.restored(md5, "version") as copy:
                target.add(copy)
        except MissingArtifactError as error:
            missing.append(str(error))
    typer.echo(f"Copied {len(named) - len(missing):,} versions.")
    if missing:
        raise MissingArtifactError("\n  - ".join(["some versions were not copied:", *missing]))
