"""A model in training: each kind of step that it takes, and what it leaves on disk."""

import shutil
import time
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np

from lsndp.agent import checkpoint, files
from lsndp.agent.building import ppo
from lsndp.agent.building.imitation import negative_log_likelihood
from lsndp.agent.building.teacher import Teacher
from lsndp.agent.building.validation import HeldOutSet
from lsndp.agent.checkpoint import Model
from lsndp.agent.deadline import NEVER, Deadline
from lsndp.agent.draws import Draws, Use
from lsndp.agent.episodes import Episodes
from lsndp.agent.policies.encoder import Architecture
from lsndp.agent.progress import Figures
from lsndp.agent.records import Ancestor, ResumeState, TrainingConfig, TrainingRun
from lsndp.agent.stopwatch import Stopwatch
from lsndp.problem import InputError, Network
from lsndp.solver.construct import State

_IMITATION_RATE = (8e-3, 3e-4)
_IMITATION_MINIBATCH = 32
_IMITATION_STEPS = 20
_LESSONS_PER_BATCH = 8


class Learner:
    """Until a run has finished, ``out/unfinished`` holds what it needs to resume.

    The best weights so far go to ``out``, unless that held a model when the run began.

    Attributes
    ----------
    lineage
        Not empty if the run fine-tunes a model. Its best weights are then a candidate, which
        reaches ``out`` only through `finish`.
    """

    def __init__(
        self,
        model: Model,
        lineage: tuple[Ancestor, ...],
        config: TrainingConfig,
        draws: Draws,
        out: Path,
        threads: int | None,
    ) -> None:
        self.model, self.lineage, self.config = model, lineage, config
        self._draws, self._out, self._threads = draws, out, threads
        self._device = model.policy.tensor([]).device
        self._unfinished = out / "unfinished"
        self._aside = self._unfinished / "best"
        weight = config.hyperparameters.entropy_weight
        self.resume_state = ResumeState(entropy_base=weight, entropy_weight=weight)
        self.teacher = Teacher(draws, config.flow, threads)
        model.policy.meet_ports(draws.instance)

    @property
    def _best(self) -> Path:
        return self._aside if self.lineage or self._aside.exists() else self._out

    def resume(self) -> bool:
        """Take up any unfinished run in ``out``. Raises `InputError` if it is not this run."""
        if not (self._unfinished / files.MANIFEST).exists():
            return False
        model, manifest = checkpoint.load(self._unfinished, self._device)
        saved = (manifest.run.recipe, manifest.lineage, model.kind, manifest.architecture)
        wanted = (self.config, self.lineage, self.model.kind, self.model.policy.architecture)
        if saved != wanted or manifest.journal is None:
            raise InputError("it had other data or settings")
        checkpoint.read_manifest(self._best)
        try:
            lessons = (self._unfinished / "lessons.json").read_bytes()
            self.teacher = Teacher(self._draws, self.config.flow, self._threads, lessons)
        except (OSError, ValueError) as error:
            raise InputError(str(error)) from error
        self.model, self.resume_state = model, manifest.journal
        return True

    def begin(self, deadline: Deadline) -> None:
        """Measure and save the starting weights, on as many instances as there is time for."""
        with files.writing(self._out):
            if self._unfinished.exists():
                shutil.rmtree(self._unfinished)
        occupied = (self._out / files.MANIFEST).exists()
        files.prepare_folder(self._aside if occupied else self._unfinished)
        resume_state, started = self.resume_state, time.monotonic()
        resume_state.validation_draws, resume_state.starting_usd = self._held_out(
            Use.VALIDATION
        ).calibrate(self.model.policy, self.config.hyperparameters.demand_draws, deadline)
        resume_state.validation_s = time.monotonic() - started
        self._keep(resume_state.starting_usd)

    def search(self, seconds: float) -> Figures:
        """Have the teacher add a lesson. A fine-tuned model's first starts from its own network."""
        if self.teacher.lessons:
            profit_usd = self.teacher.vary(seconds)
        else:
            deadline, start = Deadline.after(seconds), Network()
            if self.lineage:
                episodes = self._episodes([State.empty(self._draws.instance)], deadline.share(0.5))
                self.model.policy.play(episodes, self._rng(Use.IMITATION))
                start = max(episodes.best, key=lambda state: state.profit_usd).network
            profit_usd = self.teacher.begin(start, max(0.0, deadline.remaining_s))
        self.teacher.examples(pending=_LESSONS_PER_BATCH)
        return {"lessons": len(self.teacher.lessons), "teacher_profit_usd": profit_usd}

    def imitate(self, progress: float, deadline: Deadline) -> Figures:
        """Take some gradient steps towards the teacher's actions."""
        policy, examples, rng = self.model.policy, self.teacher.examples(), self._rng(Use.IMITATION)
        rate, losses = float(np.interp(progress, (0, 1), _IMITATION_RATE)), list[float]()
        rate *= Architecture.width / policy.architecture.width
        while len(losses) < _IMITATION_STEPS and not (losses and deadline.passed):
            rows = rng.integers(len(examples), size=_IMITATION_MINIBATCH)
            loss = negative_log_likelihood(policy, [examples[row] for row in rows])
            norm = self.config.hyperparameters.max_gradient_norm
            ppo.descend(policy, self.model.optimiser, loss, rate, norm)
            losses.append(loss.item())
        return {"imitation_loss": float(np.mean(losses))}

    def update(self, progress: float, deadline: Deadline) -> Figures | None:
        """Play a batch of episodes and update on it. None if there was no time to play them."""
        settings, resume_state = self.config.hyperparameters, self.resume_state
        policy, rng, started = self.model.policy, self._rng(Use.UPDATES), time.monotonic()
        policy.stopwatch = Stopwatch()
        draws = [self._draws.draw(rng) for _ in range(settings.demand_draws)]
        episodes = self._episodes([State.empty(instance) for instance in draws], deadline)
        rollout = ppo.collect(policy, episodes, settings, rng)
        if episodes.truncated:
            return None
        resume_state.updates += 1
        resume_state.episodes += len(episodes.states)
        profits = [state.profit_usd for state in episodes.best]
        figures = {"mean_profit_usd": float(np.mean(profits)), "best_profit_usd": max(profits)}
        if rollout is None:
            return figures
        rate, weight = ppo.between(settings.learning_rate, progress), resume_state.entropy_weight
        with policy.stopwatch.timing("torch"):
            found = ppo.update(
                policy, self.model.optimiser, rollout, settings, rate, weight, rng, deadline
            )
        if settings.entropy_target:
            if resume_state.most_entropy is None and (self.lineage or self.config.imitate):
                resume_state.most_entropy = found.entropy
            target = float(np.interp(progress, (0, 1), settings.entropy_target))
            target = min(target, resume_state.most_entropy or target)
            steered = ppo.steer_entropy(resume_state.entropy_base, found.entropy, target)
            resume_state.entropy_base, resume_state.entropy_weight = steered
        speed = len(rollout.actions) / (time.monotonic() - started)
        pace = {"learning_rate": rate, "entropy_weight": weight, "steps_per_second": speed}
        return figures | asdict(found) | pace | policy.stopwatch.shares(episodes.builder.flow_s)

    def validate(self, deadline: Deadline) -> Figures:
        """Measure the weights, and keep them if they are the best so far."""
        resume_state, started = self.resume_state, time.monotonic()
        resume_state.validated_step = resume_state.steps
        held_out = self._held_out(Use.VALIDATION)
        profit_usd = held_out.measure(self.model.policy, resume_state.validation_draws, deadline)
        if profit_usd is None:
            return {}
        resume_state.validation_s = time.monotonic() - started
        # The best of a few samples stops rising while the policy still improves, so the later
        # weights win a tie.
        if resume_state.kept_usd is None or profit_usd >= resume_state.kept_usd:
            self._keep(profit_usd)
        return {"validation_profit_usd": profit_usd}

    def save_progress(self) -> None:
        files.write_file(self._unfinished / "lessons.json", self.teacher.saved())
        checkpoint.save(
            self._unfinished, self.model, self._run(None), self.lineage, self.resume_state
        )

    def finish(self) -> tuple[float | None, float | None, bool]:
        """Replace a fine-tuned model, which ``out`` holds, only if the best weights beat it.

        Validation chose those weights, so it flatters them; both are measured on new instances,
        even past the deadline, since the run's work would otherwise be lost.
        Returns the two figures, if they were measured, and whether ``out`` has trained weights.
        """
        before, after, promoted = None, None, self.resume_state.kept_step > 0
        if self.lineage and promoted:
            held_out, count = self._held_out(Use.PROMOTION), self.resume_state.validation_draws
            before, after = (
                held_out.measure(checkpoint.load(folder, self._device)[0].policy, count, NEVER)
                for folder in (self._out, self._best)
            )
            promoted = before is not None and after is not None and after > before
        if self._best != self._out and (promoted or not self.lineage):
            checkpoint.copy(self._best, self._out)
        with files.writing(self._out):
            (self._unfinished / files.MANIFEST).unlink(missing_ok=True)
            shutil.rmtree(self._unfinished)
        return before, after, promoted

    def _keep(self, profit_usd: float | None) -> None:
        checkpoint.save(self._best, self.model, self._run(profit_usd), self.lineage)
        self.resume_state.kept_step, self.resume_state.kept_usd = (
            self.resume_state.steps,
            profit_usd,
        )

    def _run(self, profit_usd: float | None) -> TrainingRun:
        return TrainingRun(
            recipe=self.config,
            lessons=len(self.teacher.lessons),
            updates=self.resume_state.updates,
            validation_profit_usd=profit_usd,
        )

    def _held_out(self, use: Use) -> HeldOutSet:
        samples = self.config.hyperparameters.episodes_per_draw
        # A model was promoted for doing well on some instances, so its successor meets others.
        seed = self._draws.seed + (len(self.lineage) if use is Use.PROMOTION else 0)
        return HeldOutSet(
            replace(self._draws, seed=seed), use, samples, self.config.flow, self._threads
        )

    def _episodes(self, starts: list[State], deadline: Deadline) -> Episodes:
        repeats = range(self.config.hyperparameters.episodes_per_draw)
        starts = [start for start in starts for _ in repeats]
        return Episodes(starts, self.config.flow, self._threads, deadline)

    def _rng(self, use: Use) -> np.random.Generator:
        return self._draws.rng(use, self.resume_state.steps)
