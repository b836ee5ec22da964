"""Each feed's parsed table and findings, and the feeds of trials."""

from pathlib import Path

from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    sql = Path(__file__).with_name("v0008") / "feeds.sql"
    op.get_bind().exec_driver_sql(sql.read_text("utf-8"))
