"""TOML documents that people write by hand, and the causes for which one is refused."""

import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lsndp.formats import limits
from lsndp.formats.diagnostics import suggestion
from lsndp.formats.text import decode, read_bytes
from lsndp.problem import InputError

if TYPE_CHECKING:
    from pydantic import ValidationError


def read_toml(path: Path, version: int) -> dict[str, Any]:
    """Parse a file whose ``format``, if it states one, must be from 1 to ``version``."""
    text = decode(path, read_bytes(path, limits.DOCUMENT_BYTES))
    try:
        document = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path}: is not TOML: {error}") from None
    except ValueError:  # Python converts no integer of more than a few thousand digits
        raise InputError(f"{path}: has a number that is too long") from None
    require_format(document, version, path)
    return document


def require_format(document: Mapping[str, Any], version: int, where: object) -> None:
    """Refuse a document that states a ``format`` other than those from 1 to ``version``."""
    stated = document.get("format", version)
    if stated is True or stated not in range(1, version + 1):
        known = "format 1" if version == 1 else f"formats up to {version}"
        advice = "upgrade lsndp" if type(stated) is int else "give a whole number, with no quotes"
        raise InputError(
            f"{where}: has format {stated!r:.60}, but this version of lsndp reads {known}; {advice}"
        )


def refusal(heading: str, invalid: "ValidationError", keys: Iterable[str]) -> InputError:
    """One error that names each bad key. An unknown one gets the nearest of ``keys``."""
    lines, keys = [heading], list(keys)
    for found in invalid.errors():
        place = ", ".join(f"number {at + 1}" if isinstance(at, int) else at for at in found["loc"])
        cause = found["msg"].removeprefix("Value error, ")
        if found["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
            name = str(found["loc"][-1])
            cause = "is not a key here" + ("" if name in keys else suggestion(name, keys))
        elif found["type"] not in ("missing", "value_error"):
            cause += f", not {found['input']!r}"
        lines.append(f"{place}: {cause[0].lower()}{cause[1:]}")
    return InputError("\n  - ".join(lines))
