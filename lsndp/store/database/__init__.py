"""PostgreSQL: its schema, the embedded server, and the records of feeds, runs and designs."""
