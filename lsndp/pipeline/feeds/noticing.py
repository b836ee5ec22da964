"""A feed's findings: what the readers noticed in it, short of an error."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lsndp.formats import diagnostics
from lsndp.formats.instances.sources import mapping_of
from lsndp.formats.mapping import FileMapping, said_of_demand
from lsndp.pipeline.settings import InstanceSettings
from lsndp.store.database.arrivals import Arrival, read_arrival, storable
from lsndp.store.database.connection import Database

_MOST_SHOWN = 20


@contextmanager
def noticed(feed: Path, *, quiet: bool = False) -> Iterator[list[str]]:
    """Give a list that has, once the block ends, the findings on a file that is read in it.

    They begin with what the user said of the file. Unless ``quiet``, the first few are logged.
    """
    found: list[str] = []
    with diagnostics.collected() as account:
        yield found
    for table in [each for each in account.tables if each.source == feed][:1]:
        found += _as_findings(table.schema.mapping)
    findings = list(dict.fromkeys(account.findings))
    for source, line, cause in findings:
        if source == feed:
            found.append(storable(f"line {line}: {cause}" if line else cause))
    for each in findings[:_MOST_SHOWN] if not quiet else ():
        logging.getLogger(diagnostics.__name__).warning("%s", each)


def said_now(settings: InstanceSettings) -> tuple[str, ...]:
    """The findings that record the mapping by which a feed would be read now."""
    return _as_findings(mapping_of(settings.source, settings.mapping))


def has_new_mapping(settings: InstanceSettings, arrival: Arrival) -> bool:
    """Whether something is said of the demand that was not when this feed arrived."""
    return not set(said_now(settings)) <= set(arrival.findings)


def _as_findings(mapping: FileMapping) -> tuple[str, ...]:
    return tuple(storable(f"mapping: {line}") for line in said_of_demand(mapping))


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
