"""The files that a command may write. It checks them first, rather than after the work."""

import tempfile
from collections.abc import Collection
from pathlib import Path

from lsndp import formats
from lsndp.cli.options.instance import DataOptions
from lsndp.formats.instances.sources import instance_part
from lsndp.formats.networks.sheet_columns import SHEET
from lsndp.formats.tables.sheets import require_no_other_sheets
from lsndp.formats.text import require_ordinary
from lsndp.problem import InputError, Instance, Rules


def require_output(
    path: Path, source: DataOptions, *inputs: Path | None, sheets: Collection[str] | None = None
) -> None:
    """Refuse a file that cannot be written, or that is the instance's or one of ``inputs``.

    ``sheets`` are those of a workbook that takes long to make. The file's folder is created.
    """
    require_ordinary(path)
    part = instance_part(source.instance, path)
    if part and (path.exists() or part != "distances"):
        raise InputError(
            f"{path}: would take the place of the instance's {part}; name another file"
        )
    for given in filter(None, (source.demand, *inputs)):
        if path.exists() and given.exists() and path.samefile(given):
            raise InputError(f"{path}: is an input of this command; name another file to write")
    if sheets is not None and path.suffix.lower() == ".xlsx":
        require_no_other_sheets(path, sheets)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path.parent).close()
    except FileExistsError as error:
        raise InputError(f"{path}: cannot be written: {error.filename} is not a folder") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def require_network_output(path: Path, source: DataOptions, instance: Instance) -> None:
    """The same for a network that is made under the instance's rules. It may replace its start."""
    if instance_part(source.instance, path) == "distances":
        raise InputError(f"{path}: would be read as the instance's distances; name another file")
    require_output(path, source, sheets=[SHEET])
    if instance.rules is not Rules.SCHEDULED:
        require_no_timetable(path, instance)


def require_no_timetable(path: Path, instance: Instance) -> None:
    """Refuse to replace a network that has a timetable. Call it if what is written has none."""
    try:
        old = formats.read_network(path, instance)
    except InputError:  # there is no such file, or it is no network
        return
    if old.has_timetable:
        raise InputError(
            f"{path}: has a timetable, which would be lost: name another file. Only a network "
            "under the scheduled rules keeps one"
        )
