"""``lsndp train``."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from lsndp.agent.options import Device, Preset
from lsndp.cli.options.changes import ChangeLimits, read_start
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import FlowOption, PerturbOption, SearchOptions
from lsndp.cli.signals import sigterm_as_ctrl_c
from lsndp.problem import Flow, InputError, Limits, Scenario

if TYPE_CHECKING:
    from lsndp.agent.editing.run import EditTrainingResult
    from lsndp.agent.training.run import TrainingResult
    from lsndp.agent.training.schedule import TrainingProgress

_DEFAULT_TIME_LIMIT_S = 600.0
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


class Policy(StrEnum):
    ENCODER = "encoder"
    ENCODER_DECODER = "encoder-decoder"


@sigterm_as_ctrl_c()
def train(
    source: InstanceOptions,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the model into.")],
    policy: Annotated[
        Policy | None,
        typer.Option(help="The kind of policy.", show_default="encoder-decoder, or that of --from"),
    ] = None,
    preset: Annotated[
        Preset, typer.Option(help="The policy's sizes and the settings of PPO.")
    ] = Preset.CPU,
    imitate: Annotated[
        bool | None,
        typer.Option(help="Imitate the search before PPO.", show_default="on 30 ports or more"),
    ] = None,
    updates: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="Stop after N updates; alone, it is repeatable."),
    ] = None,
    perturb: PerturbOption = 0.1,
    disruptions: Annotated[
        float,
        typer.Option(
            metavar="SHARE",
            min=0,
            max=1,
            help="The share of draws in which lanes, rates, the fleet and ports change too.",
        ),
    ] = 0.2,
    parent: Annotated[
        Path | None,
        typer.Option("--from", metavar="DIR", help="A model to fine-tune, or 'shipped'."),
    ] = None,
    start_from: Annotated[
        Path | None,
        typer.Option(metavar="NETWORK", help="Train the edit policy, on shocks to this network."),
    ] = None,
    flow: FlowOption = Flow.PRICED,
    device: Annotated[Device, typer.Option(help="Where the policy runs.")] = Device.AUTO,
    *,
    search: SearchOptions,
    limits: ChangeLimits,
    output: Output,
) -> None:
    """Train a policy on perturbed demand, for ten minutes unless told otherwise.

    The policy builds networks, or with --start-from chooses the edits that the search tries.
    If it is killed, the same command goes on from where it stopped.
    """
    started = time.monotonic()
    problem, time_limit_s = source.read(), search.time_limit
    if start_from is None and limits:
        raise InputError("limits on changes need --start-from")
    if time_limit_s is None and updates is None:
        time_limit_s = _DEFAULT_TIME_LIMIT_S

    def left_s() -> float | None:
        spent_s = time.monotonic() - started
        return None if time_limit_s is None else max(0.0, time_limit_s - spent_s)

    if start_from is not None:
        if policy or imitate is not None or preset is not Preset.CPU or flow is not Flow.PRICED:
            raise InputError(
                "--policy, --preset, --imitate and --flow are for a policy that builds networks, "
                "so they cannot be given with --start-from"
            )
        start = read_start(start_from, problem, Scenario(), limits.lock)[1]
        from lsndp.agent.editing.run import train_edits

        with _progress(f"{out} holds the work so far") as show:
            edits = train_edits(
                problem,
                start.network,
                out,
                limits=Limits(limits.max_changes, limits.change_cost, start.locked),
                time_limit_s=left_s(),
                episodes=updates,
                seed=search.seed,
                perturb=perturb,
                disruptions=disruptions,
                parent=parent,
                device=device,
                threads=search.threads,
                on_progress=show,
            )
        trial = edits.trial.model_dump() if edits.trial else None
        data = {"instance": problem.name, **vars(edits), "out": str(out), "trial": trial}
        output.print(data | {"policy": "edits"}, _edits_summary(problem.name, edits))
        return

    from lsndp.agent.training.run import train as run_training

    with _progress(f"{out} holds a model") as show:
        result = run_training(
            problem,
            out,
            time_limit_s=left_s(),
            updates=updates,
            policy=policy.value if policy else None,
            preset=preset.value,
            imitate=imitate,
            seed=search.seed,
            perturb=perturb,
            disruptions=disruptions,
            flow=flow,
            start_from=parent,
            device=device,
            threads=search.threads,
            on_progress=show,
        )
    if result.updates == result.lessons == 0 and updates != 0:
        typer.echo("warning: the time limit left no room for an update; raise it", err=True)
    data = {"instance": problem.name, **asdict(result), "out": str(out)}
    output.print(data, _summary(problem.name, flow, result))


@contextmanager
def _progress(note: str) -> Iterator[Callable[["TrainingProgress"], None]]:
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


def _summary(name: str, flow: Flow, result: "TrainingResult") -> str:
    lessons = f"{result.lessons:,} networks imitated, " if result.lessons else ""
    lines = [
        f"Trained on {name} for {result.elapsed_s:.0f} s: "
        f"{lessons}{result.updates:,} updates, {result.episodes:,} episodes."
    ]
    for test, before, after in (
        ("Validation", result.starting_profit_usd, result.validation_profit_usd),
        ("Held-out", result.held_out_before_usd, result.held_out_after_usd),
    ):
        if before is not None and after is not None:
            lines.append(
                f"{test} profit ({flow} flow): "
                f"{before:,.0f} USD per week before, {after:,.0f} after."
            )
    kept = "The best weights" if result.promoted else "Nothing did better, so the starting weights"
    return "\n".join([*lines, f"{kept} are in {result.out}"])


def _edits_summary(name: str, result: "EditTrainingResult") -> str:
    lines = [f"Trained on {name} for {result.elapsed_s:.0f} s: {result.episodes:,} episodes."]
    rival = "the search alone" if result.rival == "search" else "the policy that it began from"
    if trial := result.trial:
        lines.append(
            f"On {trial.shocks} held-out shocks it gained {trial.gain_usd:z,.0f} USD per week over "
            f"{rival}, with a standard error of {trial.standard_error_usd:,.0f}."
        )
    else:
        lines.append(f"There was no time to try it against {rival}.")
    if result.promoted:
        kept = "The edit policy is"
    elif result.rival == "search":
        kept = "Searches will not use it yet. To train it further, give --from the model"
    else:
        kept = "So the policy that it began from is"
    return "\n".join([*lines, f"{kept} in {result.out}"])
