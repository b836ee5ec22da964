"""What ``model.json`` says about a checkpoint."""

import hashlib
from collections.abc import Sequence
from dataclasses import fields
from typing import Annotated, Literal

import pydantic

from lsndp.agent.files import Record, Sha256
from lsndp.agent.hyperparameters import Hyperparameters
from lsndp.agent.policies.encoder import KNOWN_PORTS, Architecture
from lsndp.problem import Case, Flow, Instance, Port, Rules, VesselClass

FORMAT = 1
# Part of the format: an unfinished run resumes only if its instance has the same hash.
_DEFAULTS_AS_HASHED = (
    "Tariff(bunker_usd_per_tonne=600.0, rejection_usd_per_ffe=1000.0, call_hours=24.0)"
)
_HASHED_ONLY_IF_SET = frozenset(
    ("stay_hours", "carbon_usd_per_tonne", "berth_windows", "required_calls", "owned_vessels")
)

PolicyKind = Literal["encoder", "encoder-decoder"]


class TrainingConfig(Record):
    """What a run trains on, and how. A killed run is resumed only by one that matches it."""

    instance: str
    rules: Rules
    case: Case
    instance_sha256: Sha256
    flow: Flow
    perturb: float
    disruptions: float
    imitate: bool
    seed: int
    hyperparameters: Hyperparameters


class Run(Record):
    """A run's configuration, under the key ``recipe``, and the work behind these weights."""

    recipe: TrainingConfig
    lessons: int
    updates: int
    validation_profit_usd: float | None


class Ancestor(Record):
    """A checkpoint that a model was fine-tuned from."""

    tensors_sha256: Sha256
    run: Run


class ResumeState(Record):
    """What an unfinished run needs, beside its weights, to go on as if it had not stopped.

    Attributes
    ----------
    steps
        The pieces of work done: searches, batches of imitation and PPO updates.
    validated_step, kept_step
        The step after which the weights were last validated, and that of the best weights.
    most_entropy
        That of the first update. A pre-trained policy's entropy target never exceeds it.
    """

    model_config = pydantic.ConfigDict(frozen=False)

    elapsed_s: float = 0.0
    steps: int = 0
    updates: int = 0
    episodes: int = 0
    validation_draws: int = 0
    validation_s: float = 0.0
    validated_step: int = 0
    kept_step: int = 0
    starting_usd: float | None = None
    kept_usd: float | None = None
    entropy_base: float
    entropy_weight: float
    most_entropy: float | None = None


class Manifest(Record):
    """The contents of ``model.json``, whose keys are the names of these fields.

    ``lineage`` runs from the first ancestor to the parent. Only an unfinished run has a
    ``journal``.
    """

    format: int
    policy: PolicyKind
    architecture: Architecture
    known_ports: Annotated[tuple[str, ...], pydantic.Field(max_length=KNOWN_PORTS)]
    tensors_sha256: Sha256
    run: Run
    lineage: tuple[Ancestor, ...]
    journal: ResumeState | None = None


def instance_sha256(instance: Instance) -> str:
    """A hash of the ports, fleet, parameters, routes and demand."""
    parameters = instance.parameters._changed() or _DEFAULTS_AS_HASHED
    ports, fleet = _as_hashed(instance.ports), _as_hashed(instance.fleet)
    digest = hashlib.sha256(f"({ports}, {fleet}, {parameters})".encode())
    for table in (*vars(instance.routes).values(), *vars(instance.demands).values()):
        digest.update(table.tobytes())
    return digest.hexdigest()


def _as_hashed(records: Sequence[Port | VesselClass]) -> str:
    """The ``repr`` of the records as a tuple, less the optional columns that are not set."""
    texts = []
    for record in records:
        values = [
            f"{field.name}={value!r}"
            for field in fields(record)
            if (value := getattr(record, field.name)) != field.default
            or field.name not in _HASHED_ONLY_IF_SET
        ]
        texts.append(f"{type(record).__name__}({', '.join(values)})")
    return f"({', '.join(texts)}{',' * (len(texts) == 1)})"
