"""Train the shipped edit policy on generated instances: ``python -m tools.make_edit_model``.

Each instance gets a network in service from the search, and each update learns from shocks to a
few of them. Everything runs on one thread and is counted in moves, so a seed gives the same weights
again on one machine.
"""

import hashlib
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
import typer

from lsndp.agent import files, shipped
from lsndp.agent.draws import Use
from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.editing.edit_checkpoint import EditManifest, EditModel, Recipe
from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.agent.editing.edit_ppo import EditLearner
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.editing.rollouts import Stretch, play
from lsndp.agent.runtime import torch_threads
from lsndp.problem import Flow, Instance, Limits, Network, Rules
from lsndp.solver import SearchRequest, improve
from tools import random_instances
from tools.model_lessons import generator

_SHAPES = ((13, 2), (18, 3), (24, 3), (32, 4), (42, 5))
_RULES = (Rules.TIMED, Rules.SCHEDULED, Rules.TIMED, Rules.STANDARD, Rules.TIMED, Rules.TIMED)
_PERTURB, _DISRUPTIONS, _LIMITED_SHARE = 0.3, 0.5, 0.35
_EPISODES_PER_UPDATE = 2


def in_service(seed: int, number: int, moves_per_port: int) -> tuple[Instance, Network]:
    """A generated instance, with the search's network for it."""
    rng = generator(seed, Use.LESSONS, number)
    instance = random_instances.random_instance(rng, *_SHAPES[number % len(_SHAPES)])
    instance = replace(instance, rules=_RULES[number % len(_RULES)])
    moves = moves_per_port * len(instance.ports)
    found = improve(instance, SearchRequest(iterations=moves, threads=1, flow=Flow.PRICED))
    if found.interrupted:
        raise KeyboardInterrupt
    return instance, found.evaluation.network


def _episode(
    line: tuple[Instance, Network],
    policy: GraphPolicy,
    moves_per_port: int,
    rng: np.random.Generator,
) -> list[Stretch]:
    is_limited = rng.random() < _LIMITED_SHARE
    environment = NetworkEditingEnv(
        *line,
        limits=Limits(int(rng.integers(1, 7))) if is_limited else Limits(),
        perturb=_PERTURB,
        disruptions=_DISRUPTIONS,
        iterations=moves_per_port * len(line[0].ports),
    )
    return play(environment, policy, int(rng.integers(2**63)))


def _recipe(seed: int) -> Recipe:
    """The generator's source stands in for an instance and its network."""
    source = hashlib.sha256(Path(random_instances.__file__).read_bytes()).hexdigest()
    return Recipe(
        instance=shipped.TRAINED_ON,
        rules=Rules.TIMED,
        instance_sha256=source,
        network_sha256=source,
        max_changes=None,
        change_cost_usd=0,
        locked=(),
        perturb=_PERTURB,
        disruptions=_DISRUPTIONS,
        seed=seed,
        parent_sha256=None,
    )


def main(
    out: Path = shipped.FOLDER,
    seed: int = 0,
    instances: int = 60,
    moves_per_port: int = 2000,
    updates: int = 700,
) -> None:
    """Write the edit policy into --out, beside any construction policy there."""
    started = time.monotonic()
    files.prepare_folder(out)
    lines = [in_service(seed, number, moves_per_port) for number in range(instances)]
    with torch_threads(1):
        untrained = GraphPolicy.untrained(generator(seed, Use.WEIGHTS, 0))
        learner = EditLearner(untrained, torch.device("cpu"))
        for update in range(updates):
            rng, policy, stretches = (
                generator(seed, Use.EDITS, update),
                learner.network.policy(),
                [],
            )
            for at in rng.integers(instances, size=_EPISODES_PER_UPDATE):
                stretches += _episode(lines[at], policy, moves_per_port, rng)
            figures = learner.update(stretches, (update / updates, (update + 1) / updates), rng)
            shown = "  ".join(f"{name} {value:.3f}" for name, value in figures.items())
            typer.echo(f"{time.monotonic() - started:5.0f} s  update {update + 1}  {shown}")
    episodes, policy = _EPISODES_PER_UPDATE * updates, learner.network.policy()
    manifest = EditManifest(recipe=_recipe(seed), episodes=episodes, updates=updates)
    edit_checkpoint.save(out, EditModel(policy, policy, manifest))


if __name__ == "__main__":
    typer.run(main)
