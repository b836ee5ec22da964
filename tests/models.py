"""A model folder for tests that need an edit policy in use, whatever its worth."""

import numpy as np

from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.editing.network import random_weights


def with_edit_policy(folder):
    """Put random weights into a folder, and return it."""
    recipe = edit_checkpoint.Recipe(
        instance="example",
        rules="standard",
        instance_sha256="0" * 64,
        network_sha256="0" * 64,
        max_changes=None,
        change_cost_usd=0,
        locked=(),
        perturb=0,
        disruptions=0,
        seed=0,
        parent_sha256=None,
    )
    folder.mkdir(parents=True, exist_ok=True)
    weights = random_weights(np.random.default_rng(0))
    edit_checkpoint.save(folder, weights, edit_checkpoint.EditManifest(recipe=recipe, in_use=True))
    return folder
