"""Feeds and models, versioned by DVC and named by their DVC hashes."""

import json
import logging
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock

from lsndp.store.errors import MissingArtifactError, StoreError
from lsndp.store.workspace import write_whole

_CONFIG = "[core]\n    no_scm = true\n    analytics = false\n    check_update = false\n"


class Artifacts:
    """A DVC project without git. It keeps one ``.dvc`` file for every version ever added."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def add(self, source: Path) -> str:
        """Version a file or a folder, and return its hash. A folder's hash ends in ``.dir``."""
        with self._project() as project:
            incoming = self._emptied_staging()
            staged = incoming / "artifact"
            (shutil.copytree if source.is_dir() else shutil.copyfile)(source, staged)
            (stage,) = project.add(str(staged))
            md5: str = stage.outs[0].hash_info.value
            _point_to(md5, self._folder / "versions")
            shutil.rmtree(incoming)
        return md5

    @contextmanager
    def restored(self, md5: str, name: str) -> Iterator[Path]:
        """Yield a private copy of a version, under a given file name."""
        from dvc.exceptions import CheckoutError

        with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
            copy = Path(scratch, name)
            with self._project() as project:
                # Not under versions/, where users check out copies of their own.
                pointer = _point_to(md5, self._emptied_staging())
                try:
                    project.checkout([str(pointer)], force=True)
                    shutil.move(pointer.with_suffix(""), copy)
                except CheckoutError:
                    raise MissingArtifactError(
                        f"the DVC store in {self._folder} does not hold {name} {md5}"
                    ) from None
                finally:
                    shutil.rmtree(pointer.parent)
            yield copy

    def _emptied_staging(self) -> Path:
        staging = self._folder / "incoming"
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir()
        return staging

    @contextmanager
    def _project(self) -> Iterator[Any]:
        from dvc.exceptions import DvcException
        from dvc.repo import Repo

        # DVC logs to standard output, and draws its own bars at any lower level.
        for name in ("dvc", "dvc_data", "dvc_objects"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        internals = self._folder / ".dvc"
        internals.mkdir(parents=True, exist_ok=True)
        # DVC's own lock gives up after three seconds.
        with FileLock(internals / "lsndp.lock"):
            if not (internals / "config").exists():
                write_whole(internals / "config", _CONFIG)
            config = {"core": {"site_cache_dir": str(internals / "tmp" / "site")}}
            try:
                with Repo(str(self._folder), config=config) as project:
                    yield project
            except DvcException as error:
                raise StoreError(f"DVC failed in {self._folder}: {error}") from error


def _point_to(md5: str, folder: Path) -> Path:
    pointer = folder / f"{md5}.dvc"
    folder.mkdir(exist_ok=True)
    quoted = json.dumps(md5)  # a hash made of digits would be read as a number
    write_whole(pointer, f"outs:\n- md5: {quoted}\n  hash: md5\n  path: {quoted}\n")
    return pointer
