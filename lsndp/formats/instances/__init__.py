"""Instances on disk: a user's folder of tables, LINERLIB's layout, and demand feeds."""
