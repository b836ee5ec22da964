"""The Compose stack, built and started for the tests and the benchmarks."""
