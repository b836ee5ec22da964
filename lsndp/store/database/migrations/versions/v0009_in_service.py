"""The log of what went into service, trials, each run's terms, cash shares and services' names."""

from itertools import groupby
from pathlib import Path

import sqlalchemy as sa
from alembic import op

from lsndp.store.database.migrations.comments import add_comments

revision = "0009"
down_revision = "0008"

_FOLDER = Path(__file__).with_name("v0009")
_OWNERS = {"design": "lsndp_private.owners", "current": "lsndp_private.in_service"}
_PARTS = {
    **{part: f"part_{part}" for part in ("services", "legs", "paths", "timetable")},
    "service_accounts": "service_accounts",
}
_ON_IN_SERVICE = """
select distinct r.ev_class::regclass::text, pg_get_viewdef(r.ev_class)
from pg_depend d join pg_rewrite r on r.oid = d.objid
where d.classid = 'pg_rewrite'::regclass and d.refobjid = 'lsndp_private.in_service'::regclass
"""
_WERE_CURRENT = """
select
    r.instance, d.design_id, r.rules, r.capacity_case,
    r.reason <> 'command' or d.source = 'loaded' as decided,
    (select value from jsonb_each_text(nullif(r.files, 'null')) where key ilike 'instance.toml')
        as own_file
from lsndp_private.designs d join lsndp_private.runs r using (run_id)
where d.became_current order by r.instance, d.design_id
"""
_RESTORE = """
insert into lsndp_private.in_service_log (instance, design_id, decision, decided_by, note)
values (:instance, :design_id, 'restored', 'upgrade', :note)
"""


def upgrade() -> None:
    connection = op.get_bind()
    # The views are replaced in place, so that users' own views on them and their grants stay.
    dependent = connection.exec_driver_sql(_ON_IN_SERVICE).all()
    connection.exec_driver_sql((_FOLDER / "tables.sql").read_text("utf-8"))
    for view, definition in dependent:
        connection.exec_driver_sql(f"create or replace view {view} as {definition}")
    _end_trials(connection)
    connection.exec_driver_sql((_FOLDER / "views.sql").read_text("utf-8"))
    for part, rows in _PARTS.items():
        for prefix, owners in _OWNERS.items():
            op.execute(
                f"create or replace view {prefix}_{part} as select o.instance, p.* "
                f"from {owners} o join lsndp_private.{rows} p using (design_id)"
            )
    op.drop_table("was_in_service", schema="lsndp_private")
    op.drop_column("designs", "became_current", schema="lsndp_private")
    add_comments(_FOLDER / "comments.toml")


def _end_trials(connection: sa.Connection) -> None:
    """A trial used to become current, and the next ordinary run went back to the design before."""
    for instance, group in groupby(connection.exec_driver_sql(_WERE_CURRENT).all(), lambda d: d[0]):
        designs = list(group)
        usual, settled = designs[0], False
        for design in designs:
            if design.decided or not _was_trial(design, usual, settled):
                usual, settled = design, settled or design.decided or _may_be_flagless(design)
        if usual is not designs[-1]:
            note = f"Design {designs[-1].design_id} was a trial."
            entry = {"instance": instance, "design_id": usual.design_id, "note": note}
            connection.execute(sa.text(_RESTORE), entry)


def _was_trial(design: sa.Row, usual: sa.Row, settled: bool) -> bool:
    """Until the usual rules are ``settled``, it is the earlier runs that were the trials."""
    if (design.rules, design.capacity_case) == (usual.rules, usual.capacity_case):
        return False
    edited = design.own_file != usual.own_file
    return not (_may_be_flagless(design) and (edited or not settled))


def _may_be_flagless(design: sa.Row) -> bool:
    own_rules = design.rules != "relaxed" if design.own_file else design.rules == "standard"
    return bool(own_rules and design.capacity_case == "base")
