"""The folder in which a bad feed is kept with the evidence against it."""

import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from lsndp.formats.instances.feed import feed_rows
from lsndp.formats.tables.sheets import write_csv
from lsndp.pipeline.feeds.findings import BadFeedError
from lsndp.problem import InputError
from lsndp.store import Store
from lsndp.store.database.arrivals import Arrival, Delivery, Status, record_arrival
from lsndp.store.workspace import Workspace

DATA_DOCS = "data_docs"


def folder_for(workspace: Workspace, instance: str, key: str) -> Path:
    """Where the arrival with this key would be kept."""
    return workspace.quarantine / instance / key


def hold(store: Store, key: str, error: BadFeedError, delivery: Delivery) -> None:
    """Copy a feed into quarantine, list its failing rows, and record its arrival."""
    folder = folder_for(store.workspace, delivery.instance, key)
    (folder / "feed").mkdir(parents=True, exist_ok=True)
    shutil.copyfile(error.path, folder / "feed" / error.path.name)
    lines = _rows_at(error.path, {problem.line for problem in error.problems if problem.line})
    rows = ((each.line, each.cause, lines.get(each.line or 0, "")) for each in error.problems)
    write_csv(folder / "failing_rows.csv", [("line", "cause", "row"), *rows])
    held = replace(
        delivery,
        status=Status.FLAGGED if error.size else Status.REFUSED,
        problems=tuple(map(printable, error.summary())),
        quarantine_folder=printable(str(folder)),
        **(error.size._asdict() if error.size else {}),
    )
    record_arrival(store.database, key, held)


def held_feed(arrival: Arrival) -> Path:
    """The copy that `hold` made."""
    folder = Path(arrival.quarantine_folder or "", "feed")
    if not (files := sorted(folder.glob("*"))):
        raise InputError(f"{folder} holds no feed; use the machine that has the inbox")
    return files[0]


def notice(arrival: Arrival) -> str:
    """Tell the operator why a feed is held, and what to do."""
    remedy = (
        f"If the change is real, run `lsndp feeds accept {arrival.arrival_id}`."
        if arrival.status is Status.FLAGGED
        else "Correct it and drop it in the inbox again."
    )
    heading = f"{arrival.file_name} is in quarantine, in {arrival.quarantine_folder}:"
    return "\n  - ".join([heading, *arrival.problems]) + f"\n{remedy}"


def printable(name: str) -> str:
    """A file name that can be stored, even if its bytes are not UTF-8."""
    return name.encode(errors="backslashreplace").decode()


def _rows_at(feed: Path, lines: set[int]) -> dict[int, str]:
    """The cells of each of these rows, with commas between them."""
    found: dict[int, str] = {}
    with suppress(InputError):
        for line, row in feed_rows(feed) if lines else ():
            if line in lines:
                found[line] = ",".join(row)
    return found
