"""Runs: each trains or designs on one version of an instance and its feed."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime
from enum import StrEnum

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.problem import Case, DecimalMark, Limits, Parameters, Rules, Scenario
from lsndp.problem.change_limits import Lock
from lsndp.problem.parameters import LINERLIB, Value
from lsndp.problem.terms import MAX_CHANGES, Terms
from lsndp.store.database.connection import Database
from lsndp.store.errors import StoreError


class Reason(StrEnum):
    """What began a run; `docs/database.md` explains each."""

    COMMAND = "command"
    NIGHTLY = "nightly"
    SHOCK = "shock"
    BURST = "burst"
    REQUEST = "request"
    FINE_TUNE = "fine-tune"


@dataclass(frozen=True)
class RunInputs:
    """``instance_md5`` is the DVC hash of a folder with the whole instance, in its base case.

    Attributes
    ----------
    scenario, parameters
        What disrupts that instance, and the values that are then in force.
    usual_parameters
        Those that the values given for this run alone replaced.
    what_if, trial
        Either keeps the design from service. A trial's model does not become the current one.
    files
        The hash of each file in the user's folder when it was read. None for release 0.1.0.
    started_by
        A user, or a DAG and its run. None for a run of an earlier release.
    week, new_level_week
        The Mondays of its history's latest week, and of the latest that began a new level.
    forecast
        What its demand is, in words, if it has more than one week.
    """

    instance: str
    reason: Reason
    rules: Rules
    case: Case
    seed: int
    arrival_id: int
    instance_md5: str
    parameters: Parameters = field(default_factory=Parameters, kw_only=True)
    scenario: Scenario = field(default_factory=Scenario, kw_only=True)
    what_if: bool = field(default=False, kw_only=True)
    trial: bool = field(default=False, kw_only=True)
    terms: Terms = field(default_factory=Terms, kw_only=True)
    usual_parameters: dict[str, Value] = field(default_factory=dict, kw_only=True, hash=False)
    started_by: str | None = field(default=None, kw_only=True)
    files: dict[str, str] | None = field(default=None, kw_only=True, hash=False)
    week: date | None = field(default=None, kw_only=True)
    new_level_week: date | None = field(default=None, kw_only=True)
    forecast: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Run(RunInputs):
    """A recorded run, with the particulars of its feed.

    One from ``before_0_2`` had the old defaults, and its ``terms`` were not recorded.
    """

    run_id: int
    feed_md5: str
    feed_file: str
    feed_read_at: datetime
    feed_decimal: DecimalMark | None
    before_0_2: bool

    def limits(self, locked: frozenset[Lock]) -> Limits:
        """Those of its terms. Unless they say otherwise, only a what-if may make many changes."""
        own = self.terms.limits(locked)
        if own.max_changes is None and not self.what_if:
            return replace(own, max_changes=MAX_CHANGES)
        return own


def record_run(database: Database, key: str, inputs: RunInputs) -> Run:
    """Record a run. If the instance already has one with this key, return that one unchanged."""
    row = {name: getattr(inputs, name) for name in RunInputs.__dataclass_fields__}
    row.update(run_key=key, capacity_case=row.pop("case"), scenario=inputs.scenario._given())
    row.update(parameters=vars(inputs.parameters), terms=vars(inputs.terms))
    with database.transaction() as connection:
        connection.execute(insert(database.tables.runs).values(row).on_conflict_do_nothing())
    run = find_run(database, inputs.instance, key)
    assert run is not None
    return run


def find_run(database: Database, instance: str, key: str) -> Run | None:
    """Return the instance's run with this key, if there is one."""
    runs = database.tables.runs
    return _select(database, runs.c.instance == instance, runs.c.run_key == key)


def read_run(database: Database, run_id: int) -> Run:
    """Return a run by its id."""
    run = _select(database, database.tables.runs.c.run_id == run_id)
    if run is None:
        raise StoreError(f"the database has no run {run_id}")
    return run


def latest_run(database: Database, instance: str) -> Run | None:
    """Return the run that last decided for an instance: of those on its latest feed, the last."""
    runs, arrivals = database.tables.runs, database.tables.arrivals
    query = sa.select(runs.c.run_id).select_from(database.tables.designs.join(runs).join(arrivals))
    query = query.where(runs.c.instance == instance, ~runs.c.what_if, ~runs.c.trial)
    query = query.order_by(arrivals.c.arrived_at.desc(), runs.c.run_id.desc()).limit(1)
    return _select(database, runs.c.run_id == query.correlate(None).scalar_subquery())


def first_run_on(database: Database, arrival_id: int) -> Run | None:
    """Return the earliest run that used an arrival, if any has."""
    return _select(database, database.tables.runs.c.arrival_id == arrival_id)


def _select(database: Database, *conditions: sa.ColumnElement[bool]) -> Run | None:
    tables = database.tables
    feeds, arrivals, runs = tables.feeds, tables.arrivals, tables.runs
    query = sa.select(runs, feeds.c.md5, *arrivals.c["file_name", "arrived_at", "decimal_mark"])
    query = query.select_from(runs.join(arrivals).join(feeds)).where(*conditions)
    with database.transaction() as connection:
        row = connection.execute(query.order_by(runs.c.run_id).limit(1)).one_or_none()
    if row is None:
        return None
    return Run(
        run_id=row.run_id,
        instance=row.instance,
        reason=Reason(row.reason),
        rules=Rules(row.rules),
        case=Case(row.capacity_case),
        seed=row.seed,
        arrival_id=row.arrival_id,
        instance_md5=row.instance_md5,
        parameters=LINERLIB._updated(row.parameters),
        scenario=Scenario(**row.scenario),
        what_if=row.what_if,
        trial=row.trial,
        terms=Terms(**row.terms or {}),
        usual_parameters=row.usual_parameters or {},
        started_by=row.started_by,
        before_0_2=row.terms is None,
        files=row.files,
        week=row.week,
        new_level_week=row.new_level_week,
        forecast=row.forecast,
        feed_md5=row.md5,
        feed_file=row.file_name,
        feed_read_at=row.arrived_at,
        feed_decimal=row.decimal_mark and DecimalMark(row.decimal_mark),
    )
