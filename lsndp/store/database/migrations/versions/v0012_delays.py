"""The expected profit under delays, and how each service, call, lane and connection fares."""

from pathlib import Path

from alembic import op

from lsndp.store.database.migrations.comments import add_comments

revision = "0012"
down_revision = "0011"

_FOLDER = Path(__file__).with_name("v0012")
_OWNERS = {"design": "lsndp_private.owners", "current": "lsndp_private.in_service"}
_PARTS = ("service_delays", "call_delays", "lane_delays", "connections")


def upgrade() -> None:
    for name in ("tables.sql", "views.sql"):
        op.get_bind().exec_driver_sql((_FOLDER / name).read_text("utf-8"))
    for part in _PARTS:
        for prefix, owners in _OWNERS.items():
            op.execute(
                f"create view {prefix}_{part} as select o.instance, p.* "
                f"from {owners} o join lsndp_private.{part} p using (design_id)"
            )
    add_comments(_FOLDER / "comments.toml")
