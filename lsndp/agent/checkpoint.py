"""A model on disk: a folder with ``model.json`` and the safetensors file that it names."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pydantic
import safetensors.torch
import torch

from lsndp.agent.policies.base import Policy
from lsndp.agent.policies.encoder import Architecture
from lsndp.agent.policies.encoder_decoder import EncoderDecoder
from lsndp.agent.policies.encoder_only import EncoderOnly
from lsndp.agent.records import FORMAT, Ancestor, Manifest, PolicyKind, ResumeState, Run
from lsndp.problem import InputError

MANIFEST = "model.json"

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
        return cls(kind, policy, torch.optim.AdamW(policy.parameters(), fused=True))


def prepare_folder(folder: Path) -> None:
    """Create the folder of a checkpoint, so that a bad one fails before any training."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def save(
    folder: Path,
    model: Model,
    run: Run,
    lineage: tuple[Ancestor, ...],
    resume_state: ResumeState | None = None,
) -> None:
    """Write a checkpoint into a prepared folder, replacing the one in it.

    The tensors go under a name made from their hash, and ``model.json`` is renamed into place
    after them, so a kill at any moment leaves the old checkpoint or the new one.
    """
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
    _write(folder, manifest, content)


def copy(source: Path, folder: Path) -> None:
    """Make the checkpoint in a prepared folder the same as another, as safely as `save`."""
    manifest = read_manifest(source)
    _write(folder, manifest, _read(_tensors_path(source, manifest)))


def _write(folder: Path, manifest: Manifest, tensors: bytes) -> None:
    path = _tensors_path(folder, manifest)
    replace_file(path, tensors)
    replace_file(folder / MANIFEST, manifest.model_dump_json(indent=2).encode() + b"\n")
    with writing(folder):
        for stale in set(folder.glob(f"tensors-{'[0-9a-f]' * 16}.safetensors")) - {path}:
            stale.unlink()


def load(folder: Path, device: torch.device) -> tuple[Model, Manifest]:
    """Read a checkpoint. One that is missing, damaged or newer raises `InputError`."""
    manifest = read_manifest(folder)
    path = _tensors_path(folder, manifest)
    content = _read(path)
    if hashlib.sha256(content).hexdigest() != manifest.tensors_sha256:
        raise InputError(f"{path} is damaged: its SHA-256 is not the one in {MANIFEST}")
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
    path = folder / MANIFEST
    content = _read(path)
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged: it is not JSON ({error})") from error
    version = document.get("format") if isinstance(document, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"{path} has checkpoint format {version}, but this lsndp reads only format {FORMAT}; "
            "upgrade lsndp"
        )
    if version != FORMAT:
        raise InputError(f"{path} is damaged: its format is {version!r}, not {FORMAT}")
    try:
        return Manifest.model_validate(document)
    except pydantic.ValidationError as error:
        causes = (f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors())
        raise InputError(f"{path} is damaged: {'; '.join(causes)}") from error


def _tensors_path(folder: Path, manifest: Manifest) -> Path:
    return folder / f"tensors-{manifest.tensors_sha256[:16]}.safetensors"


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the model file {path}: {error.strerror}") from error


def replace_file(path: Path, content: bytes) -> None:
    """Write a file so that a kill leaves the old content or the new."""
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    with writing(path.parent):
        try:
            with partial.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    """Turn a failure to write into an error that names the folder."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write a model into {folder}: {error.strerror}") from error
