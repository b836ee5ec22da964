"""Warnings about rows that can be read, but are unlikely to be right."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from lsndp.formats.diagnostics import Source, located

_MOST_SHOWN = 5

logger = logging.getLogger(__name__)


class Doubt(NamedTuple):
    """A row, and what is implausible about it."""

    source: Source
    line: int
    cause: str

    def __str__(self) -> str:
        return f"{located(self.source, self.line)}: {self.cause}"


def warn(doubts: Iterable[Doubt]) -> None:
    """Log the first few doubts of one kind, and count the rest."""
    found = sorted(doubts, key=lambda doubt: doubt.line)
    for doubt in found[:_MOST_SHOWN]:
        logger.warning("%s", doubt, extra={"doubts": [doubt]})
    if rest := found[_MOST_SHOWN:]:
        message = "%s: and %d more of that kind, which `lsndp validate` lists"
        logger.warning(message, rest[0].source, len(rest), extra={"doubts": rest})


@contextmanager
def collected() -> Iterator[list[Doubt]]:
    """Gather every doubt in a list, in place of logging some."""
    found: list[Doubt] = []

    def keep(record: logging.LogRecord) -> bool:
        found.extend(vars(record)["doubts"])
        return False

    logger.addFilter(keep)
    try:
        yield found
    finally:
        logger.removeFilter(keep)
