"""Reading a file's bytes or text, and writing a file whole."""

import unicodedata
from pathlib import Path

import chardet

from lsndp.formats import limits
from lsndp.formats.atomic import replace_file
from lsndp.problem import InputError

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    """Read a file, but no further than the limit on its size."""
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    limits.require_at_most(path, len(data), most, "bytes")
    return data


def decode(path: Path, data: bytes) -> str:
    """Decode Unicode or Windows text, compose its accents, and end its lines with line feeds."""
    found = chardet.detect(data, max_bytes=len(data) + 1, include_encodings=_ENCODINGS)["encoding"]
    try:
        text = data.decode(found or "")
    except (LookupError, UnicodeError):
        raise InputError(f"{path}: is not a text file, or is damaged: save it as UTF-8") from None
    if not text.strip():
        raise InputError(f"{path}: is empty")
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")


def require_ordinary(path: Path) -> None:
    """Refuse to replace a folder, a device or a pipe."""
    if path.exists() and not path.is_file():
        kind = "a folder" if path.is_dir() else "not an ordinary file"
        raise InputError(f"{path}: cannot be written: it is {kind}")


def write_text(path: Path, text: str) -> None:
    """Write UTF-8, as `write_bytes` does."""
    write_bytes(path, text.encode(errors="backslashreplace"))


def write_bytes(path: Path, content: bytes) -> None:
    """Write a user's file whole, and make any folders that it lacks."""
    require_ordinary(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        replace_file(path, content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
