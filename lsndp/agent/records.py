"""What ``model.json`` says about a checkpoint."""

import hashlib
from dataclasses import astuple, fields
from typing import Annotated, Any, Literal

import pydantic

from lsndp.agent.files import Record, Sha256
from lsndp.agent.hyperparameters import Hyperparameters
from lsndp.agent.policies.encoder import KNOWN_PORTS, Architecture
from lsndp.problem import Case, Flow, Instance, Network, Rules

FORMAT = 2
"""In format 1 every policy has graph layers of its own."""
_HASHED_IF_SET = frozenset(
    {"roll_weeks", "changeover_weeks"}
    | {"moves_per_hour", "pilot_hours", "cabotage", "reefer_plugs_ffe", "light_draft_m"}
    | {"max_transshipments", "imbalance_usd_per_ffe", "empty_lift_share"}
    | {"delay_chance", "delay_hours", "late_usd_per_ffe_day", "min_on_time"}
)
"""The optional rules' fields. An unfinished run resumes only if its data has the same hashes."""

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


class TrainingRun(Record):
    """A run's configuration, under the key ``recipe``, and the work behind these weights."""

    recipe: TrainingConfig
    lessons: int
    updates: int
    validation_profit_usd: float | None


class Ancestor(Record):
    """A checkpoint that a model was fine-tuned from."""

    tensors_sha256: Sha256
    run: TrainingRun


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
    run: TrainingRun
    lineage: tuple[Ancestor, ...]
    journal: ResumeState | None = None


def instance_sha256(instance: Instance) -> str:
    """A hash of the ports, fleet, parameters, partners, routes and demand."""
    values = [*map(_hashed, (*instance.ports, *instance.fleet, instance.parameters))]
    digest = hashlib.sha256(repr([*values, *map(astuple, instance.partners)]).encode())
    for table in vars(instance.routes).values():
        digest.update(table.tobytes())
    digest.update(instance.demands._content())
    return digest.hexdigest()


def network_sha256(network: Network) -> str:
    """A hash of the services, with any stays, and of any partners' that are taken."""
    text = repr(network.services).replace(", stays=None)", ")")
    return hashlib.sha256("\n".join([text, *network.partners]).encode()).hexdigest()


def _hashed(record: Any) -> tuple[object, ...]:
    pairs = ((field, getattr(record, field.name)) for field in fields(record))
    return tuple(
        (field.name, value) if field.name in _HASHED_IF_SET else value
        for field, value in pairs
        if field.name not in _HASHED_IF_SET or value != field.default
    )
