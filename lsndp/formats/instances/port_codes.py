"""Columns of port codes, looked up among an instance's ports."""

from collections.abc import Mapping

from lsndp.formats.diagnostics import suggestion
from lsndp.formats.tables.cells import Cells
from lsndp.problem.names import port_code

_MOST_SUGGESTIONS = 50


def port_positions(cells: Cells, name: str, index: Mapping[str, int]) -> list[int]:
    """Look up a column of port codes, with -1 in place of each refused cell."""
    column = cells.table.cells(name)
    positions = {cell: index.get(port_code(cell), -1) for cell in dict.fromkeys(column)}
    causes = {"": f"{name} is blank"} if "" in positions else {}
    for cell, position in positions.items():
        if cell and position < 0:
            hint = suggestion(cell, index) if len(causes) < _MOST_SUGGESTIONS else ""
            causes[cell] = f"{name} {cell!r} is not a known port{hint}"
    cells.refuse_cells(column, causes)
    return [positions[cell] for cell in column]
