"""The networks in LINERLIB's result logs."""

import re
from pathlib import Path

from lsndp.formats.diagnostics import Problems
from lsndp.formats.networks.rotations import service_of
from lsndp.problem import InputError, Instance, Service

_SERVICE = re.compile(r"^[ \t]*service \d+ service id \d+", re.MULTILINE)
_CAPACITY = re.compile(r"^[ \t]*capacity\s+(\d{1,9})\s*$", re.MULTILINE)
_VESSELS = re.compile(r"^[ \t]*# vessels\s+(\d{1,9})\s*$", re.MULTILINE)
_CALL = re.compile(r"\d+\s+([A-Z]{2}[A-Z0-9]{3})\b")
_END_OF_CALLS = re.compile(r"^[ \t]*speed\s", re.MULTILINE)
_END_OF_SERVICES = "Flow Solution"


def is_result_log(text: str) -> bool:
    """Say whether the text lists services as a result log does."""
    return _SERVICE.search(text) is not None


def parse_result_log(path: Path, text: str, instance: Instance | None) -> list[Service]:
    """Read the services. A log gives only each class's capacity, so the fleet supplies its name."""
    if instance is None:
        raise InputError(
            f"{path}: a result log names vessel classes by capacity, so it needs its instance"
        )
    problems = Problems()
    listing, end, _ = text.partition(_END_OF_SERVICES)
    if not end:
        problems.add(path, f"is cut short: it ends before its {_END_OF_SERVICES!r} heading")
    preamble, *blocks = _SERVICE.split(listing)
    line = preamble.count("\n") + 1
    services = []
    for block in blocks:
        with problems.catching(path, line):
            services.append(_service(block, instance))
        line += block.count("\n")
    problems.raise_if_any()
    return services


def _service(block: str, instance: Instance) -> Service:
    capacity, vessels, end = (part.search(block) for part in (_CAPACITY, _VESSELS, _END_OF_CALLS))
    if not (capacity and vessels and end):
        raise InputError("the service lacks its 'capacity', '# vessels' or 'speed' line")
    names = [vessel.name for vessel in instance.fleet if vessel.capacity_ffe == int(capacity[1])]
    if len(names) != 1:
        count = "more than one" if names else "no"
        raise InputError(f"{instance.name} has {count} vessel class of {capacity[1]} FFE")
    calls = []
    for line in map(str.strip, block[vessels.end() : end.start()].splitlines()):
        if call := _CALL.match(line):
            calls.append(call[1])
        elif line and "butterfly" not in line.lower():
            raise InputError(f"cannot read the call {line!r}")
    return service_of(names[0], tuple(calls), int(vessels[1]))
