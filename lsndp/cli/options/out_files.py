"""The files that a command may write. It checks them first, rather than after the work."""

import tempfile
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from lsndp import formats
from lsndp.cli.options.instance import DataOptions
from lsndp.formats.instances.sources import instance_part
from lsndp.formats.networks.sheet_writer import SHEET
from lsndp.formats.tables.sheets import require_no_other_sheets
from lsndp.formats.text import require_ordinary
from lsndp.pipeline.copies import called
from lsndp.problem import InputError, Instance, Rules


def require_output(
    path: Path,
    source: DataOptions,
    *inputs: Path | None,
    sheets: Collection[str] | None = (),
    has_timetable: bool = False,
) -> None:
    """Refuse a file that cannot be written, or whose replacement would lose what the user needs.

    ``sheets`` are those that will be written to a workbook, or None if its writer is to check them.
    ``has_timetable`` says that a network with a timetable will be. The file's folder is created.
    """
    require_ordinary(path)
    part = instance_part(source.instance, path)
    if part and (path.exists() or part != "distances"):
        raise InputError(
            f"{path}: would take the place of the instance's {part}; name another file"
        )
    if path.exists():
        given = [each for each in (source.demand, *inputs) if each and each.exists()]
        if path.suffix.lower() == ".toml" or any(map(path.samefile, given)):
            raise InputError(f"{path}: is an input; name another file to write")
        if sheets is not None and path.suffix.lower() == ".xlsx":
            require_no_other_sheets(path, sheets)
        if not has_timetable and _holds_timetable(path, source):
            raise InputError(
                f"{path}: has a timetable, which would be lost: name another file. Only a network "
                "under the scheduled rules keeps one"
            )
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
    require_output(path, source, sheets=[SHEET], has_timetable=instance.rules is Rules.SCHEDULED)


def _holds_timetable(path: Path, source: DataOptions) -> bool:
    """Only a sheet may need the instance, for its ports' names and stays."""
    instance = None
    with called(path, str(path), quiet=True):
        if path.suffix.lower() in (".csv", ".xlsx"):
            with suppress(InputError):
                instance = formats.read_instance(
                    source.instance, decimal=source.decimal, mapping=source.mapping
                )
        with suppress(InputError):
            return formats.read_network(path, instance).has_timetable
    return False
