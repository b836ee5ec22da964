"""``lsndp train``."""

import time
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from lsndp.agent.options import Device, Preset
from lsndp.cli.options.groups import is_given
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import FlowOption, PerturbOption, SearchOptions
from lsndp.cli.options.start_and_limits import ChangeLimits, read_start
from lsndp.cli.planning.training_text import edits_summary, progress, summary
from lsndp.cli.signals import sigterm_as_ctrl_c
from lsndp.forecasting.forecast import forecast
from lsndp.problem import Flow, InputError, Scenario

_DEFAULT_TIME_LIMIT_S = 600.0


class PolicyKind(StrEnum):
    ENCODER = "encoder"
    ENCODER_DECODER = "encoder-decoder"


@sigterm_as_ctrl_c()
def train(
    source: InstanceOptions,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the model into.")],
    policy: Annotated[
        PolicyKind | None,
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
    device: Annotated[
        Device, typer.Option(help="Where the policy runs; auto is a GPU if a kernel runs on it.")
    ] = Device.AUTO,
    *,
    context: typer.Context,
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
        if any(is_given(context, name) for name in ("policy", "preset", "imitate", "flow")):
            raise InputError(
                "--policy, --preset, --imitate and --flow are for a policy that builds networks, "
                "so they cannot be given with --start-from"
            )
        problem, start = read_start(start_from, problem, Scenario(), limits.lock)
        from lsndp.agent.editing.edit_training import train_edits

        has_spread = problem.history is not None and not is_given(context, "perturb")
        with progress(f"{out} holds the work so far") as show:
            edits = train_edits(
                problem,
                start.network,
                out,
                limits=start.limits(problem, limits.wanted()),
                time_limit_s=left_s(),
                updates=updates,
                seed=search.seed,
                perturb=perturb,
                disruptions=disruptions,
                forecast=forecast(problem) if has_spread else None,
                parent=parent,
                device=device,
                threads=search.threads,
                on_progress=show,
            )
        trial = edits.trial.model_dump() if edits.trial else None
        data = {"instance": problem.name, **vars(edits), "out": str(out), "trial": trial}
        more = {"policy": "edits", "evidence": edits.evidence.model_dump()}
        output.print(data | more, edits_summary(problem, edits))
        return

    from lsndp.agent.building.run import train as run_training

    with progress(f"{out} holds a model") as show:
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
    output.print(data, summary(problem, flow, result))
