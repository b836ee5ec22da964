"""Cells outside the columns that are read, which may still change what a row means."""

import logging
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from lsndp.formats.diagnostics import Source, located
from lsndp.formats.tables.columns import Column
from lsndp.formats.tables.header import Header
from lsndp.formats.tables.rows import Marked
from lsndp.formats.tables.units import SCALE, words

_OF_UNITS = re.compile(
    r"(\w+ )?(units?|uo ?m|currency|ccy|curr?|basis|period|per)( code| of measure(ment)?)?"
    r"|(equipment|container|box)( size| type)*"
)

logger = logging.getLogger(__name__)


class Unread(NamedTuple):
    """A filled cell. ``heading`` is blank if its column has none of its own."""

    line: int
    heading: str
    text: str


def unread_cells(header: Header, lines: Collection[int]) -> Iterator[Unread]:
    """Those on these lines, in the order of reading."""
    read = set(header.places.values())
    places = (at for at in range(len(read) + len(header.others)) if at not in read)
    headings = dict(zip(places, header.others, strict=False))
    for line, row in header.grid.rows():
        for at, cell in enumerate(row if line in lines else ()):
            if at not in read and cell.strip() and not _repeats_its_neighbour(cell, at):
                yield Unread(line, headings.get(at, "").strip(), cell.strip())


def _repeats_its_neighbour(cell: str, at: int) -> bool:
    return isinstance(cell, Marked) and cell.merged_from is not None and cell.merged_from[1] < at


def warn_of_units_in_rows(
    source: Source, header: Header, columns: Sequence[Column], lines: Sequence[int]
) -> None:
    """A column such as ``Currency`` or ``Unit`` may contradict the headers of the figures."""
    suspects = {each.strip() for each in header.others if _OF_UNITS.fullmatch(words(each))}
    seen: set[tuple[str, str]] = set()
    for line, heading, text in unread_cells(header, set(lines)) if suspects else ():
        if heading not in suspects or (heading, text) in seen:
            continue
        seen.add((heading, text))
        for column in columns:
            if meant := _contradicted(column, header, text):
                message = "%s: %r says %r, but that column is ignored, and %s is read in %s"
                logger.warning(
                    message, located(source, line), heading, text[:80], column.name, meant
                )
                suspects.remove(heading)
                break


def _contradicted(column: Column, header: Header, text: str) -> str | None:
    """The unit that a column is read in, if the text names only others of that kind."""
    named, stated = column.measure.split(text)[0], header.units[column.name]
    for dimension in column.measure.dimensions:
        meant = next((unit for unit in dimension if unit in stated), dimension[0])
        others = any(unit in named and not unit.vague for unit in dimension)
        if others and meant not in named and dimension is not SCALE:
            return meant.name
    return None
