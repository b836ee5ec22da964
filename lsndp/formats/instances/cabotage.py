"""Cabotage zones as people type them: a port's own, and those in which a class is exempt."""

import re
from collections.abc import Collection

from lsndp.formats.diagnostics import suggestion
from lsndp.formats.tables.cells import unescaped
from lsndp.formats.tables.schema import Schema
from lsndp.problem import InputError
from lsndp.problem.port import zone_name

_BETWEEN = re.compile(r"[,;/|\n]")
_NONE = ("NONE", "N/A")
_FLAGS = ("YES", "Y", "TRUE", "X", "1", "NO", "N", "FALSE", "0", "NA")


def zone_of_port(text: str, code: str) -> str:
    """A yes or a no would make one zone of many countries, but NO is Norway's."""
    if (zone := zone_name("cabotage", unescaped(text))) in _NONE:
        return ""
    if _BETWEEN.search(zone) or (zone in _FLAGS and zone != code[:2]):
        raise InputError(f"cabotage must name one zone, such as CN, or be blank, but is {text!r}")
    return zone


def exempt_zones(text: str, zones: Collection[str], schema: Schema) -> tuple[str, ...]:
    """One that is not among the ports' ``zones`` is taken for a slip, if they have any."""
    named: list[str] = []
    for piece in _BETWEEN.split(re.sub(r"(?i)^(none|n/a)$", "", unescaped(text))):
        zone = zone_name("cabotage", piece)
        parts = [word for word in re.split(r"[ +&]", zone) if word not in ("", "AND")]
        named += parts if zone not in zones and set(parts) <= set(zones) else [zone]
    for zone in named if zones else ():
        if zone not in zones and not schema.accepts(zone, "zones"):
            cause = f"no port is in the cabotage zone {zone!r}{suggestion(zone, zones)}"
            raise InputError(f"{cause}; {schema.to_accept(zone)}")
    return tuple(named)
