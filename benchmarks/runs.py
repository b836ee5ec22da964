"""One timed design from nothing, and the file in which a table's runs are kept."""

import json
import multiprocessing
import platform
import resource
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

import lsndp
from lsndp import _core
from lsndp.formats.instances.linerlib import checkout_path
from lsndp.problem import Demands, disrupt, perturb
from lsndp.problem.demand import BLANKS
from lsndp.solver.bridge import thread_count

Row = dict[str, Any]

FOLDER = Path(__file__).parent
THREADS = 2
PERTURBED = "perturbed"
STAYS = "stays"
_PERTURBATION = 0.2
_CURVE_GROWTH = 1.15
_SHOCK_LEVEL, _SHOCK_SEED = 0.3, 9068


@dataclass(frozen=True)
class Job:
    """What to design. ``case`` is a capacity case, `PERTURBED` or `STAYS`."""

    instance: str
    time_limit_s: float
    seed: int
    rules: str = "standard"
    case: str = "base"
    max_calls: int | None = None

    def read(self) -> lsndp.Instance:
        """The instance, with the revised limits under rules that enforce them.

        Perturbed demand is one draw with a 20% deviation, whatever the seed. `STAYS` shortens each
        limit by the stays at the origin and the destination.
        """
        base = lsndp.read_instance(
            self.instance,
            demand=revised_feed(self.instance) if lsndp.Rules(self.rules).limits_transit else None,
            rules=self.rules,
            case="base" if self.case in (PERTURBED, STAYS) else self.case,
            parameters={"max_calls": self.max_calls},
        )
        if self.case == STAYS:
            days = (base.demands.transit_days - 2 * base.parameters.call_hours / 24).clip(min=0)
            return replace(base, demands=replace(base.demands, transit_days=days))
        if self.case == PERTURBED:
            return perturb(base, _PERTURBATION, np.random.default_rng(0))
        return base


def without_cargo_rules(instance: lsndp.Instance) -> lsndp.Instance:
    """The instance with no customers, optional rules on cargo, delays or history."""
    return replace(
        instance,
        ports=tuple(
            replace(port, moves_per_hour=None, pilot_hours=0, cabotage="")
            for port in instance.ports
        ),
        fleet=tuple(
            replace(vessel, reefer_plugs_ffe=None, cabotage=(), light_draft_m=None)
            for vessel in instance.fleet
        ),
        demands=Demands(
            **{name: each for name, each in vars(instance.demands).items() if name not in BLANKS}
        ),
        parameters=replace(
            instance.parameters, max_transshipments=None, imbalance_usd_per_ffe=None, delay_chance=0
        ),
        partners=(),
        history=None,
    )


@dataclass(frozen=True)
class Run:
    """A job's outcome. The curve is the search's estimate of its best, as (seconds, USD)."""

    job: Job
    profit_usd: float
    seconds: float
    iterations: int
    peak_memory_mb: int
    curve: list[tuple[float, int]]


def best_network_path(instance: str, rules: str = "standard", max_calls: int | None = None) -> Path:
    """Where our best base-case network is kept."""
    cap = f"-{max_calls}-calls" if max_calls else ""
    return FOLDER / "networks" / f"{instance}-{rules}{cap}.json"


def revised_feed(instance: str) -> Path | None:
    """The demand with LINERLIB's revised transit limits, for the instances that need them."""
    if instance in ("Baltic", "Mediterranean"):
        return None
    return checkout_path().parent / "feeds" / f"{instance}.csv"


def shocked(base: lsndp.Instance, number: int) -> lsndp.Instance:
    """The instance with the demand of a disruption, from numbers that no training uses."""
    rng = np.random.default_rng([_SHOCK_SEED, number])
    return replace(base, demands=disrupt(base, _SHOCK_LEVEL, rng).demands)


def run(job: Job) -> Run:
    """Design in a new process, so that the peak memory is the job's own."""
    if _core.DEBUG_BUILD:
        raise SystemExit("error: the core is a debug build; run `make install`")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        result = pool.apply(_design, (job,))
    print(f"{job}: {result.profit_usd:,.0f} USD in {result.seconds:.1f} s", file=sys.stderr)
    return result


def _design(job: Job) -> Run:
    started = time.monotonic()
    instance = job.read()
    curve: list[tuple[float, int]] = []

    def note(progress: lsndp.Progress) -> None:
        if not curve or progress.seconds >= _CURVE_GROWTH * curve[-1][0]:
            curve.append((round(progress.seconds, 2), round(progress.profit_usd)))

    left_s = job.time_limit_s - (time.monotonic() - started)
    design = lsndp.design(
        instance, time_limit_s=left_s, seed=job.seed, threads=THREADS, on_progress=note
    )
    seconds = round(time.monotonic() - started, 2)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak_mb = peak // (2**20 if sys.platform == "darwin" else 2**10)
    if job.case == "base":
        keep_if_best(job, design.evaluation)
    profit_usd = round(design.evaluation.profit_usd, 2)
    return Run(job, profit_usd, seconds, design.iterations, peak_mb, curve)


def keep_if_best(job: Job, found: lsndp.Evaluation) -> None:
    """Replace our best network for the job, if this one earns more."""
    path = best_network_path(job.instance, job.rules, job.max_calls)
    if path.exists():
        kept = lsndp.evaluate(found.instance, lsndp.read_network(path, found.instance))
        if kept.profit_usd >= found.profit_usd:
            return
    path.parent.mkdir(exist_ok=True)
    lsndp.write_network(found.network, path)


def save(table: str, runs: list[Run]) -> None:
    """Write a table's runs."""
    save_rows(table, [asdict(each) for each in runs])


def load(table: str) -> list[Run]:
    """Read the runs that `save` wrote."""
    return [Run(job=Job(**each.pop("job")), **each) for each in load_rows(table)]


def save_rows(table: str, rows: list[Row]) -> None:
    """Write a table's results, one to a line, with the machine that made them."""
    machine = json.dumps(f"{_processor()}, {thread_count(None)} cores")
    lines = ",\n".join(map(json.dumps, rows))
    path = results_path(table)
    path.parent.mkdir(exist_ok=True)
    path.write_text(f'{{"machine": {machine}, "runs": [\n{lines}\n]}}\n')


def load_rows(table: str, **only: object) -> list[Row]:
    """Read what `save_rows` wrote, if it has: every row, or those with the given values."""
    path = results_path(table)
    rows = json.loads(path.read_text())["runs"] if path.exists() else []
    return [row for row in rows if only.items() <= row.items()]


def merge_row(table: str, key: Row, measure: Callable[[], Row], resume: bool = False) -> Row:
    """Measure a row, and save it in place of any with the same key. A resumed table keeps that."""
    if resume and (saved := load_rows(table, **key)):
        return saved[0]
    if _core.DEBUG_BUILD:
        raise SystemExit("error: the core is a debug build; run `make install`")
    row = key | measure()
    print(row, file=sys.stderr)
    others = [each for each in load_rows(table) if not key.items() <= each.items()]
    save_rows(table, sorted([*others, row], key=lambda each: [each[name] for name in key]))
    return row


def results_path(table: str) -> Path:
    """Where a table's results are kept."""
    return FOLDER / "results" / f"{table}.json"


def table_text(heads: Sequence[str], rows: Iterable[Sequence[object]], labels: int = 1) -> str:
    """A Markdown table, whose columns after the first ``labels`` are figures."""
    rule = "|" + "---|" * labels + "--:|" * (len(heads) - labels)
    head, *body = (f"| {' | '.join(map(str, cells))} |" for cells in (heads, *rows))
    return "\n".join([head, rule, *body])


def millions(usd: float) -> str:
    """Four significant digits, as the tables show them."""
    return f"{usd / 1e6:.{4 if abs(usd) < 1e6 else 3 if abs(usd) < 1e7 else 2}f}".replace("-", "−")  # noqa: RUF001


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor()
