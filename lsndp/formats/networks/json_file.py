"""Networks as JSON: ours, and LINERLIB's ``rots.json``."""

import json
import re
from collections import Counter
from collections.abc import Callable
from itertools import accumulate
from pathlib import Path
from typing import Any

from lsndp.formats import limits
from lsndp.formats.diagnostics import Problems, suggestion
from lsndp.formats.networks.rotations import service_of
from lsndp.problem import VIAS, InputError, Network, Service, Via
from lsndp.problem.names import port_code

FORMAT = 2

_SERVICE_KEYS = ("name", "vessel_class", "vessels", "calls", "via", "hours", "start_hour")
_SINCE_FORMAT_2 = ("name", "hours", "start_hour")


def parse_json_services(path: Path, text: str) -> list[Service]:
    """Read the services of either format."""
    document = _parse_json(path, text)
    if isinstance(document, list) and any(
        isinstance(entry, dict) and "rot_calls" in entry for entry in document
    ):
        return _services(path, document, _rotation)
    entries = _service_entries(path, document)
    return _services(path, entries, _service if document["format"] > 1 else _service_of_format_1)


def json_text(network: Network) -> str:
    """One service a line."""
    entries = [_entry(service) for service in network.services]
    lines = ",".join(f"\n  {json.dumps(entry, ensure_ascii=False)}" for entry in entries)
    return f'{{"format": {FORMAT}, "services": [{lines}\n]}}\n'


def _entry(service: Service) -> dict[str, Any]:
    values = vars(service) | {
        "hours": service.hours and [_plain(hours) for hours in service.hours],
        "start_hour": _plain(service.start_hour),
    }
    return {key: values[key] for key in _SERVICE_KEYS if values[key] is not None}


def _plain(value: Any) -> Any:
    """A whole number as an ``int``."""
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


def _service_entries(path: Path, document: Any) -> list[Any]:
    shape = f'{path}: a network file must look like {{"format": {FORMAT}, "services": [...]}}'
    if not isinstance(document, dict) or "format" not in document:
        raise InputError(shape)
    version = document["format"]
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"{path}: is in network format {version}, but this version of lsndp reads only "
            f"formats up to {FORMAT}; upgrade lsndp"
        )
    if isinstance(version, bool) or version not in (1, FORMAT):
        raise InputError(f"{path}: format must be 1 or {FORMAT}, not {_shown(version)}")
    if unknown := _unknown_keys(document, ("format", "services")):
        raise InputError(f"{path}: {'; '.join(unknown)}")
    if not isinstance(document.get("services"), list):
        raise InputError(shape)
    return document["services"]


def _services(
    path: Path, entries: list[Any], convert: Callable[[dict[str, Any]], Service]
) -> list[Service]:
    limits.require_at_most(path, len(entries), limits.SERVICES, "services")
    problems = Problems()
    services = []
    for number, entry in enumerate(entries, start=1):
        with problems.catching(path, prefix=f"service {number}: "):
            if not isinstance(entry, dict):
                raise InputError(f"must be an object, not {_shown(entry)}")
            services.append(convert(entry))
    problems.raise_if_any()
    return services


def _rotation(entry: dict[str, Any]) -> Service:
    """Convert LINERLIB's rotation. Its speed and cargo follow from the rest, and are dropped."""
    keys = {"rot_class": "vessel_class", "rot_num_v": "vessels", "rot_calls": "calls"}
    return _service({ours: entry[theirs] for theirs, ours in keys.items() if theirs in entry})


def _service_of_format_1(entry: dict[str, Any]) -> Service:
    if newer := [key for key in _SINCE_FORMAT_2 if key in entry]:
        raise InputError(f'has {" and ".join(newer)}, so the file must say "format": 2')
    return _service(entry)


def _service(entry: dict[str, Any]) -> Service:
    name, vessel_class, vessels, calls, via, hours, start_hour = map(entry.get, _SERVICE_KEYS)
    vessels = _plain(vessels)
    checks = (
        ("name", name is None or isinstance(name, str), "text"),
        ("vessel_class", isinstance(vessel_class, str), "the name of a class"),
        ("vessels", vessels is None or type(vessels) is int, "a whole number"),
        ("calls", _is_words(calls), "a list of port codes"),
        ("via", via is None or _is_words(via), f"a list drawn from {', '.join(VIAS)}"),
        ("hours", hours is None or _is_numbers(hours), "a list of numbers"),
        ("start_hour", start_hour is None or _is_numbers([start_hour]), "a number"),
    )
    causes = _unknown_keys(entry, _SERVICE_KEYS) + [
        f"{key} must be {wanted}, not {_shown(entry[key])}" if key in entry else f"{key} is missing"
        for key, passed, wanted in checks
        if not passed
    ]
    if causes:
        raise InputError("; ".join(causes))
    return service_of(
        entry["vessel_class"].strip(),
        tuple(port_code(call) for call in entry["calls"]),
        vessels,
        None if via is None else tuple(Via(word.strip().lower()) for word in via),
        hours,
        start_hour,
        name,
    )


def _is_words(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(word, str) for word in value)


def _is_numbers(value: Any) -> bool:
    return isinstance(value, list) and all(type(number) in (int, float) for number in value)


def _unknown_keys(entry: dict[str, Any], known: tuple[str, ...]) -> list[str]:
    return [f"unknown key {key!r}{suggestion(key, known)}" for key in entry if key not in known]


def _shown(value: Any) -> str:
    text = json.dumps(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
