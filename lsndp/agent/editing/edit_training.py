"""A training run of the edit policy: how it starts, resumes, divides its time and ends."""

import math
import shutil
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import torch

from lsndp.agent import checkpoint, files, shipped
from lsndp.agent.deadline import Deadline
from lsndp.agent.draws import Draws, Use
from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.editing.crew import Crew
from lsndp.agent.editing.edit_checkpoint import EditManifest, EditModel, PolicyTrial, Recipe
from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.agent.editing.edit_ppo import EditHyperparameters, EditLearner
from lsndp.agent.editing.evidence import Evidence
from lsndp.agent.editing.policy import GraphPolicy, HashedPolicy
from lsndp.agent.editing.rollouts import Stretch
from lsndp.agent.editing.shocks import Shock
from lsndp.agent.editing.trial import MOST_SHOCKS, hold_trial, trial_size
from lsndp.agent.graph_network import node_names
from lsndp.agent.progress import TrainingProgress
from lsndp.agent.records import instance_sha256, network_sha256
from lsndp.agent.runtime import choose_device, torch_threads
from lsndp.agent.stopwatch import Stopwatch
from lsndp.agent.trainer import Effort, Step, run_course
from lsndp.forecasting.forecast import Forecast
from lsndp.problem import InputError, Instance, Limits, Network
from lsndp.problem.checks import whole_number
from lsndp.solver import evaluate
from lsndp.solver.bridge import thread_count
from lsndp.solver.edit_policy import MOVES

# The parts of the time at which the episodes and the last update end. The trial has the rest.
_EPISODES_END, _UPDATES_END = 0.74, 0.77
_EPISODE_SHARE, _SHORTEST_S, _LONGEST_S = 1 / 150, 0.25, 20.0
_SCORINGS_PER_SEARCH = 8
"""A search takes at least so many times as long as the exact flow, which it must run."""
_SETTLING_UPDATES, _LEAST_RATE = 100, 0.2
"""After so many updates in earlier runs the learning rate is halved, but never below this part."""
_FEWEST_WEEKS = 3
_OTHER_LIMITS_EVERY = 4
_UNFINISHED = "unfinished-edits"


@dataclass(frozen=True)
class EditTrainingResult:
    """What a run did, with any killed run that it resumed.

    Attributes
    ----------
    updates, all_updates
        Those of this run, and those behind the newest weights over all runs.
    rival
        What they were tried against: ``search``, or ``parent`` if it had a champion.
    evidence
        For the challenger, with this run's trial.
    promoted
        Whether that was enough, so that the newest weights are now the champion.
    """

    out: Path
    resumed: bool
    device: str
    episodes: int
    updates: int
    all_updates: int
    elapsed_s: float
    rival: str
    trial: PolicyTrial | None
    evidence: Evidence
    promoted: bool


def train_edits(
    instance: Instance,
    network: Network,
    out: Path,
    *,
    limits: Limits = Limits(),  # noqa: B008 (frozen)
    time_limit_s: float | None = None,
    updates: int | None = None,
    seed: int = 0,
    perturb: float = 0.1,
    disruptions: float = 0.2,
    forecast: Forecast | None = None,
    parent: Path | None = None,
    device: str = "auto",
    threads: int | None = None,
    on_progress: Callable[[TrainingProgress], None] | None = None,
) -> EditTrainingResult:
    """Train an edit policy on shocks to a feasible network, into the model folder ``out``.

    It goes on from the newest weights in the ``parent`` folder, or else from the shipped ones. The
    parent's champion stays unless the evidence is enough, and ``out`` also gets any policy of the
    parent's that builds networks. A killed run is
    resumed as by `train`. With ``updates`` alone, the searches count their iterations, and a seed
    gives the same weights again on as many threads. A ``forecast`` of three weeks or more gives the
    draws that are not disruptions.
    """
    effort = Effort.from_now(time_limit_s, updates)
    instance, out = instance.for_network(network), Path(out)
    forecast = forecast if forecast and forecast.weeks >= _FEWEST_WEEKS else None
    draws = Draws(instance, perturb, disruptions, whole_number("the seed", seed), forecast)
    torch_device = choose_device(device, "Training the edit policy")
    inherited = _inherit(shipped.model_folder(parent) if parent else None, out)
    model = _beginning(draws, network, limits, inherited)
    scoring = time.monotonic()
    evaluate(instance, network)
    shortest_s = max(_SHORTEST_S, _SCORINGS_PER_SEARCH * (time.monotonic() - scoring))
    course = _Editing(model, draws, network, limits, out, torch_device, threads, shortest_s)
    with torch_threads(None):
        return run_course(course, effort, out, on_progress)


@dataclass
class _Editing:
    """The `Course` of the edit policy.

    Episodes and trials are numbered over all runs, so each meets shocks of its own.
    """

    model: EditModel
    draws: Draws
    network: Network
    limits: Limits
    out: Path
    device: torch.device
    threads: int | None
    shortest_s: float

    @property
    def settings(self) -> dict[str, Any]:
        return self.model.manifest.recipe.model_dump(mode="json")

    @property
    def steps_done(self) -> int:
        return self.model.manifest.updates

    def resume(self) -> float | None:
        if not edit_checkpoint.has_edits(self.out / _UNFINISHED):
            return None
        model = edit_checkpoint.load(self.out / _UNFINISHED)
        if model.manifest.recipe != self.model.manifest.recipe:
            raise InputError("it had other data or settings")
        if not (isinstance(model.newest, GraphPolicy) and model.newest.moves == MOVES):
            raise InputError("another release began it")
        self.model = model
        return model.manifest.elapsed_s

    def begin(self, effort: Effort) -> None:
        files.prepare_folder(self.out / _UNFINISHED)

    def steps(self, effort: Effort) -> Generator[Step, None, None]:
        """Each update learns from one episode of each thread, while the next are being played."""
        manifest, newest = self.model.manifest, self.model.newest
        assert isinstance(newest, GraphPolicy)
        settled = max(_LEAST_RATE, 1 / (1 + manifest.earlier_updates / _SETTLING_UPDATES))
        settings = EditHyperparameters.on(self.device)
        settings = replace(settings, learning_rate=settled * settings.learning_rate)
        learner = EditLearner(newest, self.device, settings)
        done, stopwatch = _done(effort, manifest.updates), Stopwatch()
        with Crew(thread_count(self.threads)) as crew:
            self._begin_episodes(crew, newest, manifest, effort)
            while episodes := crew.collect():
                updates = manifest.updates + 1
                counts = {"episodes": manifest.episodes + len(episodes), "updates": updates}
                manifest = manifest.model_copy(update=counts)
                self._begin_episodes(crew, learner.network.policy(), manifest, effort)
                before, done = done, _done(effort, updates)
                rng = self.draws.rng(Use.UPDATES, manifest.earlier_updates + updates)
                samples, until = learner.samples, _at(effort, _UPDATES_END)
                with stopwatch.timing("torch"):
                    stretches = [stretch for episode in episodes for stretch in episode]
                    figures = learner.update(stretches, (before, done), rng, until)
                figures |= _figures(episodes) | {"samples": learner.samples - samples}
                figures["torch_share"] = stopwatch.shares(0.0)["torch_share"]
                stopwatch, spent_s = Stopwatch(), effort.elapsed_s
                manifest = manifest.model_copy(update={"elapsed_s": spent_s})
                self.model = EditModel(learner.network.policy(), self.model.champion, manifest)
                shown = min(1.0, max(spent_s / _whole_s(effort), updates / effort.updates))
                progress = TrainingProgress("edits", spent_s, shown, updates, figures)
                yield Step(updates, figures | {"elapsed_s": spent_s}, True, progress)

    def save_progress(self) -> None:
        edit_checkpoint.save(self.out / _UNFINISHED, self.model)

    def finish(self, effort: Effort, resumed: bool) -> EditTrainingResult:
        model, manifest = self.model, self.model.manifest
        trial = self._trial(effort.deadline) if manifest.updates else None
        evidence = manifest.evidence.after(trial.gains_usd) if trial else manifest.evidence
        outcome = {
            "elapsed_s": effort.elapsed_s,
            "trials": manifest.trials + bool(trial),
            "trial": trial,
            "evidence": Evidence() if evidence.is_enough else evidence,
        }
        manifest = manifest.model_copy(update=outcome)
        champion = model.newest if evidence.is_enough else model.champion
        edit_checkpoint.save(self.out, EditModel(model.newest, champion, manifest))
        with files.writing(self.out):
            shutil.rmtree(self.out / _UNFINISHED)
        return EditTrainingResult(
            out=self.out,
            resumed=resumed,
            device=self.device.type,
            episodes=manifest.episodes,
            updates=manifest.updates,
            all_updates=manifest.earlier_updates + manifest.updates,
            elapsed_s=manifest.elapsed_s,
            rival="parent" if model.champion else "search",
            trial=trial,
            evidence=evidence,
            promoted=evidence.is_enough,
        )

    def _trial(self, deadline: Deadline) -> PolicyTrial | None:
        """The newest weights against the champion."""
        model, manifest = self.model, self.model.manifest
        count, seconds = trial_size(manifest.updates, manifest.elapsed_s, deadline)
        seconds = max(min(seconds, _LONGEST_S), self.shortest_s)
        rngs = (self.draws.rng(Use.TRIALS, MOST_SHOCKS * manifest.trials + n) for n in range(count))
        shocks = (Shock.drawn(self.draws, self.network, self.limits, rng) for rng in rngs)
        return hold_trial(model.newest, model.champion, shocks, seconds, self.threads, deadline)

    def _begin_episodes(
        self, crew: Crew, policy: GraphPolicy, manifest: EditManifest, effort: Effort
    ) -> None:
        left_s = _at(effort, _EPISODES_END).remaining_s
        if manifest.updates < effort.updates and left_s > self.shortest_s:
            usual_s = min(_EPISODE_SHARE * _whole_s(effort), _LONGEST_S, left_s)
            seconds = max(usual_s, self.shortest_s) if math.isfinite(left_s) else None
            first = manifest.earlier_episodes + manifest.episodes
            settings = [partial(self._setting, seconds, first + at) for at in range(crew.size)]
            crew.begin(settings, policy)

    def _setting(self, seconds: float | None, number: int) -> tuple[NetworkEditingEnv, int]:
        draws, rng = self.draws, self.draws.rng(Use.EDITS, number)
        environment = NetworkEditingEnv(
            draws.instance,
            self.network,
            limits=_limits_of(number + 1, self.limits, rng),
            perturb=draws.level,
            disruptions=draws.disruptions,
            forecast=draws.forecast,
            seconds=seconds,
        )
        return environment, int(rng.integers(2**63))


def _whole_s(effort: Effort) -> float:
    return max(1e-9, effort.deadline.at - effort.started)


def _at(effort: Effort, part: float) -> Deadline:
    return Deadline(effort.started + part * _whole_s(effort))


def _done(effort: Effort, updates: int) -> float:
    """The part of the learning that is done."""
    spent = effort.elapsed_s / (_EPISODES_END * _whole_s(effort))
    return max(spent, updates / max(effort.updates, 1))


def _inherit(parent: Path | None, out: Path) -> EditModel | None:
    """Prepare ``out``, with any policy of the parent's that builds networks."""
    has_edits = parent is not None and edit_checkpoint.has_edits(parent)
    inherited = edit_checkpoint.load(parent) if parent and has_edits else None
    files.prepare_folder(out)
    if parent and (inherited is None or (parent / files.MANIFEST).exists()):
        checkpoint.copy(parent, out)
    return inherited


def _beginning(
    draws: Draws, network: Network, limits: Limits, inherited: EditModel | None
) -> EditModel:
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
        forecast_weeks=draws.forecast.weeks if draws.forecast else None,
        seed=draws.seed,
        parent_sha256=inherited.manifest.tensors_sha256 if inherited else None,
    )
    names, source = node_names(draws.instance), inherited
    if source is None or isinstance(source.newest, HashedPolicy):
        source = edit_checkpoint.load(shipped.FOLDER)
    newest = source.newest
    assert isinstance(newest, GraphPolicy)
    # The shipped policy too must win a trial on this instance before it serves here.
    if inherited is None or inherited.manifest.recipe.instance == shipped.TRAINED_ON:
        return EditModel(newest.knowing(names), None, EditManifest(recipe=recipe))
    parent = inherited.manifest
    is_alike = (parent.recipe.instance, parent.recipe.rules) == (recipe.instance, recipe.rules)
    manifest = EditManifest(
        recipe=recipe,
        earlier_episodes=parent.earlier_episodes + parent.episodes,
        earlier_updates=parent.earlier_updates + parent.updates,
        trials=parent.trials,
        evidence=parent.evidence if is_alike else Evidence(),
    )
    return EditModel(newest.knowing(names), inherited.champion, manifest)


def _limits_of(number: int, limits: Limits, rng: np.random.Generator) -> Limits:
    """Some episodes differ in having limits or none, so that one policy serves both."""
    if number % _OTHER_LIMITS_EVERY and limits.max_changes != 0:
        return limits
    return Limits() if limits else Limits(max_changes=int(rng.integers(1, 7)))


def _figures(episodes: list[list[Stretch]]) -> dict[str, float]:
    """Means over the episodes."""
    names = ("gain_usd", "tries", "acceptances", "steps", "accepted_steps")
    totals = np.zeros(len(names))
    for *_, moves, steps, gain_usd in (stretch for episode in episodes for stretch in episode):
        tried = [c.counts[rows].sum() for c in (moves, steps) for rows in (~c.passed, c.accepted)]
        totals += gain_usd, *tried
    return dict(zip(names, (totals / len(episodes)).tolist(), strict=True))
