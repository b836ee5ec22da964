"""The columns of a network's sheet, and finding them in a file."""

import logging
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.tables.columns import Column, Kind, Wording
from lsndp.formats.tables.grids import grids
from lsndp.formats.tables.header import lacking
from lsndp.formats.tables.reader import Table, read_table
from lsndp.formats.tables.search import find_header
from lsndp.problem import InputError

SHEET = "network"
"""The sheet that is read, in a workbook that has one of this name."""

ESCAPED = re.compile(r"'+\s*[=+\-@]")
"""Text that has an apostrophe before it, so that no spreadsheet takes it for a formula."""

_NO_WORDING = Wording()


def _optional(
    name: str, *aliases: str, kind: Kind = Kind.TEXT, wording: Wording = _NO_WORDING
) -> Column:
    return Column(name, kind, aliases, required=False, wording=wording, dash="")


COLUMNS = (
    _optional("rotation", wording=Wording("rotation,calls,ports,itinerary", "port of call")),
    _optional("port", "port_code", "UNLocode", "port_of_call"),
    _optional("port_name"),
    Column("vessel_class", wording=Wording("class,type,size", "vessel ship")),
    _optional("service", "service_code", wording=Wording("loop,string")),
    _optional("service_name", wording=Wording("name")),
    _optional(
        "vessels",
        kind=Kind.NUMBER,
        wording=Wording("vessels,ships,vessel count,ship count", "number no nr of deployed"),
    ),
    _optional("call", "call_number", "sequence", "seq", "order", kind=Kind.NUMBER),
    _optional("via", "canal", "canals"),
    replace(_optional("hours", "leg_hours", "sea_hours", "hours_at_sea"), adds_up=True),
    _optional("start_hour"),
    _optional("arrival", "arrival_utc", "arrival_weekday", "ETA", "ETA_UTC"),
    _optional("arrival_time", "ETA_time"),
    _optional("arrival_day", "day", kind=Kind.NUMBER),
    _optional("departure", "departure_utc", "departure_weekday", "ETD", "ETD_UTC"),
    _optional("departure_time", "ETD_time"),
)
# Headers that may be meant for a column whose default would change the profit unnoticed.
_LOOKALIKES = {
    "vessels": re.compile(r"vessel|vsl|\bships?\b|^(fleet|weeks|deployed)$", re.IGNORECASE),
    "via": re.compile(r"canal|suez|panama|\bvia\b", re.IGNORECASE),
    "arrival": re.compile(r"arriv|\beta\b", re.IGNORECASE),
}

logger = logging.getLogger(__name__)


def read_network_table(path: Path) -> Table:
    """Read the cells of a sheet that has a rotation or a port in each row."""
    most_rows = limits.CALLS + limits.SERVICES
    table = read_table(
        path, COLUMNS, most_rows=most_rows, sheet=SHEET, may_be_empty=True, keep_unread=True
    )
    if "stated_hours" in table.other_headers:
        raise InputError(
            f"{path}: is a table of results, which does not say what canals are passed; "
            "export the network with --table network"
        )
    if not (has_calls(table.columns) or "rotation" in table.columns):
        cause = lacking("rotation", table.other_headers)
        raise InputError(f"{path}: {cause}, or port if there is a row for each call")
    if _count_networks(path) > 1:
        raise InputError(f"{path}: more than one sheet holds a network; call one {SHEET!r}")
    for name, pattern in _LOOKALIKES.items():
        header = next(filter(pattern.search, table.other_headers), None)
        if header and name not in table.columns:
            logger.warning("%s: the column %r is not read; did you mean %s?", path, header, name)
    return table


def has_calls(columns: Collection[str]) -> bool:
    """Whether a sheet with these columns has a row for each call."""
    return "port" in columns or "port_name" in columns


def _count_networks(path: Path) -> int:
    count = 0
    for grid in grids(path, SHEET) if path.suffix.lower() == ".xlsx" else ():
        with suppress(InputError):
            found = find_header(path, [grid], COLUMNS).places
            count += "vessel_class" in found and (has_calls(found) or "rotation" in found)
    return count
