"""Reading and writing the files of a model's folder, which needs no torch."""

import hashlib
import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, TypeVar

import pydantic

from lsndp.formats.atomic import replace_file
from lsndp.problem import InputError

MANIFEST = "model.json"
"""Describes the policy that builds networks."""
EDIT_MANIFEST = "edits.json"
"""Describes the edit policy."""

Sha256 = Annotated[str, pydantic.Field(pattern="^[0-9a-f]{64}$")]


class Record(pydantic.BaseModel):
    """A part of a manifest."""

    model_config = pydantic.ConfigDict(frozen=True, extra="forbid")


_Manifest = TypeVar("_Manifest", bound=Record)


def prepare_folder(folder: Path) -> None:
    """Create the folder of a checkpoint, so that a bad one fails before any training."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def write_pair(path: Path, manifest: Record, prefix: str, sha256: str, tensors: bytes) -> None:
    """Write a manifest and its tensors, and delete the tensors of the one that it replaces.

    The tensors go under a name made from their hash, and the manifest is renamed into place after
    them, so a kill at any moment leaves the old pair or the new one.
    """
    own = tensors_path(path, prefix, sha256)
    write_file(own, tensors)
    write_file(path, manifest.model_dump_json(indent=2).encode() + b"\n")
    with writing(path.parent):
        for stale in set(path.parent.glob(f"{prefix}-{'[0-9a-f]' * 16}.safetensors")) - {own}:
            stale.unlink()


def tensors_path(manifest: Path, prefix: str, sha256: str) -> Path:
    return manifest.with_name(f"{prefix}-{sha256[:16]}.safetensors")


def read_tensors(manifest: Path, prefix: str, sha256: str) -> bytes:
    """The content of the file that a manifest names, checked against its hash."""
    content = _read(path := tensors_path(manifest, prefix, sha256))
    if hashlib.sha256(content).hexdigest() != sha256:
        raise InputError(f"{path} is damaged: its SHA-256 is not the one in {manifest.name}")
    return content


def read_record(path: Path, kind: type[_Manifest], known_format: int) -> _Manifest:
    """Read a manifest. One that is missing, damaged or newer raises `InputError`."""
    content = _read(path)
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged: it is not JSON ({error})") from error
    version = document.get("format") if isinstance(document, dict) else None
    if isinstance(version, int) and version > known_format:
        raise InputError(
            f"{path} has checkpoint format {version}, but this lsndp reads formats up to "
            f"{known_format}; upgrade lsndp"
        )
    if version not in range(1, known_format + 1):
        raise InputError(f"{path} is damaged: its format is {version!r}, not {known_format}")
    try:
        return kind.model_validate(document)
    except pydantic.ValidationError as error:
        causes = (f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors())
        raise InputError(f"{path} is damaged: {'; '.join(causes)}") from error


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the model file {path}: {error.strerror}") from error


def write_file(path: Path, content: bytes) -> None:
    """Write one of a model's files whole."""
    with writing(path.parent):
        replace_file(path, content)


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    """Turn a failure to write into an error that names the folder."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write a model into {folder}: {error.strerror}") from error
