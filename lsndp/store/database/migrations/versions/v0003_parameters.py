"""A run's parameters as one JSON object, so that a new parameter needs no migration."""

from pathlib import Path

from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    sql = Path(__file__).with_name("v0003") / "parameters.sql"
    op.get_bind().exec_driver_sql(sql.read_text("utf-8"))
    for view in ("design_history", "current_designs", "design_lineage", "model_history"):
        op.execute(
            f"comment on column {view}.parameters is "
            "'The value of each parameter, after any scenario. Its name gives its unit.'"
        )
