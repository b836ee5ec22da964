"""Compares a description of a release with one of today's code. Additions are allowed."""

import json
import math

# These defaults may become None, meaning "as the instance's folder says". The stored profits show
# that a folder which says nothing still gets the released values.
_LEFT_TO_THE_INSTANCE = (
    "read_instance/defaults/rules",
    "read_instance/defaults/tariff",
    "defaults/--rules",
)


def frozen(release, name):
    """What was recorded of a release."""
    return json.loads((release / "expected" / f"{name}.json").read_bytes())


def broken(released, today, where=""):
    """List each way in which ``today`` no longer offers what was ``released``.

    A mapping may gain keys, and a list may grow at its end. What is ``required`` may only shrink,
    and the range from ``minimum`` to ``maximum`` may only widen.
    """
    key = where.rpartition("/")[2]
    if key == "required":
        return [f"{where}: {name} is newly required" for name in today if name not in released]
    if isinstance(released, list) and isinstance(today, list):
        released, today = dict(enumerate(released)), dict(enumerate(today))
    if isinstance(released, dict) and isinstance(today, dict):
        found = [f"{where}/{name} is gone" for name in released if name not in today]
        for name in (name for name in released if name in today):
            found += broken(released[name], today[name], f"{where}/{name}")
        return found
    if key in ("minimum", "maximum"):
        sign = 1 if key == "maximum" else -1
        kept = today is None or (released is not None and sign * today >= sign * released)
    elif isinstance(released, float) and isinstance(today, int | float):
        kept = math.isclose(released, today, rel_tol=1e-8, abs_tol=1e-6)
    else:
        kept = released == today or (today is None and where.endswith(_LEFT_TO_THE_INSTANCE))
    return [] if kept else [f"{where} was {released!r}, and is {today!r}"]


def broken_keys(released, today, where=""):
    """Like `broken`, for the shapes of two JSON values. A null or an empty list shows no type."""
    if released is None or (today is None and not isinstance(released, dict)):
        return []
    if not (isinstance(released, dict) and isinstance(today, dict)):
        return broken(released, today, where)
    found = [f"{where}/{name} is gone" for name in released if name not in today]
    for name in (name for name in released if name in today):
        found += broken_keys(released[name], today[name], f"{where}/{name}")
    return found
