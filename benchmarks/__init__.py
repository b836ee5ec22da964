"""Timed runs, outside the test suite. docs/benchmarks.md and docs/results.md have the figures."""
