"""An edit policy on disk: ``edits.json`` and the safetensors file that it names.

They may share a folder with a policy that builds networks. Reading them needs no torch.
"""

import hashlib
from pathlib import Path

import numpy as np
import safetensors.numpy

from lsndp.agent import files
from lsndp.agent.files import EDIT_MANIFEST, Record, Sha256
from lsndp.problem import InputError, Rules
from lsndp.solver.edit_policy import SHAPES, EditPolicy, Weights

FORMAT = 2
"""It covers what the core's figures and keys mean, since the weights were fitted to those.

Format 2 adds a trial's ``gain_before_penalty_usd``, and a recipe's limits on edits and lanes.
"""
_PREFIX = "edits"


class Recipe(Record):
    """What a run trains on, and how. A killed run is resumed only by one that matches it."""

    instance: str
    rules: Rules
    instance_sha256: Sha256
    network_sha256: Sha256
    max_changes: int | None
    change_cost_usd: float
    locked: tuple[int | str, ...]
    max_edits: int | None = None
    edit_cost_usd: float = 0.0
    keep_direct: tuple[tuple[str, str], ...] = ()
    perturb: float
    disruptions: float
    seed: int
    parent_sha256: Sha256 | None


class PolicyTrial(Record):
    """Searches with the policy and with its rival, paired on held-out shocks, in USD a week."""

    shocks: int
    rival_profit_usd: float
    gain_usd: float
    standard_error_usd: float
    gain_before_penalty_usd: float | None = None


class EditManifest(Record):
    """The contents of ``edits.json``, whose keys are the names of these fields.

    Attributes
    ----------
    episodes, elapsed_s
        The work of the run that made these weights.
    earlier_episodes
        Those of the runs behind its parent.
    in_use
        Whether searches use the policy, which they do once it has won a trial.
    """

    format: int = FORMAT
    tensors_sha256: Sha256 = "0" * 64
    recipe: Recipe
    episodes: int = 0
    elapsed_s: float = 0.0
    earlier_episodes: int = 0
    trial: PolicyTrial | None = None
    in_use: bool = False


def has_edits(folder: Path) -> bool:
    return (folder / EDIT_MANIFEST).exists()


def is_in_use(folder: Path) -> bool:
    """Whether a folder has an edit policy that searches use."""
    return has_edits(folder) and _manifest(folder).in_use


def edit_policy_in(folder: Path) -> EditPolicy | None:
    """The policy in a folder, or None if it has none that is in use."""
    return EditPolicy(**load(folder)[0]) if is_in_use(folder) else None


def save(folder: Path, weights: Weights, manifest: EditManifest) -> None:
    """Write a policy into a prepared folder. A kill leaves the old one or the new."""
    content = safetensors.numpy.save(weights)
    sha256 = hashlib.sha256(content).hexdigest()
    manifest = manifest.model_copy(update={"format": FORMAT, "tensors_sha256": sha256})
    files.write_pair(folder / EDIT_MANIFEST, manifest, _PREFIX, sha256, content)


def load(folder: Path) -> tuple[Weights, EditManifest]:
    """Read a policy. One that is missing, damaged or newer raises `InputError`."""
    manifest = _manifest(folder)
    pair = (folder / EDIT_MANIFEST, _PREFIX, manifest.tensors_sha256)
    path = files.tensors_path(*pair)
    try:
        weights = safetensors.numpy.load(files.read_tensors(*pair))
    except (safetensors.SafetensorError, KeyError) as error:  # the latter for a type NumPy lacks
        raise InputError(f"{path} is damaged: {error}") from error
    for name in sorted(SHAPES.keys() | weights.keys()):
        saved = weights.get(name, np.empty(0))
        fits = saved.shape == SHAPES.get(name) and saved.dtype == np.float32
        if not (fits and np.isfinite(saved).all()):
            raise InputError(f"{path} is damaged: {name} is not as an edit policy needs it")
    return weights, manifest


def _manifest(folder: Path) -> EditManifest:
    return files.read_record(folder / EDIT_MANIFEST, EditManifest, FORMAT)
