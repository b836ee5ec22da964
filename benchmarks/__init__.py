"""Timed runs, outside the test suite. docs/benchmarks.md gives the commands and results."""
