"""The job's first step: validate a feed, version it and record the run."""

import logging
import tempfile
from pathlib import Path

from lsndp import formats
from lsndp.formats.linerlib import NAMES
from lsndp.pipeline.validation import validate_feed
from lsndp.problem import Case, InputError, Instance, Rules
from lsndp.store import Store
from lsndp.store.designs import current_design
from lsndp.store.runs import Run, RunInputs, find_run, record_run

_log = logging.getLogger(__name__)


def take_feed(
    store: Store,
    key: str,
    source: str,
    *,
    demand: Path | None = None,
    rules: Rules = Rules.STANDARD,
    case: Case = Case.BASE,
    seed: int = 0,
) -> Run:
    """Begin a run on the instance's feed, or on ``demand``.

    A second call with the same ``key`` returns the same run, whatever the file holds by then.
    """
    name = formats.instance_name(source)
    if run := find_run(store.database, name, key):
        return run
    feed = demand or formats.demand_path(source)
    if not feed.is_file():
        raise InputError(f"{feed}: there is no such file")
    read_at, content = store.database.now(), feed.read_bytes()
    validate_feed(source, feed, rules, case)
    if feed.read_bytes() != content:
        raise InputError(f"{feed}: changed while it was being validated; try again")
    with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
        validated = Path(scratch, feed.name)
        validated.write_bytes(content)
        md5 = store.artifacts.add(validated)
    _warn_of_other_rules(store, name, rules, case)
    # Later steps may run in another folder.
    location = source if source in ("example", *NAMES) else str(Path(source).resolve())
    inputs = RunInputs(name, location, rules, case, seed, md5, feed.name, read_at)
    return record_run(store.database, key, inputs)


def instance_of(store: Store, run: Run) -> Instance:
    """Read a run's instance with the version of the feed that the run took."""
    with store.artifacts.restored(run.feed_md5, run.feed_file) as feed:
        return formats.read_instance(run.location, demand=feed, rules=run.rules, case=run.case)


def _warn_of_other_rules(store: Store, instance: str, rules: Rules, case: Case) -> None:
    current = current_design(store.database, instance)
    if current and (current.run.rules, current.run.case) != (rules, case):
        _log.warning(
            "the current design of %s is for the %s rules and the %s case; "
            "this run replaces it with one for the %s rules and the %s case",
            *(instance, current.run.rules, current.run.case, rules, case),
        )
