"""How each model was trained, and the evidence for its newest weights."""

from pathlib import Path

from alembic import op

from lsndp.store.database.migrations.comments import add_comments

revision = "0013"
down_revision = "0012"

_FOLDER = Path(__file__).with_name("v0013")


def upgrade() -> None:
    op.get_bind().exec_driver_sql((_FOLDER / "models.sql").read_text("utf-8"))
    add_comments(_FOLDER / "comments.toml")
