"""For tests that need an edit policy in use, or a trial with a known result."""

from lsndp.agent import shipped
from lsndp.agent.editing import edit_checkpoint, edit_training


def with_edit_policy(folder):
    """Put the shipped edit policy into a folder, and return it."""
    folder.mkdir(parents=True, exist_ok=True)
    edit_checkpoint.save(folder, edit_checkpoint.load(shipped.FOLDER))
    return folder


def with_trial_gains(monkeypatch, gains):
    """Every later trial has these paired gains."""
    trial = edit_checkpoint.PolicyTrial(
        shocks=len(gains),
        rival_profit_usd=0,
        gain_usd=sum(gains) / len(gains),
        standard_error_usd=0,
        gains_usd=gains,
    )
    monkeypatch.setattr(edit_training, "hold_trial", lambda *_: trial)
