"""Timetables, waits, carbon and owned vessels. The SQL is in the folder ``v0004``."""

import tomllib
from pathlib import Path

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_FOLDER = Path(__file__).with_name("v0004")
_OWNERS = {"design": "lsndp_private.owners", "current": "lsndp_private.in_service"}
_PARTS = ("services", "legs", "rejected", "paths", "fleet", "timetable")
_DESIGNS = ("design_history", "current_designs", "design_lineage", "model_history")


def upgrade() -> None:
    connection = op.get_bind()
    for name in ("tables.sql", "views.sql"):
        connection.exec_driver_sql((_FOLDER / name).read_text("utf-8"))
    views = [*_DESIGNS, "design_cargo", "current_cargo"]
    for part in _PARTS:
        for prefix, owners in _OWNERS.items():
            views.append(f"{prefix}_{part}")
            op.execute(
                f"create or replace view {prefix}_{part} as select o.instance, p.* "
                f"from {owners} o join lsndp_private.part_{part} p using (design_id)"
            )
    comments = tomllib.loads((_FOLDER / "comments.toml").read_text("utf-8"))
    for view, text in comments["views"].items():
        connection.execute(sa.text(f"comment on view {view} is :text"), {"text": text})
    for view in views:
        for column in list(connection.execute(sa.text(f"table {view} limit 0")).keys()):
            if text := comments["columns"].get(column):
                comment = sa.text(f"comment on column {view}.{column} is :text")
                connection.execute(comment, {"text": text})
