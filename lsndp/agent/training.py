"""A training run: PPO on perturbed demand, keeping the weights that validate best."""

import hashlib
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lsndp.agent import checkpoint, ppo
from lsndp.agent.checkpoint import Ancestor, Model, Run
from lsndp.agent.encoder import Architecture
from lsndp.agent.episodes import Episodes
from lsndp.agent.features import Observer, Scaling
from lsndp.agent.masks import ActionRules
from lsndp.agent.runtime import Deadline, choose_device, require_at_least, torch_threads
from lsndp.agent.validation import Validation
from lsndp.problem import Flow, InputError, Instance
from lsndp.problem import perturb as perturbed

_UPDATES_PER_VALIDATION = 10
_FIRST_VALIDATION_SHARE = 0.15
_ROLLOUT_SHARE = 0.5
_SAVING_S = 0.2


@dataclass(frozen=True)
class TrainingProgress:
    """The state of a run after an update; `docs/agent.md` explains each figure."""

    updates: int
    elapsed_s: float
    fraction_done: float
    mean_profit_usd: float
    best_profit_usd: float
    validation_profit_usd: float
    steps_per_second: float
    diagnostics: ppo.Diagnostics


@dataclass(frozen=True)
class TrainingResult:
    """What a run did.

    Attributes
    ----------
    kept_update
        The update whose weights are in ``out``; 0 if none matched the starting weights.
    starting_profit_usd, validation_profit_usd
        The validation figures of the starting weights and of the kept ones.
    """

    out: Path
    updates: int
    episodes: int
    elapsed_s: float
    kept_update: int
    starting_profit_usd: float
    validation_profit_usd: float


def train(
    instance: Instance,
    out: Path,
    *,
    time_limit_s: float | None = None,
    updates: int | None = None,
    seed: int = 0,
    perturb: float = 0.1,
    flow: Flow = Flow.PRICED,
    start_from: Path | None = None,
    device: str = "auto",
    threads: int | None = None,
    on_progress: Callable[[TrainingProgress], None] | None = None,
) -> TrainingResult:
    """Train a policy, or fine-tune the one in ``start_from``, into the checkpoint folder ``out``.

    Parameters
    ----------
    time_limit_s, updates
        The run ends at whichever comes first; one is needed. Set-up and saving count against the
        time. With ``updates`` alone, a seed gives the same weights again on the same machine.
    perturb
        The standard deviation of each demand's quantity, as a share of that quantity.
    flow
        The cargo flow behind the rewards.
    threads
        For the flows and for torch. None gives the flows every core and torch one.
    """
    started, deadline = time.monotonic(), Deadline.after(time_limit_s)
    if time_limit_s is None and updates is None:
        raise InputError("training needs a time limit or a number of updates")
    require_at_least("updates", updates, 0)
    require_at_least("the seed", seed, 0)
    with torch_threads(threads):
        trainer = _Trainer(
            instance, Path(out), seed, perturb, Flow(flow), start_from, device, threads
        )
        starting_usd = trainer.validation.calibrate(
            trainer.model.policy, deadline.share(_FIRST_VALIDATION_SHARE)
        )
        trainer.keep(starting_usd)
        final = Deadline(deadline.at - _SAVING_S)
        # With no depth to validate at, no update could ever be kept.
        while trainer.validation.services and trainer.updates != updates:
            learning = Deadline(final.at - 1.5 * trainer.validation.seconds)
            done = trainer.updates / updates if updates else 0.0
            if time_limit_s:
                done = max(done, min(1.0, (time.monotonic() - started) / time_limit_s))
            if learning.passed or not (progress := trainer.learn(done, learning, started)):
                break
            if on_progress:
                on_progress(progress)
            if trainer.updates % _UPDATES_PER_VALIDATION == 0:
                trainer.validate(final)
        trainer.validate(final)
    return TrainingResult(
        out=trainer.out,
        updates=trainer.updates,
        episodes=trainer.episodes,
        elapsed_s=time.monotonic() - started,
        kept_update=trainer.kept_update,
        starting_profit_usd=starting_usd,
        validation_profit_usd=trainer.kept_usd,
    )


class _Trainer:
    """A model in training, and the best of it so far in ``out``."""

    def __init__(
        self,
        instance: Instance,
        out: Path,
        seed: int,
        level: float,
        flow: Flow,
        start_from: Path | None,
        device: str,
        threads: int | None,
    ) -> None:
        self.out, self._instance, self._seed = out, instance, seed
        self._level, self._flow, self._threads = level, flow, threads
        self._lineage: tuple[Ancestor, ...] = ()
        weights_seed, validation_seed, playing_seed = np.random.SeedSequence(seed).spawn(3)
        if start_from is None:
            drawn = int(weights_seed.generate_state(1)[0])
            self.model = Model.untrained(Architecture(), Scaling(), drawn, choose_device(device))
        else:
            self.model, parent = checkpoint.load(Path(start_from), choose_device(device))
            ancestor = Ancestor(tensors_sha256=parent.tensors_sha256, run=parent.run)
            self._lineage = (*parent.lineage, ancestor)
        self._rng = np.random.default_rng(playing_seed)
        self._settings = ppo.Hyperparameters.sized_for(instance)
        self._observer = Observer(ActionRules(instance), self.model.scaling)
        self._draws = self._draw_demands()
        self.validation = Validation(
            self._observer, self._settings, level, flow, threads, validation_seed
        )
        checkpoint.prepare_folder(out)
        self.updates = self.episodes = self.kept_update = self._validated_update = 0
        self.kept_usd = -np.inf

    def learn(self, done: float, deadline: Deadline, started: float) -> TrainingProgress | None:
        """Play a batch of episodes and update on it. None if there was no time for one action."""
        began, policy, settings = time.monotonic(), self.model.policy, self._settings
        episodes = Episodes(self._observer, self._draws, self._flow, self._threads)
        rollout = ppo.collect(policy, episodes, settings, self._rng, deadline.share(_ROLLOUT_SHARE))
        if rollout is None:
            return None
        diagnostics = ppo.update(
            policy,
            self.model.optimiser,
            self._observer,
            rollout,
            settings,
            done,
            self._rng,
            deadline,
        )
        self.updates += 1
        self.episodes += len(self._draws)
        self._draws = self._draw_demands()
        return TrainingProgress(
            updates=self.updates,
            elapsed_s=time.monotonic() - started,
            fraction_done=done,
            mean_profit_usd=float(episodes.best_profit_usd.mean()),
            best_profit_usd=float(episodes.best_profit_usd.max()),
            validation_profit_usd=self.kept_usd,
            steps_per_second=len(rollout.advantage) / (time.monotonic() - began),
            diagnostics=diagnostics,
        )

    def validate(self, deadline: Deadline) -> None:
        """Measure weights that have not been measured, and keep them if they are the best."""
        if self._validated_update != self.updates:
            self._validated_update = self.updates
            profit_usd = self.validation.measure(self.model.policy, deadline)
            # The best of a few samples stops rising while the policy still improves, so the
            # later weights win a tie.
            if profit_usd >= self.kept_usd:
                self.keep(profit_usd)

    def keep(self, profit_usd: float) -> None:
        """Save the current weights, which validated at this figure."""
        instance = self._instance
        columns = b"".join(column.tobytes() for column in vars(instance.demands).values())
        run = Run(
            instance=instance.name,
            rules=instance.rules,
            case=instance.case,
            demand_sha256=hashlib.sha256(columns).hexdigest(),
            flow=self._flow,
            perturb=self._level,
            seed=self._seed,
            hyperparameters=self._settings,
            updates=self.updates,
            validation_profit_usd=profit_usd,
        )
        checkpoint.save(self.out, self.model, run, self._lineage)
        self.kept_update, self.kept_usd = self.updates, profit_usd

    def _draw_demands(self) -> list[Instance]:
        settings = self._settings
        draws = [
            perturbed(self._instance, self._level, self._rng) for _ in range(settings.demand_draws)
        ]
        return [draw for draw in draws for _ in range(settings.episodes_per_draw)]
