"""Telling the user where a published design's data is not that of its folder today."""

import logging
from pathlib import Path

from lsndp.pipeline.folders import changed_files, file_hashes
from lsndp.store.database.arrivals import newest_feed
from lsndp.store.database.connection import Database
from lsndp.store.database.designs import StoredDesign
from lsndp.store.database.instances import home_of

_log = logging.getLogger(__name__)


def warn_of_other_data(database: Database, design: StoredDesign, folder: Path | None) -> None:
    """``folder`` is the one that the user named. Without one, that of the history is compared."""
    run, home = design.run, home_of(database, design.run.instance)
    folder = folder or (home.folder if home else None)
    now, causes = file_hashes(folder), []
    if now and run.files is None:
        causes.append(f"any later change to {folder} is not seen")
    elif now and run.files is not None:
        if changed := changed_files(run.files, now):
            causes.append(f"{', '.join(changed)} in {folder} changed afterwards")
        elif run.feed_md5 not in now.values():
            causes.append(f"that is not the demand in {folder}")
    newest = newest_feed(database, run.instance)
    if newest and newest.md5 != run.feed_md5:
        causes.append(f"the newest feed is {newest}")
    if causes:
        _log.warning(
            "design %d keeps the data that it was made for, with the feed %s (arrival %d); %s. "
            "`lsndp load` and `lsndp run` publish a design on today's data",
            *(design.design_id, run.feed_file, run.arrival_id, "; ".join(causes)),
        )
