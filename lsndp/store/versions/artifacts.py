"""Feeds, instances and models, versioned by DVC and named by their DVC hashes."""

import json
import logging
import re
import shutil
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from filelock import FileLock

from lsndp.store.errors import MissingArtifactError, StoreError
from lsndp.store.workspace import write_whole

_CONFIG = "[core]\n    no_scm = true\n    analytics = false\n    check_update = false\n"


class Artifacts:
    """A DVC project without git. It keeps one ``.dvc`` file for every version ever added.

    With a ``remote``, a folder or a URL, each version is pushed as it is added and fetched when it
    is needed, so the project is only a cache.
    """

    def __init__(self, folder: Path, remote: str | None = None) -> None:
        self.folder = folder
        is_folder = remote is not None and "://" not in remote
        self._remote_folder = Path(remote or "").expanduser().resolve() if is_folder else None
        self.remote = str(self._remote_folder) if is_folder else remote

    def add(self, source: Path) -> str:
        """Version a file or a folder, and return its hash. A folder's hash ends in ``.dir``."""
        with self._project() as project:
            staged = self._incoming / "artifact"
            (shutil.copytree if source.is_dir() else shutil.copyfile)(source, staged)
            (stage,) = project.add(str(staged))
            md5: str = stage.outs[0].hash_info.value
            _point_to(md5, self.folder / "versions")
            if self.remote:
                with self._reaching_remote():
                    project.push([stage.path])
        return md5

    @contextmanager
    def restored(self, md5: str, name: str) -> Iterator[Path]:
        """Yield a private copy of a version, under a given file name."""
        with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
            copy = Path(scratch, name)
            with self._project() as project:
                pointer = _point_to(md5, self._incoming)
                found = _check_out(project, pointer, copy)
                if not found and self.remote:
                    with self._reaching_remote():
                        project.fetch([str(pointer)])
                    found = _check_out(project, pointer, copy)
            if not found:
                self.require_remote()
                remote = f", nor does the remote {self._shown}" if self.remote else ""
                raise MissingArtifactError(
                    f"the DVC store in {self.folder} does not hold {name} {md5}{remote}"
                )
            yield copy

    def forget(self, versions: Collection[str], kept: Collection[str]) -> None:
        """Delete versions, here and in the remote, but no file that a ``kept`` version shares.

        ``dvc gc`` would also delete what other runs are adding, and anything else in the remote.
        """
        with self._project() as project:
            stores = [project.cache.local]
            with self._reaching_remote() if self.remote else nullcontext():
                stores += [project.cloud.get_remote_odb()] if self.remote else []
                _delete(_objects(versions, stores) - _objects(kept, stores), stores)
            for md5 in set(versions) - set(kept):
                (self.folder / "versions" / f"{md5}.dvc").unlink(missing_ok=True)

    def trim_cache(self, kept: Collection[str]) -> None:
        """Delete from this project what other machines have pruned. Without a remote, do nothing.

        The remote has every version, so one that is deleted while it is in use is fetched again.
        """
        if not self.remote:
            return
        with self._project() as project:
            cache = project.cache.local
            _delete(set(cache.all()) - _objects(kept, [cache]), [cache])
            for pointer in (self.folder / "versions").glob("*.dvc"):
                if pointer.stem not in kept:
                    pointer.unlink()

    def require_remote(self) -> None:
        """Fail if there is a remote and it cannot be reached."""
        if self.remote:
            with self._project() as project, self._reaching_remote():
                store = project.cloud.get_remote_odb()
                # S3 answers alike for a missing object and for a missing bucket.
                if self.remote.startswith("s3://"):
                    store.fs.info(store.path.partition("/")[0])
                store.exists("0" * 32)

    @property
    def _shown(self) -> str:
        return re.sub(r"://[^/]*@", "://", self.remote or "")

    @contextmanager
    def _reaching_remote(self) -> Iterator[None]:
        # DVC would create it, on the local disk if a share is not mounted.
        if self._remote_folder and not self._remote_folder.is_dir():
            raise StoreError(f"the DVC remote {self._shown} is not a folder; create or mount it")
        try:
            yield
        except Exception as error:  # each kind of remote has its own errors
            raise StoreError(f"the DVC remote {self._shown} failed: {error}") from error

    @property
    def _incoming(self) -> Path:
        return self.folder / "incoming"

    @contextmanager
    def _project(self) -> Iterator[Any]:
        """A new, empty project in `_incoming`, which shares the cache.

        In the lasting project, DVC would read every ``.dvc`` file at each addition, meet the locks
        left by a kill, and trust its index of a remote that other machines change.
        """
        from dvc.exceptions import DvcException
        from dvc.repo import Repo

        # DVC logs to standard output, and draws its own bars at any lower level.
        for name in ("dvc", "dvc_data", "dvc_objects"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        internals, passing = self.folder / ".dvc", self._incoming / ".dvc"
        internals.mkdir(parents=True, exist_ok=True)
        config: dict[str, Any] = {
            "core": {"site_cache_dir": str(passing / "site")},
            "cache": {"dir": str(internals.absolute() / "cache")},
        }
        if self.remote:
            config["core"]["remote"] = "shared"
            config["remote"] = {"shared": {"url": self.remote, "verify": True}}
        with FileLock(internals / "lsndp.lock"):
            if not (internals / "config").exists():
                write_whole(internals / "config", _CONFIG)
            shutil.rmtree(self._incoming, ignore_errors=True)
            passing.mkdir(parents=True)
            write_whole(passing / "config", _CONFIG)
            try:
                with Repo(str(self._incoming), config=config) as project:
                    yield project
            except DvcException as error:
                raise StoreError(f"DVC failed in {self.folder}: {error}") from error
            finally:
                shutil.rmtree(self._incoming, ignore_errors=True)


def _check_out(project: Any, pointer: Path, copy: Path) -> bool:
    from dvc.exceptions import CheckoutError

    try:
        project.checkout([str(pointer)], force=True)
    except CheckoutError:
        return False
    shutil.move(pointer.with_suffix(""), copy)
    return True


def _objects(versions: Collection[str], stores: list[Any]) -> set[str]:
    """The hashes of some versions, and of the files in those that are folders."""
    found = set(versions)
    for md5 in versions:
        if md5.endswith(".dir") and (store := next((s for s in stores if s.exists(md5)), None)):
            listing = json.loads(store.fs.cat_file(store.oid_to_path(md5)))
            found |= {file["md5"] for file in listing}
    return found


def _delete(objects: Collection[str], stores: list[Any]) -> None:
    """A folder's listing goes before its files, so that DVC never takes them to be there."""
    for md5 in sorted(objects, key=lambda md5: not md5.endswith(".dir")):
        for store in stores:
            if store.exists(md5):
                store.delete(md5)


def _point_to(md5: str, folder: Path) -> Path:
    pointer = folder / f"{md5}.dvc"
    folder.mkdir(exist_ok=True)
    quoted = json.dumps(md5)  # a hash made of digits would be read as a number
    write_whole(pointer, f"outs:\n- md5: {quoted}\n  hash: md5\n  path: {quoted}\n")
    return pointer
