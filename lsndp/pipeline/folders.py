"""An instance's folder beside its stored history: whose it is, and what has changed in it."""

import hashlib
import shlex
from contextlib import suppress
from pathlib import Path

from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import InputError
from lsndp.store.database.connection import Database
from lsndp.store.database.instances import Home, home_of, record_home

_STEMS = ("ports", "fleet", "distances", "demand", "partners", "instance")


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


def changed_files(then: dict[str, str], now: dict[str, str]) -> list[str]:
    """The names that differ between two results of `file_hashes`."""
    return sorted({name for name, _ in then.items() ^ now.items()})


def claim(database: Database, settings: InstanceSettings) -> None:
    """Tie an instance's name to its folder, before anything is stored under that name."""
    name, folder = settings.name, settings.folder
    if folder is None or folder.is_dir():
        record_home(database, name, Home(folder), lambda old: _refuse_another(name, old, folder))


def take_over(database: Database, settings: InstanceSettings) -> str:
    """Give an instance the history that is stored under its name, and say whose that was."""
    name, folder = settings.name, settings.folder
    if (old := home_of(database, name)) is None:
        raise InputError(f"the database ties the name {name} to no folder, so it is free to use")
    record_home(database, name, Home(folder), lambda _: None)
    was, now = _described(name, old.folder), _described(name, folder)
    return f"The history of {name} belongs to {now}" + f", and no longer to {was}" * (was != now)


def require_own_history(database: Database, name: str, folder: Path | None) -> None:
    """Refuse a folder whose name stands in the database for another."""
    if old := home_of(database, name):
        _refuse_another(name, old, folder)


def _refuse_another(name: str, old: Home, folder: Path | None) -> None:
    if old.folder == folder:
        return
    with suppress(OSError):
        if old.folder and folder and folder.samefile(old.folder):
            return
    gone = ", which is gone" * bool(old.folder and not file_hashes(old.folder))
    remedy = "rename this folder, or set" if folder else "set"
    raise InputError(
        f"the database knows {name} as {_described(name, old.folder)}{gone}, not as "
        f"{_described(name, folder)}. To go on with that history, run `lsndp take-over "
        f"{shlex.quote(str(folder or name))}`. To keep them apart, {remedy} LSNDP_WORKSPACE or "
        "LSNDP_DATABASE_URL to another database"
    )


def _described(name: str, folder: Path | None) -> str:
    return f"the folder {folder}" if folder else f"the built-in instance {name}"
