"""Unfinished work, kept where a retry on any machine finds it."""

import hashlib
import logging
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lsndp.store.errors import StoreError
from lsndp.store.versions.artifacts import Artifacts

_log = logging.getLogger(__name__)

_FOLDER, _ARCHIVE = "unfinished", "work.zip"


@dataclass(frozen=True)
class UnfinishedWork:
    """A folder's latest copy, as one archive in the DVC remote, or with none in the DVC project.

    It is no version, and no row names it. An instance has one such archive, which each copy
    replaces whole, so the work of runs that were given up does not pile up.
    """

    artifacts: Artifacts
    instance: str
    run_id: int

    def save(self, folder: Path) -> None:
        """Replace the copy. A kill leaves the old one or the new."""
        with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
            packed = Path(scratch, _ARCHIVE)
            with zipfile.ZipFile(packed, "w", strict_timestamps=False) as archive:
                archive.comment = self._owner
                for path in sorted(folder.rglob("*")):
                    archive.write(path, path.relative_to(folder))
            with self._place() as (files, place):
                files.put_file(str(packed), files.join(place, _ARCHIVE))

    def restore(self, folder: Path) -> None:
        """Fill a new folder from the copy, if there is one and it is this run's."""
        with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
            packed = Path(scratch, _ARCHIVE)
            with self._place() as (files, place):
                if not files.exists(source := files.join(place, _ARCHIVE)):
                    return
                files.get_file(source, str(packed))
            try:
                with zipfile.ZipFile(packed) as archive:
                    if archive.comment == self._owner:
                        archive.extractall(folder)
            except Exception as error:  # damage shows as any of many errors
                shutil.rmtree(folder, ignore_errors=True)
                _log.warning("the unfinished work on %s is not used: %s", self.instance, error)

    def discard(self) -> None:
        """Delete the instance's copy, with whatever a kill left beside it."""
        with self._place() as (files, place), suppress(FileNotFoundError):
            files.remove(place, recursive=True)

    @property
    def _owner(self) -> bytes:
        return f"lsndp format 1, run {self.run_id}".encode()

    @contextmanager
    def _place(self) -> Iterator[tuple[Any, str]]:
        """One of DVC's file systems, and the instance's folder in it."""
        from dvc.fs import localfs

        artifacts, name = self.artifacts, hashlib.sha256(self.instance.encode()).hexdigest()[:16]
        if artifacts.remote:
            with artifacts._project() as project, artifacts._places(project)[-1].reaching():
                remote = project.cloud.get_remote()
                yield remote.fs, remote.fs.join(remote.path, _FOLDER, name)
            return
        try:
            yield localfs, str(artifacts.folder / _FOLDER / name)
        except OSError as error:
            raise StoreError(f"the DVC store in {artifacts.folder} failed: {error}") from error
