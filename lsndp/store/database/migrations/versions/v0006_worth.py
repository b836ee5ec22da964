"""Profit before the penalty, each service's profit and loss, and the figures of a what-if."""

import tomllib
from pathlib import Path

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

_FOLDER = Path(__file__).with_name("v0006")


def upgrade() -> None:
    connection = op.get_bind()
    for name in ("tables.sql", "views.sql"):
        connection.exec_driver_sql((_FOLDER / name).read_text("utf-8"))
    for group in tomllib.loads((_FOLDER / "comments.toml").read_text("utf-8")).values():
        for view, about in group["views"].items():
            comments = {f"column {view}.{name}": text for name, text in group["columns"].items()}
            for target, text in (comments | ({f"view {view}": about} if about else {})).items():
                connection.execute(sa.text(f"comment on {target} is :text"), {"text": text})
