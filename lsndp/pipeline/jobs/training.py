"""The job's training step: train a policy for a run, version it and record it."""

import logging
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from lsndp.agent import shipped
from lsndp.agent.building.run import TrainingResult, train
from lsndp.agent.checkpoint import read_manifest
from lsndp.agent.editing.edit_training import EditTrainingResult, train_edits
from lsndp.agent.options import Device, Preset
from lsndp.agent.progress import TrainingProgress
from lsndp.pipeline.jobs.checkpoints import restored_if_kept
from lsndp.pipeline.jobs.locks import every_locked, locks_in
from lsndp.pipeline.versioned import forecast_of, instance_of
from lsndp.planning.budget import Budget
from lsndp.planning.start import start_on
from lsndp.problem import Network
from lsndp.store import Store, StoreError
from lsndp.store.database.designs import current_design
from lsndp.store.database.models import StoredModel, Training, current_model, model_of, record_model
from lsndp.store.database.runs import Run
from lsndp.store.versions.unfinished import UnfinishedWork

_log = logging.getLogger(__name__)

_LEAST_SHARE = 0.5
_SHARING_INTERVAL_S = 30.0


def fine_tune(
    store: Store,
    run: Run,
    budget: Budget,
    *,
    preset: Preset = Preset.CPU,
    device: Device = Device.AUTO,
    resumable: bool = False,
    threads: int | None = None,
    on_progress: Callable[[TrainingProgress], None] | None = None,
) -> StoredModel:
    """Fine-tune the instance's current model on the run's feed, or train its first.

    If a design is in service, the edit policy is trained on shocks to it, under the run's limits on
    changes. Otherwise it is the policy that builds networks, whose first training starts from
    the shipped model unless the preset asks for other sizes.

    A policy that builds networks is kept only if it beats the current one on held-out draws. An
    edit policy's newest weights are kept beside its champion, and the next run goes on from them.
    A run that already has a model returns that model. A ``resumable`` run keeps its checkpoint in
    the store as it goes, and a later call, on any machine, goes on from there.
    """
    if model := model_of(store.database, run):
        return model
    instance = instance_of(store, run)
    current = current_model(store.database, run)
    previous = current_design(store.database, run.instance)
    locked = every_locked(locks_in(previous, instance, run.terms.locked)) if previous else ()
    # With no network too, so that required calls that cannot be made are refused before training.
    start = start_on(instance, previous.network if previous else Network(), locked)
    work = UnfinishedWork(store.artifacts, run.instance, run.run_id)
    with (
        restored_if_kept(store, current, "a new model is trained") as (parent, checkpoint),
        tempfile.TemporaryDirectory(prefix="lsndp-") as folder,
    ):
        out = Path(folder, "model")
        if resumable:
            work.restore(out)
        told = _sharing(work, out, on_progress) if resumable else on_progress
        left_s = budget.left_s(at_least=_LEAST_SHARE)
        result: TrainingResult | EditTrainingResult
        if previous and start.network.services:
            result = train_edits(
                instance,
                start.network,
                out,
                limits=run.limits(start.locked),
                time_limit_s=left_s,
                seed=run.seed,
                forecast=forecast_of(store, run),
                parent=checkpoint or shipped.FOLDER,  # so that every model can make a first design
                device=device,
                threads=threads,
                on_progress=told,
            )
        else:
            result = train(
                instance,
                out,
                time_limit_s=left_s,
                preset=preset,
                seed=run.seed,
                start_from=checkpoint or (shipped.FOLDER if preset == Preset.CPU else None),
                device=device,
                threads=threads,
                on_progress=told,
            )
        training, latest = (
            _training(result, is_first=parent is None),
            current_model(store.database, run),
        )
        has_learnt = isinstance(result, EditTrainingResult) and result.updates > 0
        # Another run may have ended meanwhile, and its champion must not give way to an older one.
        is_overtaken = latest != current
        if (kept := latest if is_overtaken else parent) and not (
            training.promoted or (has_learnt and not is_overtaken)
        ):
            model = record_model(store.database, run, kept.md5, kept, training)
        else:
            with store.versioning(out) as md5:
                model = record_model(store.database, run, md5, parent, training)
    if resumable:
        try:
            work.discard()
        except StoreError as error:
            _log.warning("%s, so the checkpoint stays until the next training", error)
    return model


def _training(result: TrainingResult | EditTrainingResult, is_first: bool) -> Training:
    if isinstance(result, TrainingResult):
        manifest = read_manifest(result.out)
        updates = manifest.run.updates + sum(each.run.updates for each in manifest.lineage)
        return Training(result.promoted or is_first, result.device, updates)
    return Training(
        result.promoted,
        result.device,
        result.all_updates,
        trial_gain_usd=result.trial.gain_usd if result.trial else None,
        evidence=result.evidence.e_value,
        evidence_shocks=result.evidence.shocks,
    )


def _sharing(
    work: UnfinishedWork, out: Path, then: Callable[[TrainingProgress], None] | None
) -> Callable[[TrainingProgress], None]:
    """A callback that copies ``out`` to the store now and then. Between steps, ``out`` is whole."""
    shared_at = time.monotonic()

    def share(progress: TrainingProgress) -> None:
        nonlocal shared_at
        if time.monotonic() - shared_at >= _SHARING_INTERVAL_S:
            try:
                work.save(out)
            except StoreError as error:
                _log.warning("%s, so a retry would not resume from this checkpoint", error)
            shared_at = time.monotonic()
        if then:
            then(progress)

    return share
