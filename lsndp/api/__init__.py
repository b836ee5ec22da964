"""The public classes whose methods need the readers, the result tables or the report.

Each extends or wraps a value that the packages below work with, and adds no data to it.
"""
