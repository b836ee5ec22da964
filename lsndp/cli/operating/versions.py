"""``lsndp versions``."""

from typing import TYPE_CHECKING, Annotated

import typer

from lsndp.problem.markup import counted

if TYPE_CHECKING:
    from lsndp.store.versions.artifacts import Artifacts

versions = typer.Typer(
    help="Copy or check every feed, instance and model that the database names.",
    no_args_is_help=True,
)

_Remote = Annotated[str, typer.Argument(metavar="REMOTE", help="A folder, or an s3:// URL.")]


@versions.command()
def push(remote: _Remote) -> None:
    """Copy the versions to a DVC remote, such as a backup. It fails unless all arrive whole."""
    artifacts, named = _own()
    _report_copy(len(named), artifacts.push(named, remote))


@versions.command()
def pull(remote: _Remote) -> None:
    """Copy the versions from a DVC remote into the workspace, and to LSNDP_DVC_REMOTE if set.

    It fails unless all arrive whole.
    """
    from lsndp.store import StoreError

    artifacts, named = _own()
    if not named:
        raise StoreError("the database names no version; restore it before the versions")
    _report_copy(len(named), artifacts.pull(named, remote))


@versions.command()
def verify(
    remote: Annotated[
        str | None,
        typer.Argument(metavar="[REMOTE]", help="A backup: a folder, or an s3:// URL."),
    ] = None,
) -> None:
    """Check the versions against their hashes, in the workspace and its remote, or in a backup.

    All else that a backup holds is checked too, so that needs no database. Nothing is changed.
    """
    from lsndp.store import StoreError
    from lsndp.store.backups import check_backup

    if remote is None:
        artifacts, checked = _own()
        faults = artifacts.faults(checked)
        remedy = "`lsndp versions pull BACKUP` mends them"
        if artifacts.remote:
            remedy += ", and `lsndp versions push $LSNDP_DVC_REMOTE` those with one whole copy"
    else:
        checked, faults = check_backup(remote)
        remedy = "`lsndp versions push` to it mends those that the database names"
    if faults:
        raise StoreError("\n  - ".join([f"some versions are not whole; {remedy}:", *faults]))
    typer.echo(f"Verified {counted(len(checked), 'version')}: none is missing or damaged.")


def _own() -> "tuple[Artifacts, set[str]]":
    """The schema is left as it is, so that a backup can come before an upgrade."""
    from lsndp.store import read_store
    from lsndp.store.retention import named_versions

    store = read_store(any_schema=True)
    return store.artifacts, named_versions(store.database)


def _report_copy(count: int, faults: list[str]) -> None:
    from lsndp.store import StoreError

    if faults:
        heading = f"{len(faults):,} of {counted(count, 'version')} could not be copied:"
        raise StoreError("\n  - ".join([heading, *faults]))
    typer.echo(f"Copied {counted(count, 'version')}.")
