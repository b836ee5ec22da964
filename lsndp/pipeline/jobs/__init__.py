"""The work done for a run: train, redesign, publish, report and replay."""
