"""Giving views and their columns the comments that a migration lists."""

import tomllib
from pathlib import Path

import sqlalchemy as sa
from alembic import op


def add_comments(file: Path) -> None:
    """Each of the file's ``groups`` has ``views`` and their ``columns``, and may have ``about``."""
    for group in tomllib.loads(file.read_text("utf-8"))["groups"]:
        for view in group["views"]:
            comments = {f"column {view}.{name}": text for name, text in group["columns"].items()}
            comments |= {f"view {view}": group["about"]} if "about" in group else {}
            for target, text in comments.items():
                op.get_bind().execute(sa.text(f"comment on {target} is :text"), {"text": text})
