"""Each instance's folder, each run's files and each feed's decimal mark."""

from pathlib import Path

from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    sql = Path(__file__).with_name("v0005") / "sources.sql"
    op.get_bind().exec_driver_sql(sql.read_text("utf-8"))
