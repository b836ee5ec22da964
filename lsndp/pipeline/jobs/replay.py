"""Restoring everything behind a published design, and checking its profit."""

import math
import shlex
import shutil
from pathlib import Path

from lsndp import formats
from lsndp.formats.instances.instance_file import write_instance_file
from lsndp.formats.scenario_file import read_scenario, write_scenario
from lsndp.pipeline.versioned import read_version
from lsndp.problem import Case, InputError
from lsndp.problem.areas import as_recorded
from lsndp.solver import Evaluation, evaluate
from lsndp.store import Store
from lsndp.store.database.arrivals import read_arrival
from lsndp.store.database.designs import StoredDesign


def restore(store: Store, design: StoredDesign, out: Path) -> Evaluation:
    """Write a design's files into a new folder, and evaluate them as they lie there.

    The ``instance.toml`` of an earlier release is rewritten to state that release's defaults.
    """
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(f"{out} is not an empty folder; remove it, or name another with --out")
    run = design.run
    versions = {"instance": run.instance_md5, f"feed/{run.feed_file}": run.feed_md5}
    versions |= {"model": design.model_md5} if design.model_md5 else {}
    if table_md5 := read_arrival(store.database, run.arrival_id).table_md5:
        versions["feed-table.json"] = table_md5
    try:
        (out / "feed").mkdir(parents=True)
        for name, md5 in versions.items():
            with store.artifacts.restored(md5, Path(name).name) as copy:
                shutil.move(copy, out / name)
    except BaseException:
        shutil.rmtree(out, ignore_errors=True)
        raise
    formats.write_network(design.network, out / "network.json")
    if run.before_0_2:
        base = read_version(out / "instance", run)
        write_instance_file(out / "instance", base.rules, base.parameters)
    instance = formats.read_instance(out / "instance", case=run.case)
    if run.scenario:
        write_scenario(as_recorded(run.scenario, instance.ports), out / "scenario.toml")
        instance = instance.under(read_scenario(out / "scenario.toml"))
    return evaluate(instance, formats.read_network(out / "network.json", instance))


def evaluate_command(design: StoredDesign, out: Path) -> str:
    """The shell command that scores a restored design."""
    run = design.run
    words = ["lsndp", "evaluate", out / "instance", out / "network.json"]
    words += ["--case", run.case] * (run.case is not Case.BASE)
    words += ["--scenario", out / "scenario.toml"] * bool(run.scenario)
    return shlex.join(map(str, words))


def confirms(evaluation: Evaluation, design: StoredDesign) -> bool:
    """Whether the stored profit is earned, to within the rounding of the linear programme."""
    return math.isclose(evaluation.profit_usd, design.profit_usd, rel_tol=1e-8, abs_tol=0.5)
