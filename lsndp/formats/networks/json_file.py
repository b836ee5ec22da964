"""Networks as JSON: ours, and LINERLIB's ``rots.json``."""

import json
import re
from collections import Counter
from collections.abc import Collection
from itertools import accumulate
from pathlib import Path
from typing import Any

from lsndp.formats import limits
from lsndp.formats.diagnostics import Problems, suggestion
from lsndp.formats.documents import require_format
from lsndp.formats.networks.rotations import service_of
from lsndp.problem import VIAS, InputError, Network, Service, Via
from lsndp.problem.names import port_code

FORMAT = 3

_KEYS = {
    "name": ("text", str),
    "vessel_class": ("the name of a class", str),
    "vessels": ("a whole number", int),
    "calls": ("a list of port codes", list, str),
    "via": (f"a list drawn from {', '.join(VIAS)}", list, str),
    "hours": ("a list of numbers", list, int, float),
    "stays": ("a list of numbers", list, int, float),
    "start_hour": ("a number", int, float),
}
"""What each key of a service must be, and the types that it and any items of it may have."""
_SINCE_FORMAT = {"name": 2, "hours": 2, "start_hour": 2, "stays": 3, "partners": 3}
_FROM_LINERLIB = {"rot_class": "vessel_class", "rot_num_v": "vessels", "rot_calls": "calls"}


def parse_json_network(path: Path, text: str) -> Network:
    """Read either format. LINERLIB's speeds and cargo follow from the rest."""
    document = _parse_json(path, text)
    if isinstance(document, list) and all(
        isinstance(e, dict) and "rot_calls" in e for e in document
    ):
        entries = [{_FROM_LINERLIB[k]: e[k] for k in e if k in _FROM_LINERLIB} for e in document]
        document = {"format": 1, "services": entries} if entries else None
    shape = f'{path}: a network file must look like {{"format": {FORMAT}, "services": [...]}}'
    if not isinstance(document, dict) or "format" not in document:
        raise InputError(shape)
    require_format(document, FORMAT, path)
    if unknown := _unknown_keys(document, ("format", "services", "partners")):
        raise InputError(f"{path}: {'; '.join(unknown)}")
    if not isinstance(document.get("services"), list):
        raise InputError(shape)
    limits.require_at_most(path, len(document["services"]), limits.SERVICES, "services")
    problems, services = Problems(), []
    for number, entry in enumerate(document["services"], start=1):
        with problems.catching(path, prefix=f"service {number}: "):
            services.append(_service(entry, document["format"]))
    with problems.catching(path):
        _require_version(document, document["format"])
        partners: Any = () if document.get("partners") is None else document["partners"]
        network = Network(() if problems else tuple(services), partners)
    problems.raise_if_any()
    return network


def json_text(network: Network) -> str:
    """One service a line."""
    entries = [_entry(service) for service in network.services]
    lines = ",".join(f"\n  {json.dumps(entry, ensure_ascii=False)}" for entry in entries)
    taken = f'"partners": {json.dumps(network.partners, ensure_ascii=False)}, '
    return f'{{"format": {FORMAT}, {taken * bool(network.partners)}"services": [{lines}\n]}}\n'


def _entry(service: Service) -> dict[str, Any]:
    return {key: _plain(vars(service)[key]) for key in _KEYS if vars(service)[key] is not None}


def _plain(value: Any) -> Any:
    """Whole numbers as ``int``."""
    if isinstance(value, tuple):
        return list(map(_plain, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _parse_json(path: Path, text: str) -> Any:
    brackets = re.findall(r"[][{}]", re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text))
    depth = max(accumulate(1 if each in "[{" else -1 for each in brackets), default=0)
    limits.require_at_most(path, depth, limits.NESTING, "levels of nesting")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, line {error.lineno}: is neither valid JSON nor a LINERLIB result log: "
            f"{error.msg} at column {error.colno}"
        ) from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise InputError(f"the key {key!r} appears {count} times in one object")
    return dict(pairs)


def _service(entry: Any, version: int) -> Service:
    if not isinstance(entry, dict):
        raise InputError(f"must be an object, not {json.dumps(entry):.60}")
    _require_version(entry, version)
    given = {key: _plain(entry[key]) for key in _KEYS if entry.get(key) is not None}
    causes = _unknown_keys(entry, _KEYS)
    causes += [f"{key} is missing" for key in ("vessel_class", "calls") if key not in given]
    for key, value in given.items():
        wanted, *types = _KEYS[key]
        items = value if type(value) is list else [value]
        if (type(value) is list) != (list in types) or {*map(type, items)} - ({*types} - {list}):
            causes.append(f"{key} must be {wanted}, not {json.dumps(value):.60}")
    if causes:
        raise InputError("; ".join(causes))
    if "via" in given:
        given["via"] = [Via(word.strip().lower()) for word in given["via"]]
    calls = list(map(port_code, given.pop("calls")))
    return service_of(given.pop("vessel_class").strip(), calls, **given)


def _require_version(entry: dict[str, Any], version: int) -> None:
    if newer := {key: at for key, at in _SINCE_FORMAT.items() if key in entry and version < at}:
        needed = max(newer.values())
        raise InputError(f'has {" and ".join(newer)}, so the file must say "format": {needed}')


def _unknown_keys(entry: dict[str, Any], known: Collection[str]) -> list[str]:
    return [f"unknown key {key!r}{suggestion(key, known)}" for key in entry if key not in known]
