"""Runs on which a network sails even for a fraction of the example's demand."""

from functools import partial

from tests.feeds import new_run

penalised_run = partial(new_run, rules="standard", parameters={"rejection_usd_per_ffe": 1000})
