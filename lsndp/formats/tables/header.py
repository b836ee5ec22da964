"""Which of a header's cells is which column."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass

from lsndp.formats.diagnostics import Problems, Source, located, nearest
from lsndp.formats.tables.columns import Column, Heading, Match, key
from lsndp.formats.tables.rows import Grid, Row
from lsndp.formats.tables.units import SCALE, Unit

_RENAMED_BY_PANDAS = re.compile(r"(.+)\.\d+")
_DATED_PERIOD = re.compile(r"(?i)(?<!per )(?<!/)\b(year|quarter|month|day)[ :]*(\d|end(ing|ed)\b)")
_SCALE_IN_A_TITLE = re.compile(r"(?i)thousands|millions|(?<![\d,. ]) ?['\u2019(]000|\b000s")

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Header:
    """Where a grid has each column.

    Attributes
    ----------
    line
        The header's last line.
    needed
        A row of this many cells reaches every required column.
    others
        The headings that name none of the columns.
    units
        Those that each column's heading names.
    missing
        The cause for each required column that it lacks.
    above
        The rows before it.
    """

    grid: Grid
    line: int
    width: int
    needed: int
    places: dict[str, int]
    others: tuple[str, ...]
    units: dict[str, frozenset[Unit]]
    missing: dict[str, str]
    above: Sequence[Row]


def matches(
    headings: Sequence[Heading], columns: Sequence[Column]
) -> dict[Column, dict[int, Match]]:
    """The best headings for each column: exact before worded, and usable before refused."""
    named = [(at, each) for at, each in enumerate(headings) if each.text or each.above]
    found = {c: {at: m for at, each in named if (m := c.match(each))} for c in columns}

    def rank(column: Column, match: Match) -> int:
        if match.exact:
            return bool(column.measure.foreign(match.units))
        return 3 if match.cause else 2

    best_claim: dict[int, int] = {}
    for column, own in found.items():
        for at, match in own.items():
            best_claim[at] = min(best_claim.get(at, 3), rank(column, match))
    for column, own in found.items():
        claims = {at: rank(column, m) for at, m in own.items() if rank(column, m) == best_claim[at]}
        best = min(claims.values(), default=0)
        found[column] = {at: own[at] for at, claim in claims.items() if claim == best}
    return found


def match_header(
    source: Source,
    grid: Grid,
    line: int,
    headings: Sequence[Heading],
    columns: Sequence[Column],
    above: Sequence[Row] = (),
) -> Header:
    """Find the columns among the headings of a header that ends on ``line`` of the grid."""
    found = matches(headings, columns)
    taken = {at for places in found.values() for at in places}
    others = tuple(h.text for at, h in enumerate(headings) if at not in taken)
    problems, missing, chosen = Problems(), {}, {}
    for column, places in found.items():
        if not places:
            if column.required:
                missing[column.name] = lacking(column.name, others)
            elif near := _meant_for(column, others):
                message = "%s: %s; %r is ignored"
                logger.warning(message, located(source, line), lacking(column.name), near)
        elif cause := _doubt(column, places, headings, columns):
            problems.add(source, cause, line)
        else:
            (chosen[column],) = places.items()
    if problems:
        for cause in missing.values():
            problems.add(source, cause, line)
        problems.raise_if_any()
    for column, (_, match) in chosen.items():
        _warn_of_twins(located(source, line), column, others)
        _warn_of_titles(source, column, match, [*above, (line, [grid.title])])
    return Header(
        grid,
        line,
        max((at + 1 for at, each in enumerate(headings) if each.text or at in taken), default=0),
        max((at + 1 for column, (at, _) in chosen.items() if column.required), default=0),
        {column.name: at for column, (at, _) in chosen.items()},
        others,
        {column.name: match.units for column, (_, match) in chosen.items()},
        missing,
        above,
    )


def lacking(name: str, other_headers: Sequence[str] = ()) -> str:
    """Say that a column is missing, and which header may have been meant for it."""
    near = nearest(name, other_headers)
    return f"the header lacks the column {name}" + (f" (it has {near!r})" if near else "")


def _doubt(
    column: Column, places: dict[int, Match], headings: Sequence[Heading], columns: Sequence[Column]
) -> str:
    """Why the headings that name a column cannot be used, if they cannot."""
    (at, match), *more = places.items()
    heading = str(headings[at])
    if more and match.exact:
        return f"the header has the column {column.name} more than once"
    if more:
        other = str(headings[more[0][0]])
        return f"both {heading!r} and {other!r} could be {column.name}: give one of them that name"
    if match.cause:
        return f"the header {heading!r} {match.cause}"
    meanings = [c.name for c in columns if (m := c.match(headings[at])) and not m.cause]
    if len(meanings) > 1 and not match.exact:
        choices = " or ".join(meanings)
        return f"{lacking(column.name)}; {heading!r} could mean {choices}"
    return ""


def _meant_for(column: Column, others: Sequence[str]) -> str | None:
    """A heading that resembles an optional column's, or has its name with an unknown unit."""
    for other in others:
        if column.wording.fits(column.measure.split(re.split(r"[(\[]", other)[0])[1]):
            return other
    return nearest(column.name, others)


def _warn_of_twins(where: str, column: Column, others: Sequence[str]) -> None:
    for other in others:
        if (twin := _RENAMED_BY_PANDAS.fullmatch(other)) and key(twin[1]) in column.spellings:
            logger.warning(
                "%s: %r looks like a second %s, and is ignored", where, other, column.name
            )


def _warn_of_titles(source: Source, column: Column, match: Match, above: Sequence[Row]) -> None:
    """A title or a sheet's name may give a unit. Which columns it means is unknown."""
    unstated = [each for each in column.measure.dimensions if match.units.isdisjoint(each)]
    for line, row in above if unstated else ():
        for title in dict.fromkeys(filter(None, row)):
            named = column.measure.split(_DATED_PERIOD.sub(" ", title[:200]))[0]
            for unit in column.measure.foreign(named):
                is_meant = unit not in SCALE or _SCALE_IN_A_TITLE.search(title)
                if is_meant and any(unit in dimension for dimension in unstated):
                    logger.warning(
                        "%s: %r speaks of %s, but %s is not converted; if it should be, "
                        "put the unit in its header",
                        *(located(source, line), title[:80], unit.name, column.name),
                    )
                    return
