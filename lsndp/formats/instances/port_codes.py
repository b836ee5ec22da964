"""Columns of port codes, looked up among an instance's ports."""

import logging
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from lsndp.formats.diagnostics import suggestion
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.columns import key
from lsndp.formats.tables.reader import Table
from lsndp.problem.names import port_code

_MOST_SUGGESTIONS = 50
_ENDS = ("origin", "destination")

logger = logging.getLogger(__name__)


def with_codes(table: Table, ports: Table | None) -> Table:
    """Put codes in place of the names of ``ports``. A name that two share is a fault of its row.

    What is a port's code always means that port.
    """
    if ports is None:
        return table
    codes = list(map(port_code, ports.cells("code")))
    named: dict[str, list[str]] = defaultdict(list)
    for code, name in zip(codes, ports.cells("name"), strict=True):
        if code and _plain(name):
            for text in {_plain(name), _plain(name + code), _plain(code + name)}:
                named[text].append(code)
    ends = [end for end in _ENDS if end in table.columns]
    known, meanings = set(codes), {}
    for cell in dict.fromkeys(cell for end in ends for cell in table.columns[end]):
        others = named.get(_plain(cell))
        if others and port_code(cell) not in known:
            meanings[cell] = others
        elif others and port_code(cell) not in others:
            message = "%s: %s is read as a port's code, though it is also the name of %s"
            logger.warning(message, table.source, cell, " and ".join(others))
    if not meanings:
        return table
    columns, faults = dict(table.columns), {}
    for end in ends:
        columns[end] = [meanings.get(cell, [cell])[0] for cell in table.columns[end]]
        for row, cell in enumerate(table.columns[end]):
            if meanings.get(cell, [])[1:]:
                choices = " or ".join(meanings[cell])
                faults[row] = (
                    table.lines[row],
                    f"{end} {cell!r} could be {choices}: give its code",
                )
    kept = replace(table, columns=columns).select([r for r in range(len(table)) if r not in faults])
    return replace(kept, faults=[*table.faults, *dict.fromkeys(faults.values())])


def _plain(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return key(unicodedata.normalize("NFKD", name[:200]))


def port_positions(cells: Cells, name: str, index: Mapping[str, int]) -> list[int]:
    """Look up a column of port codes, with -1 in place of each refused cell."""
    column = cells.table.cells(name)
    positions = {cell: index.get(port_code(cell), -1) for cell in dict.fromkeys(column)}
    causes = {"": f"{name} is blank"} if "" in positions else {}
    for cell, position in positions.items():
        if cell and position < 0:
            hint = suggestion(cell, index) if len(causes) < _MOST_SUGGESTIONS else ""
            causes[cell] = f"{name} {cell!r} is not a known port{hint}"
    cells.refuse_cells(column, causes, name)
    return [positions[cell] for cell in column]
