"""A training run: its settings, and how it starts, resumes and ends."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from lsndp.agent import checkpoint, files, shipped
from lsndp.agent.checkpoint import Model
from lsndp.agent.deadline import Deadline
from lsndp.agent.draws import Draws, Use
from lsndp.agent.records import Ancestor, PolicyKind, TrainingConfig, TrainingRun, instance_sha256
from lsndp.agent.runtime import choose_device, torch_threads
from lsndp.agent.training import presets
from lsndp.agent.training.curves import Curves
from lsndp.agent.training.learner import Learner
from lsndp.agent.training.schedule import Schedule, TrainingProgress
from lsndp.problem import Flow, InputError, Instance
from lsndp.problem.checks import whole_number

_log = logging.getLogger(__name__)

_FEWEST_PORTS_TO_IMITATE = 30
_FIRST_VALIDATION_SHARE = 0.3
_SAVING_S = 0.2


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
    started, deadline = time.monotonic(), Deadline.after(time_limit_s)
    if time_limit_s is None and updates is None:
        raise InputError("training needs a time limit or a number of updates")
    updates = None if updates is None else whole_number("updates", updates)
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
        if resumed := learner.resume():
            spent_s = learner.resume_state.elapsed_s
            _log.warning("resuming the unfinished run in %s, which had spent %.0f s", out, spent_s)
            started, deadline = started - spent_s, deadline.earlier(spent_s)
        else:
            learner.begin(deadline.share(_FIRST_VALIDATION_SHARE))
        resume_state, deadline = learner.resume_state, deadline.earlier(_SAVING_S)
        params = {"policy": model.kind, **vars(model.policy.architecture)}
        curves = Curves(
            out / "dvclive", params | config.model_dump(mode="json"), resume_state.steps
        )
        Schedule(learner, curves, started, deadline, updates, on_progress).run()
        before, after, promoted = learner.finish()
    return TrainingResult(
        out=out,
        policy=model.kind,
        resumed=resumed,
        device=model.policy.tensor([]).device.type,
        lessons=len(learner.teacher.lessons),
        updates=resume_state.updates,
        episodes=resume_state.episodes,
        elapsed_s=time.monotonic() - started,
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
        return Model.untrained(kind, architecture, seed, torch_device), ()
    model, parent = checkpoint.load(start_from, torch_device)
    if kind not in (None, model.kind):
        raise InputError(f"the model in {start_from} has the {model.kind} policy, not {kind}")
    return model, (*parent.lineage, Ancestor(tensors_sha256=parent.tensors_sha256, run=parent.run))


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
