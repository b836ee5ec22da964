"""What the edit policy adds to a redesign after a shock: ``python -m benchmarks.edits``."""

import json
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import Annotated

import numpy as np
import typer
from scipy import stats

import lsndp
from benchmarks import runs
from benchmarks.models import MODELS
from lsndp.agent import shipped
from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.problem import Limits
from lsndp.solver import SearchRequest
from lsndp.solver.bridge import to_network
from lsndp.solver.contenders import Contenders
from lsndp.solver.edit_policy import guided
from lsndp.solver.stages import Stages

INSTANCES, RULES = ("Pacific", "WorldSmall_Fixed_Sep"), ("timed", "scheduled")
SHOCKS, _FIRST_SHOCK = 20, 100
"""The reward was chosen on shocks with lower numbers."""
_LONGER = 3


@dataclass(frozen=True)
class Size:
    """The seconds of a night's training and of a search, and the threads of both."""

    table: str
    night_s: int
    search_s: float
    threads: int


FULL, SMALL = Size("edits", 600, 20, runs.THREADS), Size("edits-small", 60, 2, 1)


@dataclass(frozen=True)
class Method:
    """A row of the table. With no ``policy``, the search screens its moves by itself."""

    label: str
    policy: str | None = None
    times: int = 1
    max_changes: int | None = None


METHODS = {
    "alone": Method("Search alone"),
    "longer": Method("Search alone, three times as long", times=_LONGER),
    "untrained": Method("Untrained policy", "untrained"),
    "shipped": Method("Shipped policy", "shipped"),
    "night-1": Method("One night's training", "night-1"),
    "night-5": Method("Five nights' training", "night-5"),
    "limited-alone": Method("Three changes: search alone", max_changes=3),
    "limited-untrained": Method("Three changes: untrained policy", "untrained", max_changes=3),
    "limited-shipped": Method("Three changes: shipped policy", "shipped", max_changes=3),
    "limited-night-1": Method("Three changes: one night's training", "night-1", max_changes=3),
}


@dataclass(frozen=True)
class Line:
    """An instance under one rule set, with our best network in service."""

    name: str
    rules: str
    size: Size

    @property
    def network(self) -> Path:
        return runs.best_network_path(self.name, self.rules)

    def model(self, policy: str) -> Path:
        """A folder that serves the policy, whatever its trial said. It trains only if it must."""
        if policy == "shipped":
            return shipped.FOLDER
        folder = MODELS / f"{self.size.table}_{self.name}_{self.rules}"
        if policy == "untrained":
            model = edit_checkpoint.load(shipped.FOLDER)
            model = replace(model, newest=GraphPolicy.untrained(np.random.default_rng(0)))
        else:
            model = edit_checkpoint.load(self._trained(folder, int(policy.removeprefix("night-"))))
        (served := folder / f"served-{policy}").mkdir(parents=True, exist_ok=True)
        edit_checkpoint.save(served, replace(model, champion=model.newest))
        return served

    def _trained(self, folder: Path, nights: int) -> Path:
        if edit_checkpoint.has_edits(out := folder / f"night-{nights}"):
            return out
        parent = [f"--from={self._trained(folder, nights - 1)}"] if nights > 1 else []
        given = [f"--demand={runs.revised_feed(self.name)}", f"--start-from={self.network}"]
        given += [f"--time-limit={self.size.night_s}", f"--threads={self.size.threads}", *parent]
        given += ["--perturb=0.3", "--disruptions=0.5", f"--rules={self.rules}", f"--out={out}"]
        command = [sys.executable, "-m", "lsndp", "train", self.name, *given, "--json"]
        done = subprocess.run(command, stdout=subprocess.PIPE, check=True)
        print(json.loads(done.stdout), file=sys.stderr)
        return out

    def run(self, methods: Sequence[str], shocks: int, done: list[runs.Row]) -> Iterator[runs.Row]:
        """All the methods meet one shock before the next, so that a slow spell slows them alike."""
        base = runs.Job(self.name, 0, 0, rules=self.rules).read()
        old = lsndp.read_network(self.network, base)
        models = {policy: self.model(policy) for m in methods if (policy := METHODS[m].policy)}
        search = _by_processor_time if self.size == SMALL else _design
        for shock in range(_FIRST_SHOCK, _FIRST_SHOCK + shocks):
            job = {"instance": self.name, "rules": self.rules, "shock": shock}
            measured = {row["method"] for row in done if job.items() <= row.items()}
            for name in np.random.default_rng(shock).permutation(methods).tolist():
                if name not in measured:
                    method, instance = METHODS[name], runs.shocked(base, shock)
                    model = models[method.policy] if method.policy else None
                    found = search(instance, old, model, method, self.size, shock)
                    yield job | {"method": name, "profit_usd": round(found.profit_usd)}


def _design(
    instance: lsndp.Instance,
    old: lsndp.Network,
    model: Path | None,
    method: Method,
    size: Size,
    seed: int,
) -> lsndp.Evaluation:
    return lsndp.design(
        instance,
        model=model,
        start_from=old,
        max_changes=method.max_changes,
        time_limit_s=method.times * size.search_s,
        seed=seed,
        threads=size.threads,
    ).evaluation


def _by_processor_time(
    instance: lsndp.Instance,
    old: lsndp.Network,
    model: Path | None,
    method: Method,
    size: Size,
    seed: int,
) -> lsndp.Evaluation:
    """One thread, whose budget is counted in its own time, so other work does not shorten it."""
    seconds, limits = method.times * size.search_s, Limits(method.max_changes)
    request = SearchRequest(
        [old], time_limit_s=seconds, limits=limits, seed=seed, threads=1, flow="priced"
    )
    contenders = Contenders(instance, request)
    began, began_s = time.monotonic(), time.process_time()
    stages = Stages(instance, request, contenders, began)
    search = stages.search(instance, contenders.given[0].network, request.scope, seconds, 1)
    policy = edit_checkpoint.edit_policy_in(model) if model else None
    advance = guided(search, instance, policy) if policy else search.advance
    while (spent := (time.process_time() - began_s) / seconds) < 1:
        search.set_seconds((time.monotonic() - began) / max(spent, 1e-6))
        advance(0)
    return lsndp.evaluate(instance, to_network(**search.best()))


def markdown() -> str:
    """The tables of the saved results."""
    tables = (
        _table(Line(*line, size)) for size in (FULL, SMALL) for line in product(INSTANCES, RULES)
    )
    return "\n".join(filter(None, tables))


def _table(line: Line) -> str:
    """Each method is paired with the search alone, over the shocks that both have met."""
    profits: dict[str, dict[int, float]] = {name: {} for name in METHODS}
    for row in runs.load_rows(line.size.table):
        if (row["instance"], row["rules"]) == (line.name, line.rules):
            profits[row["method"]][row["shock"]] = row["profit_usd"]
    rows = []
    for name, method in METHODS.items():
        ours, theirs = profits[name], profits["limited-alone" if method.max_changes else "alone"]
        if len(shocks := sorted(ours.keys() & theirs.keys())) < 2:
            continue
        cells = [method.label, str(len(shocks)), runs.millions(fmean(ours[n] for n in shocks))]
        if ours is not theirs:
            gains = np.array([ours[n] - theirs[n] for n in shocks])
            interval = stats.ttest_1samp(gains, 0).confidence_interval()
            mean, low, high = (f"{usd / 1e6:+.3f}" for usd in (gains.mean(), *interval))
            cells += [mean, f"{low} to {high}", str((gains > 0).sum())]
        text = f"| {' | '.join(cells)} |" + " |" * (6 - len(cells))
        rows.append(text.replace("-", "−"))  # noqa: RUF001
    head = f"| {line.name}, `{line.rules}`, {line.size.search_s} s | Shocks | Profit | Gain "
    head += "| 95% interval | Shocks won |\n|---|--:|--:|--:|--:|--:|"
    return "\n".join([head, *rows, ""]) if rows else ""


def main(
    instances: Annotated[list[str] | None, typer.Argument(help="Only these.")] = None,
    rules: Annotated[list[str] | None, typer.Option(help="Only under these.")] = None,
    method: Annotated[list[str] | None, typer.Option(help=f"Of {', '.join(METHODS)}.")] = None,
    shocks: int = SHOCKS,
    small: Annotated[
        bool, typer.Option(help="Nights of 60 s and searches of 2 s, on one thread.")
    ] = False,
    resume: Annotated[bool, typer.Option(help="Keep their saved runs and models.")] = False,
) -> None:
    """Train what the methods need, run each of them, and print the tables."""
    if unknown := set(method or ()) - set(METHODS):
        raise typer.BadParameter(f"there is no method {min(unknown)}")
    size, lines = SMALL if small else FULL, list(product(instances or INSTANCES, rules or RULES))
    done = [
        r for r in runs.load_rows(size.table) if resume or (r["instance"], r["rules"]) not in lines
    ]
    for name, its_rules in lines:
        if not resume:
            shutil.rmtree(MODELS / f"{size.table}_{name}_{its_rules}", ignore_errors=True)
        for row in Line(name, its_rules, size).run(method or list(METHODS), shocks, done):
            print(row, file=sys.stderr)
            done.append(row)
            runs.save_rows(size.table, done)
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
