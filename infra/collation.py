"""Rebuilds the stack's indexes if a new image of PostgreSQL sorts text in another way.

PostgreSQL itself only warns, and a stale index can miss rows.
"""

import os
from contextlib import closing

import psycopg2
from psycopg2 import sql

from lsndp.store.database.connection import Database

_STALE = """
select datname from pg_database where datname = current_database()
    and datcollversion <> pg_database_collation_actual_version(oid)
"""


def refresh(url: str) -> None:
    """Do so for one database, as its owner."""
    with closing(psycopg2.connect(Database(url).url)) as connection:
        connection.autocommit = True
        cursor = connection.cursor()
        cursor.execute(_STALE)
        for (name,) in cursor.fetchall():
            print(f"The collation of the database {name} has changed, so its indexes are rebuilt.")
            for statement in ("reindex database {}", "alter database {} refresh collation version"):
                cursor.execute(sql.SQL(statement).format(sql.Identifier(name)))


if __name__ == "__main__":
    for variable in ("AIRFLOW__DATABASE__SQL_ALCHEMY_CONN", "LSNDP_DATABASE_URL"):
        refresh(os.environ[variable])
