"""Feeds, instances and models, versioned by DVC and named by their DVC hashes."""

import json
import logging
import re
import shutil
import tempfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock

from lsndp.formats.atomic import replace_file
from lsndp.store.errors import DamagedArtifactError, MissingArtifactError, StoreError
from lsndp.store.versions.places import Place, hash_of, object_name, objects_of, whole_objects

_CONFIG = "[core]\n    no_scm = true\n    analytics = false\n    check_update = false\n"
_REMOTE, _OTHER = "shared", "other"


class Artifacts:
    """A DVC project without git. It keeps one ``.dvc`` file for every version ever added.

    With a ``remote``, a folder or a URL, each version is pushed as it is added and fetched when it
    is needed, so the project is only a cache. Whatever is used or copied is checked against its
    hash, and a damaged copy is replaced if a whole one is at hand.
    """

    def __init__(self, folder: Path, remote: str | None = None) -> None:
        self.folder = folder
        self.remote = None if remote is None else _absolute(remote)

    def add(self, source: Path) -> str:
        """Version a file or a folder, and return its hash. A folder's hash ends in ``.dir``."""
        with self._project() as project:
            staged = self._incoming / "artifact"
            (shutil.copytree if source.is_dir() else shutil.copyfile)(source, staged)
            (stage,) = project.add(str(staged), no_commit=True)
            (out,) = stage.outs
            md5: str = out.hash_info.value
            files = filter(Path.is_file, (staged, *staged.rglob("*")))
            objects = {hash_of(content): content for content in map(Path.read_bytes, files)}
            if staged.is_dir():
                objects[md5] = out.obj.as_bytes()
            self._keep(md5, objects, self._places(project))
        return md5

    @contextmanager
    def restored(self, md5: str, name: str) -> Iterator[Path]:
        """Yield a private copy of a version, under a given file name.

        It raises `MissingArtifactError` or `DamagedArtifactError` if no whole copy is at hand.
        """
        with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
            copy = Path(scratch, name)
            with self._project() as project:
                places = self._places(project)
                try:
                    self._keep(md5, whole_objects(md5, name, places), places[:1])
                except DamagedArtifactError as error:
                    remedy = "run `lsndp versions pull BACKUP`, or deliver the same files again"
                    raise DamagedArtifactError(f"{error}; {remedy}") from None
                pointer = _point_to(md5, self._incoming)
                project.checkout([str(pointer)], force=True)
                shutil.move(pointer.with_suffix(""), copy)
            yield copy

    def push(self, versions: Collection[str], other: str) -> list[str]:
        """Copy versions to another remote. Return why each that is not whole there is not."""
        return self._copy(versions, other, pull=False)

    def pull(self, versions: Collection[str], other: str) -> list[str]:
        """Copy versions from another remote. Return why each that did not come whole did not."""
        return self._copy(versions, other, pull=True)

    def faults(self, versions: Collection[str]) -> list[str]:
        """Say which versions are missing or damaged, and change nothing.

        A remote must hold them all. The project then need hold none, but none may be damaged.
        """
        found = []
        self.require_remote()
        for version in sorted(versions):
            with self._project() as project:
                places = self._places(project)
                for md5 in sorted(objects_of([version], places)):
                    what = object_name(md5, version, "version")
                    for place in places:
                        if fault := place.fault(md5, what, needed=place is places[-1]):
                            found.append(fault)
        return found

    def held_in_remote(self) -> set[str]:
        """The hashes of the folders in the remote, and of the files that are in none of them."""
        with self._project() as project:
            remote = self._places(project)[-1]
            held = remote.objects()
            folders = {md5 for md5 in held if md5.endswith(".dir")}
            return folders | (held - objects_of(folders, [remote]))

    def forget(self, versions: Collection[str], kept: Collection[str]) -> None:
        """Delete versions, here and in the remote, but no file that a ``kept`` version shares.

        ``dvc gc`` would also delete what other runs are adding, and anything else in the remote.
        """
        with self._project() as project:
            places = self._places(project)
            unused = objects_of(versions, places) - objects_of(kept, places)
            for place in places:
                place.delete(unused)
            for md5 in set(versions) - set(kept):
                (self.folder / "versions" / f"{md5}.dvc").unlink(missing_ok=True)

    def trim_cache(self, kept: Collection[str]) -> None:
        """Delete from this project what other machines have pruned. Without a remote, do nothing.

        The remote has every version, so one that is deleted while it is in use is fetched again.
        """
        if not self.remote:
            return
        with self._project() as project:
            cache = self._places(project)[0]
            cache.delete(cache.objects() - objects_of(kept, [cache]))
            for pointer in (self.folder / "versions").glob("*.dvc"):
                if pointer.stem not in kept:
                    pointer.unlink()

    def require_remote(self) -> None:
        """Fail if there is a remote and it cannot be reached."""
        if self.remote:
            with self._project() as project:
                self._places(project)[-1].require()

    def _copy(self, versions: Collection[str], other: str, *, pull: bool) -> list[str]:
        """Each version takes the project's lock anew, so that runs go on meanwhile."""
        faults, other = [], _absolute(other)
        with self._project(other) as project:
            _remote(project, _OTHER, other).require()
        for md5 in sorted(versions):
            with self._project(other) as project:
                own, backup = self._places(project), _remote(project, _OTHER, other)
                sources = [backup] if pull else own if other == self.remote else [*own, backup]
                try:
                    objects = whole_objects(md5, "version", sources)
                except (MissingArtifactError, DamagedArtifactError) as error:
                    faults.append(str(error))
                else:
                    self._keep(md5, objects, own if pull else [own[0], backup])
        return faults

    def _keep(self, version: str, objects: dict[str, bytes], places: Sequence[Place]) -> None:
        _point_to(version, self.folder / "versions")
        for place in places:
            for md5, content in objects.items():
                place.keep(md5, content)

    def _places(self, project: Any) -> list[Place]:
        """The cache, and then any remote."""
        cache = Place(f"the DVC store in {self.folder}", lambda: project.cache.local)
        return [cache, _remote(project, _REMOTE, self.remote)] if self.remote else [cache]

    @property
    def _incoming(self) -> Path:
        return self.folder / "incoming"

    @contextmanager
    def _project(self, other: str | None = None) -> Iterator[Any]:
        """A new, empty project in `_incoming`, which shares the cache.

        In the lasting project, DVC would read every ``.dvc`` file at each addition, and meet the
        locks left by a kill.
        """
        from dvc.exceptions import DvcException
        from dvc.repo import Repo

        # DVC logs to standard output, and draws its own bars at any lower level.
        for name in ("dvc", "dvc_data", "dvc_objects"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        internals, passing = self.folder / ".dvc", self._incoming / ".dvc"
        internals.mkdir(parents=True, exist_ok=True)
        remotes = {_REMOTE: self.remote, _OTHER: other}
        config: dict[str, Any] = {
            "core": {"site_cache_dir": str(passing / "site")},
            "cache": {"dir": str(internals.absolute() / "cache")},
            "remote": {name: {"url": url} for name, url in remotes.items() if url},
        }
        if self.remote:
            config["core"]["remote"] = _REMOTE
        with FileLock(internals / "lsndp.lock"):
            if not (internals / "config").exists():
                replace_file(internals / "config", _CONFIG.encode())
            shutil.rmtree(self._incoming, ignore_errors=True)
            passing.mkdir(parents=True)
            replace_file(passing / "config", _CONFIG.encode())
            try:
                with Repo(str(self._incoming), config=config) as project:
                    yield project
            except DvcException as error:
                raise StoreError(f"DVC failed in {self.folder}: {error}") from error
            finally:
                shutil.rmtree(self._incoming, ignore_errors=True)


def _absolute(remote: str) -> str:
    return remote if "://" in remote else str(Path(remote).expanduser().resolve())


def _remote(project: Any, name: str, url: str) -> Place:
    shown = "the DVC remote " + re.sub(r"://[^/]*@", "://", url)
    return Place(shown, lambda: project.cloud.get_remote_odb(name), url)


def _point_to(md5: str, folder: Path) -> Path:
    pointer = folder / f"{md5}.dvc"
    folder.mkdir(exist_ok=True)
    quoted = json.dumps(md5)  # a hash made of digits would be read as a number
    replace_file(pointer, f"outs:\n- md5: {quoted}\n  hash: md5\n  path: {quoted}\n".encode())
    return pointer
