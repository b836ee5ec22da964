"""An edit policy on disk: ``edits.json`` and the safetensors file that it names.

They may share a folder with a policy that builds networks. Reading them needs no torch.
"""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pydantic
import safetensors.numpy

from lsndp.agent import files
from lsndp.agent.editing.evidence import Evidence
from lsndp.agent.editing.policy import HASHED_SHAPES, GraphPolicy, HashedPolicy, shapes
from lsndp.agent.files import EDIT_MANIFEST, Record, Sha256
from lsndp.problem import InputError, Rules
from lsndp.solver.edit_policy import Weights

FORMAT = 3
"""It covers what the core's figures and features mean, since the weights were fitted to those.

Formats 1 and 2 hold one `HashedPolicy`, which is the champion too if it is in use.
"""
_PREFIX = "edits"

StoredPolicy = GraphPolicy | HashedPolicy
Standing = Literal["newest", "champion"]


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
    forecast_weeks: int | None = None
    seed: int
    parent_sha256: Sha256 | None


class PolicyTrial(Record):
    """Searches with the policy and with its rival, paired on held-out shocks, in USD a week."""

    shocks: int
    rival_profit_usd: float
    gain_usd: float
    standard_error_usd: float
    gain_before_penalty_usd: float | None = None
    gains_usd: tuple[float, ...] = ()


class RowNames(Record):
    """Those of a `GraphPolicy`."""

    moves: tuple[str, ...]
    known: tuple[str, ...]


class EditManifest(Record):
    """The contents of ``edits.json``, whose keys are the names of these fields.

    Attributes
    ----------
    episodes, updates, elapsed_s
        The work of the run that made the newest weights.
    earlier_episodes, earlier_updates
        Those of the runs before it.
    trials
        Those that have been held, by this run and the earlier ones.
    trial, evidence
        This run's, and what is known so far against the champion that now serves.
    in_use
        Whether there is a champion, which searches use. Until then they use no policy.
    names
        For each policy but a `HashedPolicy`.
    """

    format: int = FORMAT
    tensors_sha256: Sha256 = "0" * 64
    recipe: Recipe
    episodes: int = 0
    updates: int = 0
    elapsed_s: float = 0.0
    earlier_episodes: int = 0
    earlier_updates: int = 0
    trials: int = 0
    trial: PolicyTrial | None = None
    evidence: Evidence = Evidence()
    in_use: bool = False
    names: dict[Standing, RowNames] = pydantic.Field(default_factory=dict)


@dataclass(frozen=True)
class EditModel:
    """The newest weights, from which training goes on, and the champion, which searches use."""

    newest: StoredPolicy
    champion: StoredPolicy | None
    manifest: EditManifest


def has_edits(folder: Path) -> bool:
    return (folder / EDIT_MANIFEST).exists()


def is_in_use(folder: Path) -> bool:
    """Whether a folder has an edit policy that searches use."""
    return has_edits(folder) and _manifest(folder).in_use


def edit_policy_in(folder: Path) -> StoredPolicy | None:
    """The champion in a folder, if it has one."""
    return load(folder).champion if is_in_use(folder) else None


def newest_in(folder: Path) -> Weights | None:
    """A folder's newest weights, if it has an edit policy with a graph network."""
    newest = load(folder).newest if has_edits(folder) else None
    return newest.weights if isinstance(newest, GraphPolicy) else None


def save(folder: Path, model: EditModel) -> None:
    """Write into a prepared folder. A kill leaves the old checkpoint or the new."""
    tensors, names = Weights(), {}
    for standing, policy in (("newest", model.newest), ("champion", model.champion)):
        if policy:
            tensors |= {f"{standing}.{name}": each for name, each in policy.weights.items()}
        if isinstance(policy, GraphPolicy):
            names[standing] = RowNames(moves=policy.moves, known=policy.known)
    content = safetensors.numpy.save(tensors)
    sha256 = hashlib.sha256(content).hexdigest()
    described = {"tensors_sha256": sha256, "in_use": model.champion is not None, "names": names}
    manifest = model.manifest.model_copy(update={"format": FORMAT} | described)
    files.write_pair(folder / EDIT_MANIFEST, manifest, _PREFIX, sha256, content)


def load(folder: Path) -> EditModel:
    """Read a checkpoint. One that is missing, damaged or newer raises `InputError`."""
    manifest = _manifest(folder)
    pair = (folder / EDIT_MANIFEST, _PREFIX, manifest.tensors_sha256)
    path = files.tensors_path(*pair)
    try:
        tensors = safetensors.numpy.load(files.read_tensors(*pair))
    except (safetensors.SafetensorError, KeyError) as error:  # the latter for a type NumPy lacks
        raise InputError(f"{path} is damaged: {error}") from error
    if manifest.format < 3:
        newest = _take(tensors, "", None, path)
        champion = newest if manifest.in_use else None
    else:
        newest, champion = _take(tensors, "newest.", manifest.names.get("newest"), path), None
        if manifest.in_use:
            champion = _take(tensors, "champion.", manifest.names.get("champion"), path)
    if tensors:
        raise InputError(f"{path} is damaged: {min(tensors)} is not as an edit policy needs it")
    return EditModel(newest, champion, manifest)


def _take(tensors: Weights, prefix: str, names: RowNames | None, path: Path) -> StoredPolicy:
    wanted = shapes(len(names.moves), len(names.known)) if names else HASHED_SHAPES
    weights = {name: tensors.pop(prefix + name, np.empty(0, np.float32)) for name in wanted}
    for name, saved in weights.items():
        fits = saved.shape == wanted[name] and saved.dtype == np.float32
        if not (fits and np.isfinite(saved).all()):
            raise InputError(f"{path} is damaged: {prefix}{name} is not as an edit policy needs it")
    return GraphPolicy(weights, names.moves, names.known) if names else HashedPolicy(weights)


def _manifest(folder: Path) -> EditManifest:
    return files.read_record(folder / EDIT_MANIFEST, EditManifest, FORMAT)
