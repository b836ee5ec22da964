"""The folder in which a bad feed is kept with the evidence against it."""

import re
import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from lsndp.formats.mapping import FileMapping
from lsndp.formats.tables.cells import text_of
from lsndp.formats.tables.layout import main_sheet, sheets_of
from lsndp.formats.tables.schema import Schema
from lsndp.formats.tables.sheets import write_csv
from lsndp.pipeline.feeds.findings import BadFeedError
from lsndp.pipeline.folders import md5_of
from lsndp.problem import InputError
from lsndp.store import Store
from lsndp.store.database.arrivals import Arrival, Delivery, Status, record_arrival, storable

_TABLE = "table.json"


def hold(
    store: Store,
    key: str,
    feed: Path,
    error: BadFeedError,
    delivery: Delivery,
    pages: Path | None = None,
) -> Arrival:
    """Copy a feed into quarantine with its failing rows and ``pages``, and record its arrival."""
    folder = store.workspace.quarantine / delivery.instance / re.sub(r"[^\w-]", "-", key)
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "feed").mkdir(parents=True)
    shutil.copyfile(feed, folder / "feed" / feed.name)
    lines = _rows_at(feed, {problem.line for problem in error.problems if problem.line})
    rows = ((each.line, each.cause, lines.get(each.line or 0, "")) for each in error.problems)
    write_csv(folder / "failing_rows.csv", [("line", "cause", "row"), *rows])
    if pages:
        shutil.copytree(pages, folder / "data_docs")
    held = replace(
        delivery,
        status=Status.REFUSED,
        problems=tuple(map(storable, error.summary())),
        quarantine_folder=storable(str(folder)),
    )
    if error.table:
        error.table.save(folder / _TABLE)
        hashes = (md5_of(feed), md5_of(folder / _TABLE))
        held = replace(held, status=Status.FLAGGED, held_md5s=hashes, **error.table.size._asdict())
    return record_arrival(store.database, key, held)


def held_files(arrival: Arrival) -> tuple[Path, Path | None]:
    """A flagged feed and its table, as they were checked. An earlier release kept no table."""
    folder = Path(arrival.quarantine_folder or "")
    if not (files := sorted((folder / "feed").glob("*"))):
        raise InputError(f"{folder} holds no feed; use the machine on which it arrived")
    if not arrival.held_md5s:
        return files[0], None
    by_hash = {md5_of(file): file for file in (*files, folder / _TABLE) if file.is_file()}
    if not by_hash.keys() >= set(arrival.held_md5s):
        raise InputError(f"the files in {folder} have changed since the check; deliver it again")
    feed, table = (by_hash[md5] for md5 in arrival.held_md5s)
    return feed, table


def notice(arrival: Arrival, then: str = "") -> str:
    """Tell the operator why a feed is held, and what to do."""
    accept = f"`lsndp feeds accept {arrival.arrival_id}` {then}".strip()
    verdict, remedy = "is in quarantine", "Correct it and drop it in the inbox again."
    if arrival.status is Status.FLAGGED:
        verdict, remedy = (
            f"{verdict} as flagged",
            f"If the change is real and lasting, run {accept}.",
        )
    heading = f"{arrival.file_name} {verdict}, in {arrival.quarantine_folder}:"
    return "\n  - ".join([heading, *arrival.problems]) + f"\n{remedy}"


def _rows_at(feed: Path, lines: set[int]) -> dict[int, str]:
    """The cells of each of these rows, with commas between them."""
    found: dict[int, str] = {}
    schema = Schema("demand", FileMapping())
    with suppress(InputError):
        for line, row in main_sheet(sheets_of(feed, schema), schema).rows if lines else ():
            if line in lines:
                found[line] = ",".join(map(text_of, row))
    return found
