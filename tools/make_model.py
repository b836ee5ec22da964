"""Train the shipped model on generated instances: ``python -m tools.make_model``.

The policy reads the graph network of the edit policy, so `tools.make_edit_model` is run first.
It imitates the search, and PPO goes on from there with new instances at every update.
The weights that do best on other generated instances are kept. Everything runs on one thread and
is counted in steps, so a seed gives the same weights again on one machine.
"""

import hashlib
import math
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import torch
import typer

from lsndp.agent import checkpoint, files, shipped
from lsndp.agent.building import ppo
from lsndp.agent.building.imitation import Example, examples_of, negative_log_likelihood
from lsndp.agent.checkpoint import Model
from lsndp.agent.draws import Use
from lsndp.agent.editing.edit_checkpoint import newest_in
from lsndp.agent.episodes import Episodes
from lsndp.agent.hyperparameters import Hyperparameters
from lsndp.agent.policies.base import Policy
from lsndp.agent.policies.encoder import Architecture
from lsndp.agent.records import TrainingConfig, TrainingRun
from lsndp.agent.runtime import torch_threads
from lsndp.problem import Case, Flow, Instance, Network, Rules
from lsndp.problem.arrays import Floats
from lsndp.solver import evaluate
from lsndp.solver.construct import State
from tools import random_instances
from tools.model_lessons import SHAPES, Lessons, generator, in_teaching_order

ARCHITECTURE = Architecture(graph_layers=0, restows=True)
SETTINGS = Hyperparameters(
    demand_draws=6,
    episodes_per_draw=12,
    learning_rate=(5e-3, 2e-4),
    entropy_target=(5.0, 3.5),
    regret_scale=None,
)

_IMITATION_RATE = (6e-3, 3e-4)
_IMITATION_MINIBATCH = 32
_VALIDATION_SAMPLES = 100
_UPDATES_PER_VALIDATION = 400
_RIVALS = 3


class Validation:
    """Held-out instances, on each of which the empty network scores 0 and the search's 1."""

    def __init__(self, searched: Iterator[tuple[Instance, Network]]) -> None:
        self._starts, searched_usd = [], []
        for instance, network in searched:
            start, profit_usd = State.empty(instance), evaluate(instance, network).profit_usd
            if profit_usd > start.profit_usd + start.vessel_usd:
                self._starts.append(start)
                searched_usd.append(profit_usd)
        self._empty_usd = np.array([start.profit_usd for start in self._starts])
        self._gain_usd = np.array(searched_usd) - self._empty_usd

    def measure(self, policy: Policy) -> tuple[float, float]:
        """The mean score of each instance's best sample, and their mean profit."""
        rng, best_usd = np.random.default_rng(0), []
        for start in self._starts:
            episodes = Episodes([start] * _VALIDATION_SAMPLES, Flow.PRICED, threads=1)
            policy.play(episodes, rng)
            best_usd.append(max(state.profit_usd for state in episodes.best))
        scores = (np.array(best_usd) - self._empty_usd) / self._gain_usd
        return float(scores.mean()), float(np.mean(best_usd))


def imitate(
    model: Model, lessons: Sequence[tuple[Instance, Network]], steps: int, rng: np.random.Generator
) -> None:
    """Each step learns from instances of one shape."""
    by_shape: dict[tuple[int, int], list[Example]] = defaultdict(list)
    for instance, network in lessons:
        lesson = (instance, in_teaching_order(instance, network))
        by_shape[len(instance.ports), len(instance.fleet)] += examples_of([lesson], Flow.PRICED, 1)
    groups = list(by_shape.values())
    sizes = np.array([len(group) for group in groups])
    for step in range(steps):
        group = groups[rng.choice(len(groups), p=sizes / sizes.sum())]
        rows = rng.integers(len(group), size=_IMITATION_MINIBATCH)
        loss = negative_log_likelihood(model.policy, [group[row] for row in rows])
        rate = float(np.interp(step, (0, steps), _IMITATION_RATE))
        ppo.descend(model.policy, model.optimiser, loss, rate, SETTINGS.max_gradient_norm)


def winning_margins(profit: Floats, rivals: int) -> Floats:
    """By how much each episode beats the best of some others, on average over every such set.

    Both arrays are ``[instance, episode]``, and a defeat counts as 0. This is what the episode adds
    to the best of ``rivals + 1`` samples.
    """
    count = profit.shape[1]
    sets_led = np.array([math.comb(below, rivals - 1) for below in range(count)])
    margins = (profit[:, :, None] - np.sort(profit)[:, None]).clip(min=0)
    return margins @ sets_led / math.comb(count - 1, rivals)


def winning_returns(profit: Floats) -> Floats:
    """Only the best sample is used, so only wins count. Every instance weighs about the same."""
    margins = winning_margins(profit, _RIVALS)
    spread = margins.std(axis=1, keepdims=True)
    return (margins - margins.mean(axis=1, keepdims=True)) / (spread + 0.02)


def reinforce(model: Model, settings: Hyperparameters, updates: int, seed: int) -> Iterator[int]:
    """Run PPO, and give the number of updates so far whenever the weights should be validated."""
    base = weight = settings.entropy_weight
    yield 0
    for done in range(1, updates + 1):
        rng, progress = generator(seed, Use.UPDATES, done), done / updates
        shape = SHAPES[rng.integers(len(SHAPES))]
        drawn = [
            random_instances.random_instance(rng, *shape) for _ in range(settings.demand_draws)
        ]
        starts = [s for each in drawn for s in [State.empty(each)] * settings.episodes_per_draw]
        episodes = Episodes(starts, Flow.PRICED, threads=1)
        if rollout := ppo.collect(model.policy, episodes, settings, rng, winning_returns):
            rate = ppo.between(settings.learning_rate, progress)
            found = ppo.update(model.policy, model.optimiser, rollout, settings, rate, weight, rng)
            if settings.entropy_target:
                target = float(np.interp(progress, (0, 1), settings.entropy_target))
                base, weight = ppo.steer_entropy(base, found.entropy, target)
        if done % _UPDATES_PER_VALIDATION == 0 or done == updates:
            yield done


def _recipe(seed: int) -> TrainingConfig:
    """The generator's source stands in for an instance."""
    return TrainingConfig(
        instance=shipped.TRAINED_ON,
        rules=Rules.STANDARD,
        case=Case.BASE,
        instance_sha256=hashlib.sha256(Path(random_instances.__file__).read_bytes()).hexdigest(),
        flow=Flow.PRICED,
        perturb=0.0,
        disruptions=0.0,
        imitate=True,
        seed=seed,
        hyperparameters=SETTINGS,
    )


def main(
    out: Path = shipped.FOLDER,
    seed: int = 0,
    lessons: int = 800,
    moves_per_port: int = 1500,
    imitation_steps: int = 2000,
    updates: int = 4000,
    held_out: int = 50,
    searches: Path = Path("benchmarks/models/lessons"),
) -> None:
    """Write the model into --out. The search's networks are kept in --searches for a later run."""
    started, best = time.monotonic(), -np.inf
    files.prepare_folder(out)
    with torch_threads(1):
        validation = Validation(
            Lessons(seed, Use.VALIDATION, 4 * moves_per_port, searches).first(held_out)
        )
        model = Model.untrained("encoder-decoder", ARCHITECTURE, seed, torch.device("cpu"))
        model.policy.share(newest_in(out) or newest_in(shipped.FOLDER))
        taught = list(Lessons(seed, Use.LESSONS, moves_per_port, searches).first(lessons))
        imitate(model, taught, imitation_steps, generator(seed, Use.IMITATION, 0))
        for done in reinforce(model, SETTINGS, updates, seed):
            score, profit_usd = validation.measure(model.policy)
            typer.echo(f"{time.monotonic() - started:5.0f} s  update {done}  score {score:.4f}")
            if score >= best:
                best = score
                run = TrainingRun(
                    recipe=_recipe(seed),
                    lessons=lessons,
                    updates=done,
                    validation_profit_usd=profit_usd,
                )
                # A new optimiser has no moments to save, which are twice the size of the weights.
                fresh = torch.optim.AdamW(model.policy.parameters())
                checkpoint.save(out, Model(model.kind, model.policy, fresh), run, ())


if __name__ == "__main__":
    typer.run(main)
