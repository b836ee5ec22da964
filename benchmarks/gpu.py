"""Everything that needs a GPU, in one command: ``python -m benchmarks.gpu``.

It runs the tests marked ``gpu``, times the edit policy's learner on the CPUs and on the GPU with
the same episodes, and profiles a training run. Without a GPU it does the CPU's part of each.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Annotated

import numpy as np
import torch
import typer
from torch.profiler import DeviceType, ProfilerActivity, profile

import lsndp
from benchmarks import runs
from lsndp.agent.editing.crew import Crew
from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.agent.editing.edit_ppo import EditHyperparameters, EditLearner
from lsndp.agent.editing.edit_training import train_edits
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.editing.rollouts import Rollout, Stretch
from lsndp.agent.graph_network import node_names
from lsndp.agent.progress import TrainingProgress
from lsndp.agent.runtime import choose_device, torch_threads
from lsndp.solver.bridge import thread_count

_CPU, _WARM_UP_STEPS, _PROFILED_STEPS = torch.device("cpu"), 3, 10


def _played(
    instance: lsndp.Instance, network: lsndp.Network, policy: GraphPolicy, seconds: float
) -> list[Stretch]:
    """An episode from each core, which is what one update learns from."""

    def setting(seed: int) -> tuple[NetworkEditingEnv, int]:
        return NetworkEditingEnv(instance, network, perturb=0.3, seconds=seconds), seed

    with Crew(thread_count(None)) as crew:
        crew.begin([partial(setting, seed) for seed in range(crew.size)], policy)
        return [stretch for episode in crew.collect() for stretch in episode]


def learning(
    policy: GraphPolicy,
    stretches: Sequence[Stretch],
    device: torch.device,
    settings: EditHyperparameters,
    seconds: float,
) -> tuple[float, str]:
    """The samples a second of the gradient steps, and a table of their costliest operations."""
    learner, rng = EditLearner(policy, device, settings), np.random.default_rng(0)
    rollout = Rollout.of(stretches[: settings.stretches], policy.known, device)
    learner.remember(rollout)

    def take(steps: int) -> None:
        torch.stack([learner.step(rollout, 0.1, rng) for _ in range(steps)]).tolist()

    take(_WARM_UP_STEPS)
    began, before = time.perf_counter(), learner.samples
    while learner.samples == before or time.perf_counter() - began < seconds:
        take(_WARM_UP_STEPS)
    rate = (learner.samples - before) / (time.perf_counter() - began)
    is_gpu = device.type == "cuda"
    with profile(activities=[ProfilerActivity.CPU, *[ProfilerActivity.CUDA] * is_gpu]) as profiled:
        take(_PROFILED_STEPS)
    key = "self_device_time_total" if is_gpu else "self_cpu_time_total"
    return rate, profiled.key_averages().table(sort_by=key, row_limit=12)


def training(
    instance: lsndp.Instance, network: lsndp.Network, device: torch.device, updates_s: float
) -> runs.Row:
    """A real run, up to its last update. ``busy`` is the part of that in which a kernel ran."""
    seen: list[TrainingProgress] = []
    with tempfile.TemporaryDirectory() as out:
        train = partial(
            train_edits, instance, network, Path(out), time_limit_s=updates_s, device=device.type
        )
        if device.type == "cuda":
            with profile(activities=[ProfilerActivity.CUDA]) as profiled:
                train(on_progress=seen.append)
            kernels = (e for e in profiled.events() if e.device_type == DeviceType.CUDA)
            busy_s = sum(each.time_range.elapsed_us() for each in kernels) / 1e6
        else:
            train(on_progress=seen.append)
    if not seen:
        raise SystemExit("error: there was no time for an update; raise --training-seconds")
    return {
        "updates": len(seen),
        "samples_per_second": round(sum(p.figures["samples"] for p in seen) / seen[-1].elapsed_s),
        "torch_share": round(fmean(each.figures["torch_share"] for each in seen), 3),
        "busy": round(busy_s / seen[-1].elapsed_s, 3) if device.type == "cuda" else None,
    }


def main(
    instance: Annotated[str, typer.Option(help="One with a best network.")] = "WorldLarge",
    seconds: Annotated[float, typer.Option(help="Of the episodes, and of each timing.")] = 10,
    training_seconds: Annotated[float, typer.Option(help="Of each device's run.")] = 180,
    tests: Annotated[bool, typer.Option(help="Run the tests marked gpu first.")] = True,
    save: Annotated[bool, typer.Option(help="Write benchmarks/results/gpu.json.")] = True,
) -> None:
    """Test, time and profile the agent's training, on the GPU if there is one and on the CPUs."""
    if tests:
        command = [sys.executable, "-m", "pytest", "-q", "-m", "gpu", "tests/agent"]
        subprocess.run(command, cwd=runs.FOLDER.parent, check=True)
    best, cores = choose_device("auto", "Training"), thread_count(None)
    line = runs.Job(instance, 0, 0, rules="timed").read()
    network = lsndp.read_network(runs.best_network_path(instance, "timed"), line)
    policy = GraphPolicy.untrained(np.random.default_rng(0)).knowing(node_names(line))
    stretches, rows = _played(line, network, policy, seconds), []
    # The CPUs get their best case too: every core, and the GPU's large batches.
    cases = [(_CPU, threads, large) for threads in sorted({1, cores}) for large in (False, True)]
    for device, threads, large in cases + [(best, 1, True)] * (best != _CPU):
        settings = EditHyperparameters.large() if large else EditHyperparameters()
        settings = settings if device == _CPU else EditHyperparameters.on(device)
        with torch_threads(threads):
            rate, table = learning(policy, stretches, device, settings, seconds)
        case = {"device": device.type, "threads": threads, "tries": settings.tries}
        rows.append({"part": "learner", **case, "samples_per_second": round(rate)})
        typer.echo(f"{rows[-1]}\n{table}")
    for device in dict.fromkeys([_CPU, best]):
        figures = training(line, network, device, training_seconds)
        rows.append({"part": "training", "device": device.type, **figures})
        typer.echo(rows[-1])
    gpu = torch.cuda.get_device_name() if best != _CPU else None
    if save:
        runs.save_rows("gpu", [{"instance": instance, "gpu": gpu} | row for row in rows])
    typer.echo(verdict(rows) if gpu else "There is no GPU, so only the CPU was measured.")


def verdict(rows: Sequence[runs.Row]) -> str:
    """The GPU against the best that the CPUs did."""

    def ratio(part: str) -> float:
        gpu, cpu = (
            max(r["samples_per_second"] for r in rows if (r["part"], r["device"]) == (part, device))
            for device in ("cuda", "cpu")
        )
        return float(gpu / max(cpu, 1))

    return (
        f"The GPU learns from {ratio('learner'):.1f} times the samples a second of the CPUs, and "
        f"from {ratio('training'):.1f} times in a training run, in which it is busy for "
        f"{rows[-1]['busy']:.0%} of the time."
    )


if __name__ == "__main__":
    typer.run(main)
