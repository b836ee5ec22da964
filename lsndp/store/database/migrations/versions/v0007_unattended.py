"""Several seeds for a design, standing scenarios, announcements that wait, and failures."""

from pathlib import Path

from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    for name in ("tables.sql", "views.sql"):
        sql = Path(__file__).with_name("v0007") / name
        op.get_bind().exec_driver_sql(sql.read_text("utf-8"))
