"""Text files, in the encodings that editors and spreadsheets save."""

import codecs
import logging
import unicodedata
import uuid
from contextlib import suppress
from pathlib import Path

from lsndp.formats import limits
from lsndp.problem import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_KINDS = {
    b"PK\x03\x04": "an xlsx workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an xls workbook, or one with a password",
    b"PAR1": "a Parquet file",
    b"\x1f\x8b": "a gzip archive",
}

logger = logging.getLogger(__name__)


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    """Read a file, but no further than the limit on its size."""
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    limits.require_at_most(path, len(data), most, "bytes")
    return data


def read_text(path: Path) -> str:
    """Read a document, such as a network or the settings."""
    return decode(path, read_bytes(path, limits.DOCUMENT_BYTES))


def decode(path: Path, data: bytes) -> str:
    """Decode a file, compose its accents, and end its lines with line feeds.

    Text that is not Unicode is taken to be Windows-1252, with a warning. Numbers are ASCII in
    every code page, so a wrong guess can only misspell a name.
    """
    for signature, kind in _BINARY_KINDS.items():
        if data.startswith(signature):
            raise InputError(f"{path}: is {kind}, which cannot be read here")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
        if "\0" not in text:
            logger.warning(
                "%s is not UTF-8, so it is read as Windows-1252. "
                "If names look wrong, save it as UTF-8.",
                path,
            )
    if "\0" in text:
        raise InputError(f"{path}: is not a text file, or is damaged")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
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
    """Write a file, so that a reader sees either the old one or the whole of the new one."""
    require_ordinary(path)
    partial = path.parent / f".{uuid.uuid4().hex}.partial"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of each ASCII character.
    first = data[:2]
    if len(first) == 2 and first.count(0) == 1:
        return "utf-16-be" if first[0] == 0 else "utf-16-le"
    return "utf-8"
