"""The places in which DVC keeps objects: the workspace's cache, a remote or a backup.

An *object* is a file, or a folder's listing, stored under the MD5 of its bytes. DVC trusts one that
is read-only, and the files of a listing that is there. So each is read and checked here.
"""

import hashlib
import io
import json
import logging
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from lsndp.store.errors import DamagedArtifactError, MissingArtifactError, StoreError

_log = logging.getLogger(__name__)

_LISTING = ".dir"


def hash_of(content: bytes) -> str:
    """The hash under which DVC keeps a file with these bytes."""
    return hashlib.md5(content, usedforsecurity=False).hexdigest()


def object_name(md5: str, version: str, name: str) -> str:
    """What messages call an object of a version that is itself called ``name``."""
    return f"{name} {version}" if md5 == version else f"the file {md5} of {name} {version}"


class Place:
    """One of DVC's object stores, which is opened when it is first needed."""

    def __init__(self, name: str, opener: Callable[[], Any], url: str | None = None) -> None:
        self.name, self._opener, self._url = name, opener, url

    @cached_property
    def _store(self) -> Any:
        return self._opener()

    @contextmanager
    def reaching(self) -> Iterator[Any]:
        """Yield the object store. Whatever it raises becomes a `StoreError`."""
        # DVC would create it, on the local disk if a share is not mounted.
        if self._url and "://" not in self._url and not Path(self._url).is_dir():
            raise StoreError(f"{self.name} is not a folder; create or mount it")
        try:
            yield self._store
        except Exception as error:  # each kind of remote has its own errors
            raise StoreError(f"{self.name} failed: {error}") from error

    def require(self) -> None:
        """Fail if it cannot be reached."""
        with self.reaching() as store:
            # S3 answers alike for a missing object and for a missing bucket.
            if self._url and self._url.startswith("s3://"):
                store.fs.info(store.path.partition("/")[0])
            store.exists("0" * 32)

    def objects(self) -> set[str]:
        """The hashes of all that it holds, whole or not."""
        with self.reaching() as store:
            return {md5 for md5 in store.all() if re.fullmatch(r"[0-9a-f]{32}(\.dir)?", md5)}

    def read(self, md5: str) -> bytes | None:
        """An object's bytes, unchecked, or None if it is not here."""
        with self.reaching() as store:
            try:
                content: bytes = store.fs.cat_file(store.oid_to_path(md5))
            except FileNotFoundError:
                return None
            return content

    def fault(self, md5: str, what: str, *, needed: bool) -> str | None:
        """Say so if an object is damaged here, or is ``needed`` and is not here."""
        if (content := self.read(md5)) is None:
            return f"{self.name} does not hold {what}" if needed else None
        return None if _matches(md5, content) else f"{what} is damaged in {self.path_of(md5)}"

    def keep(self, md5: str, content: bytes) -> None:
        """See that it holds an object whole, in place of any damaged copy."""
        if (held := self.read(md5)) == content:
            return
        with self.reaching() as store:
            store.add_bytes(md5, io.BytesIO(content))
            store.protect(store.oid_to_path(md5))
        if self.read(md5) != content:
            raise StoreError(f"{self.path_of(md5)} was written, but does not read back whole")
        if held is not None:
            _log.warning("%s was damaged, and is replaced by a whole copy", self.path_of(md5))

    def delete(self, objects: Iterable[str]) -> None:
        """A folder's listing goes before its files, so that DVC never takes them to be there."""
        with self.reaching() as store:
            for md5 in sorted(objects, key=lambda md5: not md5.endswith(_LISTING)):
                if store.exists(md5):
                    store.delete(md5)

    def path_of(self, md5: str) -> str:
        """Where a user finds an object."""
        scheme, is_url, _ = (self._url or "").partition("://")
        return (f"{scheme}://" if is_url else "") + str(self._store.oid_to_path(md5))


def whole_objects(version: str, name: str, places: Sequence[Place]) -> dict[str, bytes]:
    """A version's objects, each from the first place that has it whole. A listing comes last.

    Raises
    ------
    DamagedArtifactError
        If an object is whole nowhere, and some place has a damaged copy of it.
    MissingArtifactError
        If no place has it at all.
    """

    def whole(md5: str) -> bytes:
        return _whole(md5, object_name(md5, version, name), places)

    own = whole(version)
    return {md5: whole(md5) for md5 in _files(version, own)} | {version: own}


def objects_of(versions: Iterable[str], places: Sequence[Place]) -> set[str]:
    """The hashes of some versions, and of the files in each whole listing among them."""
    found = set(versions)
    for md5 in [md5 for md5 in found if md5.endswith(_LISTING)]:
        copies = (place.read(md5) for place in places)
        if listing := next((each for each in copies if each and _matches(md5, each)), None):
            found.update(_files(md5, listing))
    return found


def _whole(md5: str, what: str, places: Sequence[Place]) -> bytes:
    damaged = []
    for place in places:
        if (content := place.read(md5)) is not None:
            if _matches(md5, content):
                return content
            damaged.append(place.path_of(md5))
    for place in places:
        place.require()
    if damaged:
        raise DamagedArtifactError(f"{what} is damaged in {' and in '.join(damaged)}")
    others = "".join(f", nor does {place.name}" for place in places[1:])
    raise MissingArtifactError(f"{places[0].name} does not hold {what}{others}")


def _matches(md5: str, content: bytes) -> bool:
    return hash_of(content) == md5.removesuffix(_LISTING)


def _files(md5: str, content: bytes) -> list[str]:
    return [file["md5"] for file in json.loads(content)] if md5.endswith(_LISTING) else []
