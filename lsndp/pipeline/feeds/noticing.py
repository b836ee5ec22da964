"""A feed's findings: what the readers noticed in it, short of an error."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lsndp import formats
from lsndp.store.database.arrivals import read_arrival, storable
from lsndp.store.database.connection import Database

_MOST_SHOWN = 20


class _Collector(logging.Handler):
    """Keeps each warning that begins with a feed's path, once, and without that path."""

    def __init__(self, feed: Path, found: list[str]) -> None:
        super().__init__(logging.WARNING)
        self._path, self._found, self._seen = str(feed), found, set[str]()

    def emit(self, record: logging.LogRecord) -> None:
        for message in map(str, getattr(record, "doubts", [record.getMessage()])):
            if message.startswith(self._path) and message not in self._seen:
                self._seen.add(message)
                rest = storable(message.removeprefix(self._path))
                self._found.append(f"the file{rest}" if rest.startswith(" ") else rest[2:])


@contextmanager
def noticed(feed: Path) -> Iterator[list[str]]:
    """Gather the findings on a file that is read in the block, whatever the level of the log."""
    readers, found = logging.getLogger(formats.__name__), list[str]()
    level, propagate, collector = readers.level, readers.propagate, _Collector(feed, found)
    if not readers.isEnabledFor(logging.WARNING):
        readers.setLevel(logging.WARNING)
        readers.propagate = False
    readers.addHandler(collector)
    try:
        yield found
    finally:
        readers.removeHandler(collector)
        readers.setLevel(level)
        readers.propagate = propagate


def findings_of(database: Database, arrival_id: int) -> list[str]:
    """A stored feed's first findings, as sentences for a report, and how many more there are."""
    findings = read_arrival(database, arrival_id).findings
    shown = [f"{each[0].upper()}{each[1:]}" if _is_prose(each) else each for each in findings]
    shown = [f"{each.rstrip('.')}." for each in shown[:_MOST_SHOWN]]
    if more := len(findings) - len(shown):
        shown.append(f"The view feed_findings has {more:,} more.")
    return shown


def _is_prose(finding: str) -> bool:
    """One that begins with a column's name keeps its spelling."""
    return finding.partition(" ")[0].isalpha()
