"""Restoring everything behind a published design, and checking its profit."""

import math
import shutil
from pathlib import Path

from lsndp import formats
from lsndp.formats.scenario_file import read_scenario, write_scenario
from lsndp.problem import InputError
from lsndp.problem.areas import as_recorded
from lsndp.solver import Evaluation, evaluate
from lsndp.store import Store
from lsndp.store.database.designs import StoredDesign


def restore(store: Store, design: StoredDesign, out: Path) -> Evaluation:
    """Write a design's files into a new folder, and evaluate them as they lie there."""
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(f"{out} is not an empty folder; remove it, or name another with --out")
    run = design.run
    versions = {"instance": run.instance_md5, f"feed/{run.feed_file}": run.feed_md5}
    versions |= {"model": design.model_md5} if design.model_md5 else {}
    try:
        (out / "feed").mkdir(parents=True)
        for name, md5 in versions.items():
            with store.artifacts.restored(md5, Path(name).name) as copy:
                shutil.move(copy, out / name)
    except BaseException:
        shutil.rmtree(out, ignore_errors=True)
        raise
    formats.write_network(design.network, out / "network.json")
    instance = formats.read_instance(out / "instance", rules=run.rules, case=run.case)
    if run.scenario:
        write_scenario(as_recorded(run.scenario, instance.ports), out / "scenario.toml")
        instance = instance.under(read_scenario(out / "scenario.toml"))
    return evaluate(instance, formats.read_network(out / "network.json", instance))


def confirms(evaluation: Evaluation, design: StoredDesign) -> bool:
    """Whether the stored profit is earned, to within the rounding of the linear programme."""
    return math.isclose(evaluation.profit_usd, design.profit_usd, rel_tol=1e-8, abs_tol=0.5)
