"""An instance's folder beside its stored history: whose it is, and what has changed in it."""

import hashlib
import logging
from pathlib import Path

from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import InputError
from lsndp.store.database.connection import Database
from lsndp.store.database.instances import Home, home_of, record_home

_log = logging.getLogger(__name__)

_STEMS = ("ports", "fleet", "distances", "demand", "instance")


def md5_of(file: Path) -> str:
    """The hash under which DVC would keep a file."""
    with file.open("rb") as opened:
        return hashlib.file_digest(opened, lambda: hashlib.md5(usedforsecurity=False)).hexdigest()


def file_hashes(folder: Path | None) -> dict[str, str]:
    """The hash of each table in a folder and of its ``instance.toml``, by the file's name."""
    try:
        files = sorted(folder.iterdir()) if folder else []
        return {f.name: md5_of(f) for f in files if f.stem.lower() in _STEMS and f.is_file()}
    except OSError:  # whoever reads the instance says why it cannot be read
        return {}


def claim(database: Database, settings: InstanceSettings) -> None:
    """Tie an instance's name to its folder, before anything is stored under that name.

    If the folder that had the name is gone, it is taken to have moved, and its history follows.
    """
    name, folder = settings.name, settings.folder

    def check(old: Home) -> None:
        _refuse_another(name, old, folder)
        if old.folder and not file_hashes(old.folder):
            message = "%s is gone, so %s goes on with the history of %s"
            _log.warning(message, old.folder, _described(name, folder), name)

    if folder is None or folder.is_dir():
        record_home(database, name, Home(folder), check)


def require_own_history(database: Database, name: str, folder: Path | None) -> None:
    """Refuse a folder whose name stands in the database for another that still exists."""
    if old := home_of(database, name):
        _refuse_another(name, old, folder)


def _refuse_another(name: str, old: Home, folder: Path | None) -> None:
    if old.folder == folder or (old.folder and not file_hashes(old.folder)):
        return
    if old.folder and folder and folder.is_dir() and folder.samefile(old.folder):
        return
    remedy = "rename this folder, or set" if folder else "set"
    raise InputError(
        f"the database knows {name} as {_described(name, old.folder)}, not as "
        f"{_described(name, folder)}. To keep them apart, {remedy} LSNDP_WORKSPACE or "
        "LSNDP_DATABASE_URL to another database"
        + (f". To go on with that history, move or rename {old.folder}" if old.folder else "")
    )


def _described(name: str, folder: Path | None) -> str:
    return f"the folder {folder}" if folder else f"the built-in instance {name}"
