"""Alembic's entry point. `Database.migrate` supplies the connection and owns the transaction."""

from alembic import context

from lsndp.store.database.tables import SCHEMA

context.configure(connection=context.config.attributes["connection"], version_table_schema=SCHEMA)
context.run_migrations()
