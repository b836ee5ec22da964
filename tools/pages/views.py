"""The SQL views, from the comments that a migrated database has on them."""

from itertools import groupby

import sqlalchemy as sa

from lsndp.store.database.connection import Database
from tools.reference import grid

_COLUMNS = sa.text(
    "select table_name::text, obj_description(table_name::regclass), column_name::text, "
    "replace(udt_name::regtype::text, 'timestamp with time zone', 'timestamptz'), "
    "col_description(table_name::regclass, ordinal_position) "
    "from information_schema.columns where table_schema = 'public' "
    'order by table_name collate "C", ordinal_position'
)


def markdown(database: Database) -> str:
    """Return a section for each view. One with the columns of an earlier view only names that."""
    with database.transaction() as connection:
        found = connection.execute(_COLUMNS).all()
    views = {view: list(rows) for view, rows in groupby(found, lambda row: row[0])}
    parts, first_with = [], {}
    for view, rows in views.items():
        columns = tuple((f"`{name}`", kind, comment) for *_, name, kind, comment in rows)
        parts += [f"## {view}", rows[0][1]]
        if (first := first_with.setdefault(columns, view)) == view:
            parts.append(grid(("Column", "Type", "Meaning"), list(columns)))
        else:
            parts.append(f"It has the columns of [`{first}`](#{first}).")
    return "\n\n".join(parts)
