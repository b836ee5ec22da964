"""Train a policy with ``lsndp train`` and score the best of 100 networks sampled from it.

The defaults are the paper's Baltic experiment: ``python benchmarks/agent.py``.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import typer

from lsndp.agent import propose
from lsndp.formats import read_instance
from lsndp.problem import Flow, Rules
from lsndp.solver import evaluate


def main(
    instance: str = "Baltic",
    rules: Rules = Rules.RELAXED,
    flow: Flow = Flow.GREEDY,
    time_limit: float = 600.0,
    seed: int = 0,
    threads: int = 1,
    out: Path | None = None,
) -> None:
    """Print the result as one JSON object. The model is kept only if --out names a folder."""
    problem = read_instance(instance, rules=rules)
    with tempfile.TemporaryDirectory() as scratch:
        folder = out or Path(scratch)
        command = [str(Path(sys.executable).with_name("lsndp")), "train", instance, "--json"]
        command += [f"--out={folder}", f"--rules={rules}", f"--flow={flow}", f"--seed={seed}"]
        command += [f"--time-limit={time_limit}", f"--threads={threads}"]
        started = time.monotonic()
        training = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        trained = time.monotonic()
        networks = propose(problem, folder, samples=100, seed=seed, flow=flow, threads=threads)
        sampled = time.monotonic()
    best = networks[0]
    result = {
        "instance": instance,
        "training_s": round(trained - started, 1),
        "training_cpu_s": round(os.times().children_user + os.times().children_system, 1),
        "updates": training["updates"],
        "episodes": training["episodes"],
        "sampling_s": round(sampled - trained, 2),
        "distinct_networks": len(networks),
        "profit_usd": round(evaluate(problem, best, flow).profit_usd),
        "exact_profit_usd": round(evaluate(problem, best, Flow.EXACT).profit_usd),
        "services": [f"{s.vessel_class}: {' '.join(s.calls)}" for s in best.services],
    }
    print(json.dumps(result, indent=2))


if __name__ == "__main__":
    typer.run(main)
