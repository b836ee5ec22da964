"""The work done for a run: begin it, train, redesign, publish, report and replay."""
