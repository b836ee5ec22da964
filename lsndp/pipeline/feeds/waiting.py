"""Telling a feed that is ready from a file that is still being written."""

import fcntl
import signal
import sys
import time
from pathlib import Path

_UNFINISHED = (".part", ".partial", ".tmp", ".filepart", ".crdownload")


def oldest_first(folder: Path) -> list[Path]:
    """The files in a folder, but for links and those with a name for unfinished work."""
    dated = []
    for file in folder.iterdir():
        passing = file.name.startswith((".", "~$")) or file.name.lower().endswith(_UNFINISHED)
        if not passing and file.is_file() and not file.is_symlink():
            dated.append((file.stat().st_mtime_ns, file))
    return [file for _, file in sorted(dated)]


def is_complete(file: Path, settle_s: float) -> bool:
    """Whether a file has been left alone for so long, and no writer is known to have it open."""
    # Unlike the time of modification, the time of change cannot be set back by a copy.
    return time.time() - file.stat().st_ctime >= settle_s and not _is_open_for_writing(file)


def _is_open_for_writing(file: Path) -> bool:
    """Linux refuses a read lease on such a file. Where no lease can be had, it is not known."""
    if sys.platform != "linux":
        return False
    with file.open("rb") as opened:
        try:
            # The usual signal, sent if a writer comes while the lease is held, ends the process.
            fcntl.fcntl(opened, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(opened, fcntl.F_SETLEASE, fcntl.F_RDLCK)
        except OSError as error:
            return isinstance(error, BlockingIOError)
    return False
