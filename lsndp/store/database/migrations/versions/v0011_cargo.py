"""Customers, contracts, reefers, stays, crane moves, empties and partners' services."""

from pathlib import Path

from alembic import op

from lsndp.store.database.migrations.comments import add_comments

revision = "0011"
down_revision = "0010"

_FOLDER = Path(__file__).with_name("v0011")
_OWNERS = {"design": "lsndp_private.owners", "current": "lsndp_private.in_service"}
_PARTS = {
    **{p: f"part_{p}" for p in ("services", "legs", "cargo", "rejected", "paths", "margins")},
    **{part: part for part in ("service_accounts", "customers", "empties", "boxes")},
}


def upgrade() -> None:
    for name in ("tables.sql", "views.sql"):
        op.get_bind().exec_driver_sql((_FOLDER / name).read_text("utf-8"))
    for part, rows in _PARTS.items():
        for prefix, owners in _OWNERS.items():
            op.execute(
                f"create or replace view {prefix}_{part} as select o.instance, p.* "
                f"from {owners} o join lsndp_private.{rows} p using (design_id)"
            )
    add_comments(_FOLDER / "comments.toml")
