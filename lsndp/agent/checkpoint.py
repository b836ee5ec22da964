"""A model on disk: a folder with ``model.json`` and the safetensors file that it names."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

import pydantic
import safetensors.torch
import torch

from lsndp.agent.encoder import Architecture
from lsndp.agent.features import Scaling
from lsndp.agent.policy import EncoderDecoder
from lsndp.agent.ppo import Hyperparameters
from lsndp.problem import Case, Flow, InputError, Rules

FORMAT = 1
MANIFEST = "model.json"

_MOMENTS = ("step", "exp_avg", "exp_avg_sq")
_Sha256 = Annotated[str, pydantic.Field(pattern="^[0-9a-f]{64}$")]


class _Record(pydantic.BaseModel):
    model_config = pydantic.ConfigDict(frozen=True, extra="forbid")


class Run(_Record):
    """One training run. ``updates`` counts those behind the weights that were kept."""

    instance: str
    rules: Rules
    case: Case
    demand_sha256: _Sha256
    flow: Flow
    perturb: float
    seed: int
    hyperparameters: Hyperparameters
    updates: int
    validation_profit_usd: float


class Ancestor(_Record):
    """A checkpoint that a model was fine-tuned from."""

    tensors_sha256: _Sha256
    run: Run


class Manifest(_Record):
    """The contents of ``model.json``. ``lineage`` runs from the first ancestor to the parent."""

    format: int
    policy: Literal["encoder-decoder"]
    architecture: Architecture
    scaling: Scaling
    tensors_sha256: _Sha256
    run: Run
    lineage: tuple[Ancestor, ...]


@dataclass(frozen=True)
class Model:
    """A policy with what it needs to read an instance and to go on learning."""

    policy: EncoderDecoder
    optimiser: torch.optim.Optimizer
    scaling: Scaling

    @classmethod
    def untrained(
        cls, architecture: Architecture, scaling: Scaling, seed: int, device: torch.device
    ) -> "Model":
        """Draw starting weights, leaving torch's global generator as it was."""
        with torch.random.fork_rng(devices=[]):
            torch.default_generator.manual_seed(seed)
            policy = EncoderDecoder(architecture).to(device)
        return cls(policy, torch.optim.AdamW(policy.parameters(), fused=True), scaling)


def prepare_folder(folder: Path) -> None:
    """Create the folder of a checkpoint, so that a bad one fails before any training."""
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def save(folder: Path, model: Model, run: Run, lineage: tuple[Ancestor, ...]) -> None:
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
        policy="encoder-decoder",
        architecture=model.policy.architecture,
        scaling=model.scaling,
        tensors_sha256=hashlib.sha256(content).hexdigest(),
        run=run,
        lineage=lineage,
    )
    path = _tensors_path(folder, manifest)
    with _writing(folder):
        _replace(path, content)
        _replace(folder / MANIFEST, manifest.model_dump_json(indent=2).encode() + b"\n")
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
    model = Model.untrained(manifest.architecture, manifest.scaling, 0, device)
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
    except ValueError as error:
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


def _replace(path: Path, content: bytes) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write a model into {folder}: {error.strerror}") from error
