"""A training run of the edit policy: how it starts, resumes, divides its time and ends."""

import logging
import math
import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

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
from lsndp.agent.editing.policy import GraphPolicy, HashedPolicy, node_names
from lsndp.agent.editing.rollouts import Stretch
from lsndp.agent.editing.shocks import Shock
from lsndp.agent.editing.trial import MOST_SHOCKS, hold_trial, trial_size
from lsndp.agent.records import instance_sha256, network_sha256
from lsndp.agent.runtime import choose_device, torch_threads
from lsndp.agent.stopwatch import Stopwatch
from lsndp.agent.training.curves import Curves
from lsndp.agent.training.schedule import TrainingProgress
from lsndp.forecasting.forecast import Forecast
from lsndp.problem import InputError, Instance, Limits, Network
from lsndp.problem.checks import whole_number
from lsndp.solver import evaluate
from lsndp.solver.bridge import thread_count
from lsndp.solver.edit_policy import MOVES

_log = logging.getLogger(__name__)

# The parts of the time at which the episodes and the last update end. The trial has the rest.
_EPISODES_END, _UPDATES_END = 0.74, 0.77
_EPISODE_SHARE, _SHORTEST_S, _LONGEST_S = 1 / 150, 0.25, 20.0
_SCORINGS_PER_SEARCH = 8
"""A search takes at least so many times as long as the exact flow, which it must run."""
_SETTLING_UPDATES, _LEAST_RATE = 100, 0.2
"""After so many updates in earlier runs the learning rate is halved, but never below this part."""
_FEWEST_WEEKS = 3
_OTHER_LIMITS_EVERY = 4
_SAVING_S = 0.2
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
    started, deadline = time.monotonic(), Deadline.after(time_limit_s)
    if time_limit_s is None and updates is None:
        raise InputError("training needs a time limit or a number of updates")
    most = math.inf if updates is None else whole_number("updates", updates)
    instance, out = instance.for_network(network), Path(out)
    forecast = forecast if forecast and forecast.weeks >= _FEWEST_WEEKS else None
    draws = Draws(instance, perturb, disruptions, whole_number("the seed", seed), forecast)
    torch_device = choose_device(device, "Training the edit policy")
    inherited = _inherit(shipped.model_folder(parent) if parent else None, out)

    model = _beginning(draws, network, limits, inherited)
    if resumed := _resumed(out, model.manifest.recipe):
        model, spent_s = resumed, resumed.manifest.elapsed_s
        _log.warning("resuming the unfinished run in %s, which had spent %.0f s", out, spent_s)
        started, deadline = started - spent_s, deadline.earlier(spent_s)
    files.prepare_folder(out / _UNFINISHED)
    scoring = time.monotonic()
    evaluate(instance, network)
    shortest_s = max(_SHORTEST_S, _SCORINGS_PER_SEARCH * (time.monotonic() - scoring))
    run = _Run(draws, network, limits, started, deadline.earlier(_SAVING_S), most, shortest_s)

    with torch_threads(None), Crew(thread_count(threads)) as crew:
        model = run.learn(model, torch_device, crew, out, on_progress)
    rival, manifest = "parent" if model.champion else "search", model.manifest
    trial = run.trial(model, threads) if manifest.updates else None
    evidence = manifest.evidence.after(trial.gains_usd) if trial else manifest.evidence
    outcome = {
        "elapsed_s": time.monotonic() - started,
        "trials": manifest.trials + bool(trial),
        "trial": trial,
        "evidence": Evidence() if evidence.is_enough else evidence,
    }
    manifest = manifest.model_copy(update=outcome)
    champion = model.newest if evidence.is_enough else model.champion
    edit_checkpoint.save(out, EditModel(model.newest, champion, manifest))
    with files.writing(out):
        shutil.rmtree(out / _UNFINISHED)
    return EditTrainingResult(
        out=out,
        resumed=resumed is not None,
        device=torch_device.type,
        episodes=manifest.episodes,
        updates=manifest.updates,
        all_updates=manifest.earlier_updates + manifest.updates,
        elapsed_s=manifest.elapsed_s,
        rival=rival,
        trial=trial,
        evidence=evidence,
        promoted=evidence.is_enough,
    )


@dataclass(frozen=True)
class _Run:
    """Episodes and trials are numbered over all runs, so each meets shocks of its own."""

    draws: Draws
    network: Network
    limits: Limits
    started: float
    deadline: Deadline
    most_updates: float
    shortest_s: float

    def learn(
        self,
        model: EditModel,
        device: torch.device,
        crew: Crew,
        out: Path,
        on_progress: Callable[[TrainingProgress], None] | None,
    ) -> EditModel:
        """Each update learns from one episode of each thread, while the next are being played."""
        assert isinstance(model.newest, GraphPolicy)
        manifest, settings = model.manifest, EditHyperparameters.on(device)
        curves = Curves(out / "dvclive", manifest.recipe.model_dump(mode="json"), manifest.updates)
        settled = max(_LEAST_RATE, 1 / (1 + manifest.earlier_updates / _SETTLING_UPDATES))
        settings = replace(settings, learning_rate=settled * settings.learning_rate)
        learner, done = EditLearner(model.newest, device, settings), self._done(manifest.updates)
        self._begin_episodes(crew, model.newest, manifest)
        stopwatch = Stopwatch()
        while episodes := crew.collect():
            counts = {
                "episodes": manifest.episodes + len(episodes),
                "updates": manifest.updates + 1,
            }
            manifest = manifest.model_copy(update=counts)
            self._begin_episodes(crew, learner.network.policy(), manifest)
            before, done = done, self._done(manifest.updates)
            rng = self.draws.rng(Use.UPDATES, manifest.earlier_updates + manifest.updates)
            samples = learner.samples
            with stopwatch.timing("torch"):
                stretches = [stretch for episode in episodes for stretch in episode]
                figures = learner.update(stretches, (before, done), rng, self._at(_UPDATES_END))
            figures |= _figures(episodes) | {"torch_share": stopwatch.shares(0.0)["torch_share"]}
            figures["samples"] = learner.samples - samples
            stopwatch, spent_s = Stopwatch(), time.monotonic() - self.started
            manifest = manifest.model_copy(update={"elapsed_s": spent_s})
            model = EditModel(learner.network.policy(), model.champion, manifest)
            curves.log(manifest.updates, figures | {"elapsed_s": spent_s})
            edit_checkpoint.save(out / _UNFINISHED, model)
            if on_progress:
                shown = min(1.0, max(spent_s / self._whole_s, manifest.updates / self.most_updates))
                on_progress(TrainingProgress("edits", spent_s, shown, manifest.updates, figures))
        return model

    def trial(self, model: EditModel, threads: int | None) -> PolicyTrial | None:
        """The newest weights against the champion."""
        manifest = model.manifest
        count, seconds = trial_size(manifest.updates, manifest.elapsed_s, self.deadline)
        seconds = max(min(seconds, _LONGEST_S), self.shortest_s)
        rngs = (self.draws.rng(Use.TRIALS, MOST_SHOCKS * manifest.trials + n) for n in range(count))
        shocks = (Shock.drawn(self.draws, self.network, self.limits, rng) for rng in rngs)
        return hold_trial(model.newest, model.champion, shocks, seconds, threads, self.deadline)

    def _begin_episodes(self, crew: Crew, policy: GraphPolicy, manifest: EditManifest) -> None:
        left_s = self._at(_EPISODES_END).remaining_s
        if manifest.updates < self.most_updates and left_s > self.shortest_s:
            seconds = max(min(_EPISODE_SHARE * self._whole_s, _LONGEST_S, left_s), self.shortest_s)
            setting = partial(self._setting, seconds if math.isfinite(left_s) else None)
            first = manifest.earlier_episodes + manifest.episodes
            crew.begin([partial(setting, first + at) for at in range(crew.size)], policy)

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

    @property
    def _whole_s(self) -> float:
        return max(1e-9, self.deadline.at - self.started)

    def _at(self, part: float) -> Deadline:
        return Deadline(self.started + part * self._whole_s)

    def _done(self, updates: int) -> float:
        """The part of the learning that is done."""
        spent = (time.monotonic() - self.started) / (_EPISODES_END * self._whole_s)
        return max(spent, updates / max(self.most_updates, 1))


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


def _resumed(out: Path, recipe: Recipe) -> EditModel | None:
    if not edit_checkpoint.has_edits(out / _UNFINISHED):
        return None
    try:
        model = edit_checkpoint.load(out / _UNFINISHED)
        if model.manifest.recipe != recipe:
            raise InputError("it had other data or settings")
        if not (isinstance(model.newest, GraphPolicy) and model.newest.moves == MOVES):
            raise InputError("another release began it")
    except InputError as error:
        _log.warning("the unfinished run in %s is not resumed: %s", out, error)
        return None
    return model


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
