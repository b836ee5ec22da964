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

from lsndp.cli import options
from lsndp.problem import Case, Flow, Rules

if TYPE_CHECKING:
    from lsndp.agent import TrainingProgress, TrainingResult

_DEFAULT_TIME_LIMIT_S = 600.0
_LOG_INTERVAL_S = 10.0


class Policy(StrEnum):
    ENCODER_DECODER = "encoder-decoder"


class Device(StrEnum):
    AUTO = "auto"
    CPU = "cpu"
    CUDA = "cuda"


def train(
    instance: options.InstanceArgument,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the model into.")],
    policy: Annotated[Policy, typer.Option(help="The kind of policy.")] = Policy.ENCODER_DECODER,
    time_limit_s: options.TimeLimitOption = None,
    updates: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="Stop after N updates; alone, it is repeatable."),
    ] = None,
    seed: options.SeedOption = 0,
    perturb: Annotated[
        float,
        typer.Option(metavar="SHARE", min=0, help="The spread of each quantity, as a share of it."),
    ] = 0.1,
    start_from: Annotated[
        Path | None, typer.Option("--from", metavar="DIR", help="A model to fine-tune.")
    ] = None,
    flow: options.FlowOption = Flow.PRICED,
    device: Annotated[Device, typer.Option(help="Where the policy runs.")] = Device.AUTO,
    threads: options.ThreadsOption = None,
    demand: options.DemandOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    json_output: options.JsonOption = False,
) -> None:
    """Train a policy by PPO on perturbed demand, for ten minutes unless told otherwise."""
    started = time.monotonic()
    from lsndp import formats

    problem = formats.read_instance(instance, demand=demand, rules=rules, case=case)
    from lsndp import agent

    if time_limit_s is None and updates is None:
        time_limit_s = _DEFAULT_TIME_LIMIT_S
    if time_limit_s is not None:
        time_limit_s = max(0.0, time_limit_s - (time.monotonic() - started))
    with _progress(out) as show:
        result = agent.train(
            problem,
            out,
            time_limit_s=time_limit_s,
            updates=updates,
            seed=seed,
            perturb=perturb,
            flow=flow,
            start_from=start_from,
            device=device,
            threads=threads,
            on_progress=show,
        )
    if result.updates == 0 and updates != 0:
        typer.echo("warning: the time limit left no room for an update; raise it", err=True)
    data = {"instance": problem.name, "policy": policy, **asdict(result), "out": str(out)}
    options.print_result(json_output, data, _summary(problem.name, flow, result))


@contextmanager
def _progress(out: Path) -> Iterator[Callable[["TrainingProgress"], None]]:
    """A bar on a terminal, and a line of diagnostics every few seconds in any case.

    An interruption after the first update says where the model is; before it, ``out`` may still
    be empty or hold an earlier run's model.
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
                console.print(f"Interrupted. The best weights so far are in {out}", markup=False)
            raise


def _line(progress: "TrainingProgress") -> str:
    figures = progress.diagnostics
    return (
        f"{progress.elapsed_s:4.0f} s  update {progress.updates}  "
        f"profit mean {progress.mean_profit_usd:,.0f} best {progress.best_profit_usd:,.0f} "
        f"validation {progress.validation_profit_usd:,.0f}  "
        f"KL {figures.approximate_kl:.3f}  clipped {figures.clip_fraction:.2f}  "
        f"entropy {figures.entropy:.2f}  explained {figures.explained_variance:.2f}  "
        f"{progress.steps_per_second:.0f} steps/s"
    )


def _summary(name: str, flow: Flow, result: "TrainingResult") -> str:
    kept = f"those of update {result.kept_update}" if result.kept_update else "the starting ones"
    return (
        f"Trained on {name} for {result.elapsed_s:.0f} s: "
        f"{result.updates:,} updates, {result.episodes:,} episodes.\n"
        f"Validation profit ({flow} flow): {result.starting_profit_usd:,.0f} USD per week before, "
        f"{result.validation_profit_usd:,.0f} after.\n"
        f"The best weights, {kept}, are in {result.out}"
    )
