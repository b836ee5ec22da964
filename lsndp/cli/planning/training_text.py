"""What ``lsndp train`` shows while it runs, and when it ends."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from lsndp.agent.editing.evidence import ENOUGH
from lsndp.problem import Flow, Instance

if TYPE_CHECKING:
    from lsndp.agent.building.run import TrainingResult
    from lsndp.agent.editing.edit_training import EditTrainingResult
    from lsndp.agent.progress import TrainingProgress

_LOG_INTERVAL_S = 10.0
_UPDATING = ("PPO", "edits")
_SHOWN = {
    "lessons": "networks {}",
    "teacher_profit_usd": "profit {:,.0f}",
    "imitation_loss": "loss {:.2f}",
    "mean_profit_usd": "profit mean {:,.0f}",
    "best_profit_usd": "best {:,.0f}",
    "validation_profit_usd": "validation {:,.0f}",
    "gain_usd": "gain {:,.0f}",
    "tries": "tries {:,.0f}",
    "acceptances": "accepted {:,.0f}",
    "approximate_kl": "KL {:.3f}",
    "clip_fraction": "clipped {:.2f}",
    "entropy": "entropy {:.2f}",
    "explained_variance": "explained {:.2f}",
    "steps_per_second": "{:.0f} steps/s",
    "torch_share": "torch {:.0%}",
    "environment_share": "environment {:.0%}",
    "flow_share": "flow {:.0%}",
}


@contextmanager
def progress(note: str) -> Iterator[Callable[["TrainingProgress"], None]]:
    """A bar on a terminal, and a line of diagnostics every few seconds in any case.

    An interruption after the first step gives the ``note``; before it, the folder may still be
    empty or hold an earlier run's model.
    """
    console = Console(stderr=True, highlight=False, soft_wrap=True)
    columns = (TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn())
    logged_s = -math.inf
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("training", total=1.0)

        def show(progress: "TrainingProgress") -> None:
            nonlocal logged_s
            bar.update(task, completed=progress.fraction_done)
            if progress.elapsed_s - logged_s >= _LOG_INTERVAL_S:
                logged_s = progress.elapsed_s
                console.print(_line(progress))

        try:
            yield show
        except KeyboardInterrupt:
            if math.isfinite(logged_s):
                message = f"Interrupted. {note}; the same command resumes the run."
                console.print(message, markup=False)
            raise


def _line(progress: "TrainingProgress") -> str:
    figures = progress.figures
    parts = [form.format(figures[name]) for name, form in _SHOWN.items() if name in figures]
    step = f"update {progress.updates}" if progress.phase in _UPDATING else progress.phase
    return "  ".join([f"{progress.elapsed_s:4.0f} s", step, *parts])


def summary(instance: Instance, flow: Flow, result: "TrainingResult") -> str:
    penalty = ", less the rejection penalty" * instance._has_penalty
    lessons = f"{result.lessons:,} networks imitated, " if result.lessons else ""
    lines = [
        f"{_trained(instance, result.elapsed_s)}: "
        f"{lessons}{result.updates:,} updates, {result.episodes:,} episodes."
    ]
    for test, before, after in (
        ("Validation", result.starting_profit_usd, result.validation_profit_usd),
        ("Held-out", result.held_out_before_usd, result.held_out_after_usd),
    ):
        if before is not None and after is not None:
            lines.append(
                f"{test} profit ({flow} flow{penalty}): "
                f"{before:,.0f} USD per week before, {after:,.0f} after."
            )
    kept = "The best weights" if result.promoted else "Nothing did better, so the starting weights"
    return "\n".join([*lines, f"{kept} are in {result.out}"])


def edits_summary(instance: Instance, result: "EditTrainingResult") -> str:
    lines = [
        f"{_trained(instance, result.elapsed_s)}: "
        f"{result.updates:,} updates, {result.episodes:,} episodes."
    ]
    rival = "the search alone" if result.rival == "search" else "the champion"
    if trial := result.trial:
        lines.append(
            f"On {trial.shocks} held-out shocks it gained {trial.gain_usd:z,.0f} USD per week over "
            f"{rival}, with a standard error of {trial.standard_error_usd:,.0f}."
        )
        if instance._has_penalty:
            lines.append(f"Of that gain, {trial.gain_before_penalty_usd:z,.0f} USD is cash.")
    else:
        lines.append(f"There was no time to try it against {rival}.")
    if (evidence := result.evidence).trials:
        lines.append(
            f"The evidence for it, from {evidence.shocks} shocks in all, is "
            f"{evidence.e_value:,.2f}; it becomes the champion at {ENOUGH:.0f}."
        )
    if result.promoted:
        kept = "The edit policy is"
    else:
        kept = "Searches will not use it yet. To train it further, give --from the model"
    return "\n".join([*lines, f"{kept} in {result.out}"])


def _trained(instance: Instance, elapsed_s: float) -> str:
    return f"Trained on {instance.name} under the {instance.rules} rules for {elapsed_s:.0f} s"
