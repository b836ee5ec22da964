"""The names that users type, matched to those that an instance has."""

import re
from collections.abc import Collection
from difflib import get_close_matches

from lsndp.problem.errors import InputError

SEPARATOR = re.compile(
    r"[-\u2010-\u2015\u2212\u2190-\u21ff\u2794-\u27bf>=»,;/\\|+·•、\uff0c\uff0d\n]"
)
"""What may stand between the ports of a rotation, besides a space."""


def port_code(text: str) -> str:
    """Spell a code in capitals without spaces: ``de brv`` is ``DEBRV``."""
    return "".join(text.split()).upper()


def known_name(kind: str, name: str, names: Collection[str]) -> str:
    """Return the one of ``names`` that is meant, in any case, or refuse it with a suggestion."""
    folded = {known.casefold(): known for known in names}
    meant = [name] if name in names else [n for n in names if n.casefold() == name.casefold()]
    if len(meant) > 1:
        raise InputError(f"{kind} {name!r} is ambiguous: write {' or '.join(map(repr, meant))}")
    if meant:
        return meant[0]
    near = [folded[key] for key in get_close_matches(name.casefold(), folded, n=3)]
    hint = f"choose from {', '.join(names)}" if len(names) <= 10 else ""
    hint = hint or (f"did you mean {' or '.join(near)}?" if near else "")
    raise InputError(f"unknown {kind} {name!r}" + (f": {hint}" if hint else ""))
