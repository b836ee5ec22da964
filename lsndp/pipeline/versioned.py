"""A run's version of its instance: a folder that holds all that later steps need."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from lsndp import formats
from lsndp.forecasting.forecast import Forecast, forecast
from lsndp.formats.instances.writing import demand_rows, write_demand
from lsndp.formats.mapping import AS_WRITTEN
from lsndp.pipeline.copies import called
from lsndp.problem import Instance
from lsndp.problem.areas import as_recorded
from lsndp.problem.history import week_of, week_text
from lsndp.store import Store
from lsndp.store.database.runs import Run

_HISTORY = "history.csv"


@contextmanager
def versioning(store: Store, instance: Instance) -> Iterator[str]:
    """As `Store.versioning`. The demand is the forecast's levels, and its weeks lie beside it."""
    with tempfile.TemporaryDirectory(prefix="lsndp-") as folder:
        formats.write_instance(instance, Path(folder))
        if history := instance.history:
            header, rows = demand_rows(replace(instance, demands=history.rows))
            weeks = zip(map(week_text, history.week.tolist()), rows, strict=True)
            write_demand(Path(folder, _HISTORY), ["week", *header], ((w, *row) for w, row in weeks))
        with store.versioning(Path(folder)) as md5:
            yield md5


def instance_of(store: Store, run: Run) -> Instance:
    """Read a run's instance as it was when the run began, under the run's scenario."""
    return under_scenario(undisrupted(store, run), run)


def undisrupted(store: Store, run: Run) -> Instance:
    """Read it without the scenario."""
    return base_of(store, run).in_case(run.case)


def base_of(store: Store, run: Run) -> Instance:
    """Read it without the scenario, and in the base case."""
    with _restored(store, run) as folder:
        return read_version(folder, run)


def forecast_of(store: Store, run: Run, *, disrupted: bool = True) -> Forecast:
    """The forecast whose levels are the run's demand."""
    with _restored(store, run) as folder:
        has_weeks = (folder / _HISTORY).exists()
        base = read_version(folder, run, folder / _HISTORY if has_weeks else None).in_case(run.case)
    if base.history and run.new_level_week:
        base = replace(base, history=replace(base.history, new_level=week_of(run.new_level_week)))
    return forecast(under_scenario(base, run) if disrupted else base)


def under_scenario(base: Instance, run: Run) -> Instance:
    """Apply a run's scenario."""
    return base.under(as_recorded(run.scenario, base.ports))


def read_version(folder: Path, run: Run, demand: Path | None = None) -> Instance:
    """Read a restored version of a run's instance, in its base case.

    Earlier releases left their defaults out of it, so the rules and parameters are the run's.
    """
    own = vars(run.parameters).keys() - run.scenario._parameters.keys()
    parameters = {name: getattr(run.parameters, name) for name in own}
    found = formats.read_instance(
        folder, demand=demand, rules=run.rules, parameters=parameters, mapping=AS_WRITTEN
    )
    return replace(found, name=run.instance)


@contextmanager
def _restored(store: Store, run: Run) -> Iterator[Path]:
    """The readers warned of whatever they noticed when the run began, so they are now quiet."""
    with (
        store.artifacts.restored(run.instance_md5, "instance") as folder,
        called(folder, f"the stored {run.instance}", quiet=True),
    ):
        yield folder
