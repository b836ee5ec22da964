"""The weeks of each feed, tested gains and what they earned, proposals and their decisions."""

from pathlib import Path

from alembic import op

from lsndp.store.database.migrations.comments import add_comments

revision = "0010"
down_revision = "0009"

_FOLDER = Path(__file__).with_name("v0010")


def upgrade() -> None:
    for name in ("tables.sql", "views.sql"):
        op.get_bind().exec_driver_sql((_FOLDER / name).read_text("utf-8"))
    add_comments(_FOLDER / "comments.toml")
