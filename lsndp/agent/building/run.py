"""A training run: its settings, and how it starts, resumes and ends."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lsndp.agent import checkpoint, files, shipped
from lsndp.agent.building import presets
from lsndp.agent.building.learner import Learner
from lsndp.agent.building.schedule import Schedule
from lsndp.agent.checkpoint import Model
from lsndp.agent.draws import Draws, Use
from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.progress import TrainingProgress
from lsndp.agent.records import Ancestor, PolicyKind, TrainingConfig, TrainingRun, instance_sha256
from lsndp.agent.runtime import choose_device, torch_threads
from lsndp.agent.trainer import Effort, Step, run_course
from lsndp.problem import Flow, InputError, Instance
from lsndp.problem.checks import whole_number

_FEWEST_PORTS_TO_IMITATE = 30
_FIRST_VALIDATION_SHARE = 0.3


@dataclass(frozen=True)
class TrainingResult:
    """What a run did, with any killed run that it resumed. A figure is None if not measured.

    Attributes
    ----------
    promoted
        Whether ``out`` holds weights from this run, and not the starting ones.
    starting_profit_usd, validation_profit_usd
        The validation figures of the starting weights and of the run's best.
    held_out_before_usd, held_out_after_usd
        The figures of the same two that decided whether a fine-tuned model was replaced.
    """

    out: Path
    policy: str
    resumed: bool
    device: str
    lessons: int
    updates: int
    episodes: int
    elapsed_s: float
    promoted: bool
    starting_profit_usd: float | None
    validation_profit_usd: float | None
    held_out_before_usd: float | None
    held_out_after_usd: float | None


def train(
    instance: Instance,
    out: Path,
    *,
    time_limit_s: float | None = None,
    updates: int | None = None,
    policy: PolicyKind | None = None,
    preset: str = "cpu",
    imitate: bool | None = None,
    seed: int = 0,
    perturb: float = 0.1,
    disruptions: float = 0.2,
    flow: Flow = Flow.PRICED,
    start_from: Path | None = None,
    device: str = "auto",
    threads: int | None = None,
    on_progress: Callable[[TrainingProgress], None] | None = None,
) -> TrainingResult:
    """Train a policy, or fine-tune the one in ``start_from``, into the checkpoint folder ``out``.

    A killed run in ``out`` with the same data and settings is resumed, and what it had done counts
    against the limits. `docs/construction.md` explains the settings.

    Parameters
    ----------
    time_limit_s, updates
        The run ends at whichever comes first; one is needed. Set-up and saving count against the
        time. With ``updates`` alone, a seed gives the same weights again on the same machine.
    policy
        None is that of ``start_from``, or else the encoder-decoder.
    imitate
        None imitates on 30 ports or more, given a time limit and the encoder-decoder,
        unless the preset is ``paper``.
    """
    effort = Effort.from_now(time_limit_s, updates)
    seed = whole_number("the seed", seed)
    draws, out = Draws(instance, perturb, disruptions, seed), Path(out)
    start_from = None if start_from is None else shipped.model_folder(start_from)

    with torch_threads(threads):
        model, lineage = _starting_model(draws, policy, preset, start_from, device)
        imitate = _imitates(imitate, instance, model, preset, timed=time_limit_s is not None)
        pretrained = imitate or (bool(lineage) and _has_learnt(lineage[-1].run, instance))
        config = TrainingConfig(
            instance=instance.name,
            rules=instance.rules,
            case=instance.case,
            instance_sha256=instance_sha256(instance),
            flow=Flow(flow),
            perturb=perturb,
            disruptions=disruptions,
            imitate=imitate,
            seed=seed,
            hyperparameters=presets.hyperparameters(preset, instance, pretrained),
        )
        files.prepare_folder(out)
        learner = Learner(model, lineage, config, draws, out, threads)
        if start_from is not None:
            checkpoint.copy(start_from, out)
            _keep_edit_policy(start_from, out)
        return run_course(_Building(learner, out), effort, out, on_progress)


@dataclass(frozen=True)
class _Building:
    """The `Course` of a policy that builds networks."""

    learner: Learner
    out: Path

    @property
    def settings(self) -> dict[str, Any]:
        model, config = self.learner.model, self.learner.config.model_dump(mode="json")
        return {"policy": model.kind, **vars(model.policy.architecture), **config}

    @property
    def steps_done(self) -> int:
        return self.learner.resume_state.steps

    def resume(self) -> float | None:
        return self.learner.resume_state.elapsed_s if self.learner.resume() else None

    def begin(self, effort: Effort) -> None:
        self.learner.begin(effort.deadline.share(_FIRST_VALIDATION_SHARE))

    def steps(self, effort: Effort) -> Generator[Step, None, None]:
        return Schedule(self.learner, effort).steps()

    def save_progress(self) -> None:
        self.learner.save_progress()

    def finish(self, effort: Effort, resumed: bool) -> TrainingResult:
        learner, resume_state = self.learner, self.learner.resume_state
        before, after, promoted = learner.finish()
        return TrainingResult(
            out=self.out,
            policy=learner.model.kind,
            resumed=resumed,
            device=learner.model.policy.tensor([]).device.type,
            lessons=len(learner.teacher.lessons),
            updates=resume_state.updates,
            episodes=resume_state.episodes,
            elapsed_s=effort.elapsed_s,
            promoted=promoted,
            starting_profit_usd=resume_state.starting_usd,
            validation_profit_usd=resume_state.kept_usd,
            held_out_before_usd=before,
            held_out_after_usd=after,
        )


def _starting_model(
    draws: Draws, kind: PolicyKind | None, preset: str, start_from: Path | None, device: str
) -> tuple[Model, tuple[Ancestor, ...]]:
    architecture = presets.architecture(preset)
    torch_device = choose_device(device, "Training the construction policy")
    if start_from is None:
        seed = int(draws.rng(Use.WEIGHTS).integers(2**63))
        kind = kind or "encoder-decoder"
        model = Model.untrained(kind, architecture, seed, torch_device)
        model.policy.share(edit_checkpoint.newest_in(shipped.FOLDER))
        return model, ()
    model, parent = checkpoint.load(start_from, torch_device)
    if kind not in (None, model.kind):
        raise InputError(f"the model in {start_from} has the {model.kind} policy, not {kind}")
    model.policy.share(edit_checkpoint.newest_in(start_from))
    return model, (*parent.lineage, Ancestor(tensors_sha256=parent.tensors_sha256, run=parent.run))


def _keep_edit_policy(parent: Path, out: Path) -> None:
    """It goes along, unless ``out`` has its own. The shipped one must first win a trial."""
    if edit_checkpoint.has_edits(parent) and not edit_checkpoint.has_edits(out):
        edits = edit_checkpoint.load(parent)
        if edits.manifest.recipe.instance != shipped.TRAINED_ON:
            edit_checkpoint.save(out, edits)


def _has_learnt(run: TrainingRun, instance: Instance) -> bool:
    return run.recipe.instance == instance.name and bool(run.updates or run.lessons)


def _imitates(
    asked: bool | None, instance: Instance, model: Model, preset: str, timed: bool
) -> bool:
    able = timed and model.kind == "encoder-decoder"
    if asked is None:
        return able and preset != "paper" and len(instance.ports) >= _FEWEST_PORTS_TO_IMITATE
    if asked and not able:
        raise InputError("imitation needs a time limit and the encoder-decoder policy")
    return asked
