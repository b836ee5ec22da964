"""The policies that the agent's benchmarks train, each with ``lsndp train`` and from nothing."""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import lsndp
from benchmarks.runs import FOLDER, THREADS

MODELS = FOLDER / "models"


@dataclass(frozen=True)
class Training:
    """``limit`` is one option: a time limit, or a number of updates."""

    instance: str
    rules: str
    flow: str
    limit: str
    policy: str = "encoder-decoder"
    perturb: float = 0.1
    seed: int = 0

    @property
    def folder(self) -> Path:
        return MODELS / "_".join(str(value).strip("-") for value in vars(self).values())

    def read(self) -> lsndp.Instance:
        return lsndp.read_instance(self.instance, rules=self.rules)

    def result(self) -> dict[str, Any]:
        """What the command printed. It runs only if ``benchmarks/models`` lacks its model."""
        kept = self.folder / "result.json"
        if not kept.exists():
            options = [f"--{name}={getattr(self, name)}" for name in _OPTIONS]
            command = ["train", self.instance, self.limit, f"--out={self.folder}", *options]
            done = subprocess.run(
                [sys.executable, "-m", "lsndp", *command, "--json"],
                stdout=subprocess.PIPE,
                check=True,
            )
            kept.write_bytes(done.stdout)
        result: dict[str, Any] = json.loads(kept.read_bytes())
        return result

    def model(self) -> Path:
        self.result()
        return self.folder

    def best_of_100(self, instance: lsndp.Instance, flow: str) -> float:
        """The profit of ``lsndp design --no-search``."""
        design = lsndp.design(
            instance, model=self.model(), samples=100, search=False, flow=flow, threads=THREADS
        )
        return design.evaluation.profit_usd


_OPTIONS = ("rules", "flow", "policy", "perturb", "seed")

WORLD_SMALL = Training("WorldSmall", "relaxed", "priced", "--time-limit=600")
WORLD_SMALL_FIXED = Training("WorldSmall_Fixed_Sep", "standard", "priced", "--time-limit=600")
