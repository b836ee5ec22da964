"""A model on disk: a folder with ``model.json`` and the safetensors file that it names."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

import safetensors.torch
import torch

from lsndp.agent import files
from lsndp.agent.files import MANIFEST
from lsndp.agent.policies.base import Policy
from lsndp.agent.policies.encoder import Architecture
from lsndp.agent.policies.encoder_decoder import EncoderDecoder
from lsndp.agent.policies.encoder_only import EncoderOnly
from lsndp.agent.records import FORMAT, Ancestor, Manifest, PolicyKind, ResumeState, TrainingRun
from lsndp.agent.runtime import AdamW
from lsndp.problem import InputError

_PREFIX = "tensors"
_MOMENTS = ("step", "exp_avg", "exp_avg_sq")
_POLICIES: dict[PolicyKind, type[EncoderOnly | EncoderDecoder]] = {
    "encoder": EncoderOnly,
    "encoder-decoder": EncoderDecoder,
}


@dataclass(frozen=True)
class Model:
    """A policy with what it needs to go on learning."""

    kind: PolicyKind
    policy: Policy
    optimiser: torch.optim.Optimizer

    @classmethod
    def untrained(
        cls, kind: PolicyKind, architecture: Architecture, seed: int, device: torch.device
    ) -> "Model":
        """Draw starting weights, leaving torch's global generator as it was."""
        with torch.random.fork_rng(devices=[]):
            torch.default_generator.manual_seed(seed)
            policy = _POLICIES[kind](architecture).to(device)
        return cls(kind, policy, AdamW(policy.parameters(), fused=True))


def save(
    folder: Path,
    model: Model,
    run: TrainingRun,
    lineage: tuple[Ancestor, ...],
    resume_state: ResumeState | None = None,
) -> None:
    """Write a checkpoint into a prepared folder. A kill leaves the old one or the new."""
    tensors = {}
    for name, weight in model.policy.named_parameters():
        tensors[f"policy.{name}"] = weight.detach().cpu()
        for moment, value in model.optimiser.state.get(weight, {}).items():
            tensors[f"optimiser.{name}.{moment}"] = value.cpu()
    content = safetensors.torch.save(tensors)
    manifest = Manifest(
        format=FORMAT,
        policy=model.kind,
        architecture=model.policy.architecture,
        known_ports=tuple(model.policy.known_ports),
        tensors_sha256=hashlib.sha256(content).hexdigest(),
        run=run,
        lineage=lineage,
        journal=resume_state,
    )
    files.write_pair(folder / MANIFEST, manifest, _PREFIX, manifest.tensors_sha256, content)


def copy(source: Path, folder: Path) -> None:
    """Make the checkpoint in a prepared folder the same as another, as safely as `save`."""
    manifest = read_manifest(source)
    content = files.read_tensors(source / MANIFEST, _PREFIX, manifest.tensors_sha256)
    files.write_pair(folder / MANIFEST, manifest, _PREFIX, manifest.tensors_sha256, content)


def load(folder: Path, device: torch.device) -> tuple[Model, Manifest]:
    """Read a checkpoint. One that is missing, damaged or newer raises `InputError`."""
    manifest = read_manifest(folder)
    path = files.tensors_path(folder / MANIFEST, _PREFIX, manifest.tensors_sha256)
    content = files.read_tensors(folder / MANIFEST, _PREFIX, manifest.tensors_sha256)
    try:
        tensors = safetensors.torch.load(content)
    except safetensors.SafetensorError as error:
        raise InputError(f"{path} is damaged: {error}") from error
    model = Model.untrained(manifest.policy, manifest.architecture, 0, device)
    model.policy.known_ports = list(manifest.known_ports)
    optimiser_state = model.optimiser.state_dict()
    for index, (name, weight) in enumerate(model.policy.named_parameters()):
        saved = tensors.pop(f"policy.{name}", None)
        if saved is None or saved.shape != weight.shape or not saved.isfinite().all():
            raise InputError(f"{path} has no usable {name} for the architecture in {MANIFEST}")
        weight.detach().copy_(saved)
        keys = {moment: f"optimiser.{name}.{moment}" for moment in _MOMENTS}
        if all(key in tensors for key in keys.values()):
            optimiser_state["state"][index] = {m: tensors.pop(key) for m, key in keys.items()}
    if tensors:
        raise InputError(f"{path} holds {min(tensors)}, which the architecture in {MANIFEST} lacks")
    model.optimiser.load_state_dict(optimiser_state)
    return model, manifest


def read_manifest(folder: Path) -> Manifest:
    """Read and check the ``model.json`` of a checkpoint."""
    return files.read_record(folder / MANIFEST, Manifest, FORMAT)
