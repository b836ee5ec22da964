"""Runs with their feeds, models and designs, and the views. The SQL is in the folder ``v0002``."""

import tomllib
from pathlib import Path

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = None

_FOLDER = Path(__file__).with_name("v0002")
_OWNERS = {
    "design": ("lsndp_private.owners", "every design"),
    "current": ("lsndp_private.in_service", "each current design"),
}


def upgrade() -> None:
    connection = op.get_bind()
    for name in ("tables.sql", "views.sql"):
        connection.exec_driver_sql((_FOLDER / name).read_text("utf-8"))
    comments = tomllib.loads((_FOLDER / "comments.toml").read_text("utf-8"))
    views, columns = comments["views"], comments["columns"]
    for part, meaning in comments["parts"].items():
        for prefix, (owners, which) in _OWNERS.items():
            views[f"{prefix}_{part}"] = f"{meaning}, for {which}."
            op.execute(
                f"create view {prefix}_{part} as select o.instance, p.* "
                f"from {owners} o join lsndp_private.part_{part} p using (design_id)"
            )
    for view, meaning in views.items():
        connection.execute(sa.text(f"comment on view {view} is :text"), {"text": meaning})
        for column in list(connection.execute(sa.text(f"table {view}")).keys()):
            text = {"text": columns.get(f"{view}.{column}") or columns[column]}
            connection.execute(sa.text(f"comment on column {view}.{column} is :text"), text)
