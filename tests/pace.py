"""What keeps the suite quick. ``pyproject.toml`` loads this as a plugin."""

import gc
import os
import shutil
from pathlib import Path

_MEMORY = Path("/dev/shm")
_ROOM_BYTES = 4 * 2**30
# These have the longest files. Started late, one would keep the other workers waiting at the end.
_FIRST = ("operations", "dags", "pipeline", "cli", "agent", "store", "release")


def pytest_configure():
    # DVC and PostgreSQL spend most of a test waiting for the disk to confirm their writes.
    if _has_room(_MEMORY):
        os.environ.setdefault("PYTEST_DEBUG_TEMPROOT", str(_MEMORY))
    # Torch and Great Expectations make many lasting objects, which take seconds to sweep.
    gc.set_threshold(50_000)


def pytest_collection_modifyitems(items):
    def turn(item):
        folder = item.nodeid.removeprefix("tests/").partition("/")[0]
        return _FIRST.index(folder) if folder in _FIRST else len(_FIRST)

    items.sort(key=turn)


def _has_room(folder):
    return (
        os.access(folder, os.W_OK)
        and not os.statvfs(folder).f_flag & os.ST_NOEXEC
        and shutil.disk_usage(folder).free > _ROOM_BYTES
    )
