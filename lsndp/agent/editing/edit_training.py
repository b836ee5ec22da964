"""A training run of the edit policy: how it starts, resumes, divides its time and ends."""

import logging
import math
import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from lsndp.agent import checkpoint, files, shipped
from lsndp.agent.deadline import Deadline
from lsndp.agent.draws import Draws, Use
from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.editing.edit_checkpoint import EditManifest, PolicyTrial, Recipe
from lsndp.agent.editing.network import random_weights
from lsndp.agent.editing.regression import EditLearner
from lsndp.agent.editing.shocks import Episode
from lsndp.agent.editing.trial import hold_trial, is_won, trial_size
from lsndp.agent.records import instance_sha256, network_sha256
from lsndp.agent.runtime import choose_device, torch_threads
from lsndp.agent.stopwatch import Stopwatch
from lsndp.agent.training.curves import Curves
from lsndp.agent.training.schedule import TrainingProgress
from lsndp.problem import InputError, Instance, Limits, Network
from lsndp.problem.checks import whole_number
from lsndp.solver import evaluate
from lsndp.solver.edit_policy import EditPolicy, Tries, Weights

_log = logging.getLogger(__name__)

# The parts of the time at which the episodes and the last fit end. The trial has the rest.
_EPISODES_END, _FIT_END = 0.72, 0.77
_EPISODE_SHARE, _SHORTEST_S, _LONGEST_S = 1 / 150, 0.25, 20.0
_SCORINGS_PER_SEARCH = 8
"""A search takes at least so many times as long as the exact flow, which it must run."""
_SAMPLES_PER_NEW_ROW, _LAST_EPOCHS = 8, 12
_OTHER_LIMITS_EVERY = 4
_SAVING_S = 0.2
_UNFINISHED = "unfinished-edits"


@dataclass(frozen=True)
class EditTrainingResult:
    """What a run did, with any killed run that it resumed.

    Attributes
    ----------
    rival
        What the policy was tried against: ``search``, or ``parent`` if it began from one in use.
    promoted
        Whether it won, so that ``out`` holds it and searches use it.
    """

    out: Path
    resumed: bool
    episodes: int
    elapsed_s: float
    rival: str
    trial: PolicyTrial | None
    promoted: bool


def train_edits(
    instance: Instance,
    network: Network,
    out: Path,
    *,
    limits: Limits = Limits(),  # noqa: B008 (frozen)
    time_limit_s: float | None = None,
    episodes: int | None = None,
    seed: int = 0,
    perturb: float = 0.1,
    disruptions: float = 0.2,
    parent: Path | None = None,
    device: str = "auto",
    threads: int | None = None,
    on_progress: Callable[[TrainingProgress], None] | None = None,
) -> EditTrainingResult:
    """Train an edit policy on shocks to a feasible network, into the model folder ``out``.

    ``out`` also gets the policy that builds networks, if the ``parent`` folder has one. A killed
    run is resumed as by `train`. With ``episodes`` alone, the searches count their iterations, and
    a seed gives the same weights again.
    """
    started, deadline = time.monotonic(), Deadline.after(time_limit_s)
    if time_limit_s is None and episodes is None:
        raise InputError("training needs a time limit or a number of updates")
    most = math.inf if episodes is None else whole_number("updates", episodes)
    instance = instance.for_network(network)
    draws, out = Draws(instance, perturb, disruptions, whole_number("the seed", seed)), Path(out)
    torch_device = choose_device(device, "Training the edit policy")
    parent = shipped.model_folder(parent) if parent else None
    inherited = (
        edit_checkpoint.load(parent) if parent and edit_checkpoint.has_edits(parent) else None
    )
    files.prepare_folder(out)
    if parent and (inherited is None or (parent / files.MANIFEST).exists()):
        checkpoint.copy(parent, out)

    weights, manifest = _beginning(draws, network, limits, inherited)
    if resumed := _resumed(out, manifest.recipe):
        weights, manifest = resumed
        _log.warning(
            "resuming the unfinished run in %s, which had spent %.0f s", out, manifest.elapsed_s
        )
        started, deadline = started - manifest.elapsed_s, deadline.earlier(manifest.elapsed_s)
    deadline = deadline.earlier(_SAVING_S)
    whole_s = max(0.0, deadline.at - started)
    playing, fitting = (Deadline(started + end * whole_s) for end in (_EPISODES_END, _FIT_END))
    # A parent has met the shocks of its own episodes and trial, so its successor meets others.
    draws = replace(draws, seed=draws.seed + manifest.earlier_episodes)
    files.prepare_folder(unfinished := out / _UNFINISHED)
    curves = Curves(out / "dvclive", manifest.recipe.model_dump(mode="json"), manifest.episodes)

    scoring = time.monotonic()
    evaluate(instance, network)
    shortest_s = max(_SHORTEST_S, _SCORINGS_PER_SEARCH * (time.monotonic() - scoring))

    with torch_threads(threads):
        learner = EditLearner(weights, torch_device)
        while manifest.episodes < most and playing.remaining_s > shortest_s:
            number, rng = manifest.episodes + 1, draws.rng(Use.EDITS, manifest.episodes)
            episode = Episode.drawn(draws, network, _limits_of(number, limits, rng), rng, threads)
            seconds = max(min(_EPISODE_SHARE * whole_s, _LONGEST_S), shortest_s)
            figures = _learn_from(episode, learner, seconds, rng, playing)
            spent_s = time.monotonic() - started
            manifest = manifest.model_copy(update={"episodes": number, "elapsed_s": spent_s})
            curves.log(number, figures | {"elapsed_s": spent_s})
            edit_checkpoint.save(unfinished, learner.network.weights(), manifest)
            if on_progress:
                done = max(spent_s / whole_s, number / most)
                on_progress(TrainingProgress("edits", spent_s, min(done, 1.0), number, figures))
        learner.fit(_LAST_EPOCHS * learner.rows, draws.rng(Use.UPDATES), fitting)

    rival = EditPolicy(**inherited[0]) if inherited and inherited[1].in_use else None
    trial = None
    if manifest.episodes:
        shocks, seconds = trial_size(manifest.episodes, manifest.elapsed_s, deadline)
        seconds = max(min(seconds, _LONGEST_S), shortest_s)
        rngs = (draws.rng(Use.PROMOTION, number) for number in range(shocks))
        held_out = (Episode.drawn(draws, network, limits, rng, threads) for rng in rngs)
        trial = hold_trial(learner.policy(), rival, held_out, seconds, deadline)
    spent_s, promoted = time.monotonic() - started, is_won(trial)
    if inherited and rival and not promoted:
        edit_checkpoint.save(out, *inherited)
    else:
        outcome = {"elapsed_s": spent_s, "trial": trial, "in_use": promoted}
        edit_checkpoint.save(out, learner.network.weights(), manifest.model_copy(update=outcome))
    with files.writing(out):
        shutil.rmtree(unfinished)
    against = "parent" if rival else "search"
    return EditTrainingResult(
        out, resumed is not None, manifest.episodes, spent_s, against, trial, promoted
    )


def _beginning(
    draws: Draws, network: Network, limits: Limits, inherited: tuple[Weights, EditManifest] | None
) -> tuple[Weights, EditManifest]:
    recipe = Recipe(
        instance=draws.instance.name,
        rules=draws.instance.rules,
        instance_sha256=instance_sha256(draws.instance),
        network_sha256=network_sha256(network),
        max_changes=limits.max_changes,
        change_cost_usd=limits.change_cost_usd,
        locked=tuple(sorted(limits.locked, key=lambda lock: (isinstance(lock, str), lock))),
        max_edits=limits.max_edits,
        edit_cost_usd=limits.edit_cost_usd,
        keep_direct=limits.keep_direct,
        perturb=draws.level,
        disruptions=draws.disruptions,
        seed=draws.seed,
        parent_sha256=inherited[1].tensors_sha256 if inherited else None,
    )
    if inherited is None:
        return random_weights(draws.rng(Use.WEIGHTS)), EditManifest(recipe=recipe)
    weights, parent = inherited
    return weights, EditManifest(
        recipe=recipe, earlier_episodes=parent.earlier_episodes + parent.episodes
    )


def _resumed(out: Path, recipe: Recipe) -> tuple[Weights, EditManifest] | None:
    if not edit_checkpoint.has_edits(out / _UNFINISHED):
        return None
    try:
        weights, manifest = edit_checkpoint.load(out / _UNFINISHED)
        if manifest.recipe != recipe:
            raise InputError("it had other data or settings")
    except InputError as error:
        _log.warning("the unfinished run in %s is not resumed: %s", out, error)
        return None
    return weights, manifest


def _limits_of(number: int, limits: Limits, rng: np.random.Generator) -> Limits:
    """Some episodes differ in having limits or none, so that one policy serves both."""
    if number % _OTHER_LIMITS_EVERY and limits.max_changes != 0:
        return limits
    return Limits() if limits else Limits(max_changes=int(rng.integers(1, 7)))


def _learn_from(
    episode: Episode,
    learner: EditLearner,
    seconds: float,
    rng: np.random.Generator,
    deadline: Deadline,
) -> dict[str, float]:
    """Play an episode, and fit the policy to its tries and the earlier ones."""
    stopwatch, heard = Stopwatch(), list[Tries]()
    limit_s = max(0.0, min(seconds, deadline.remaining_s)) if math.isfinite(deadline.at) else None
    gain_usd = episode.play(learner.policy(), limit_s, heard.append).gain_usd
    (tries,) = heard
    learner.remember(tries)
    with stopwatch.timing("torch"):
        loss = learner.fit(_SAMPLES_PER_NEW_ROW * len(tries.gains), rng, deadline)
    figures = {
        "gain_usd": gain_usd,
        "tries": float(tries.counts.sum()),
        "acceptances": float(np.isfinite(tries.gains).sum()),
        "torch_share": stopwatch.shares(flow_s=0.0)["torch_share"],
    }
    return figures if loss is None else figures | {"edit_loss": loss}
