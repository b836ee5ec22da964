"""The commands that work on the database and the workspace."""
