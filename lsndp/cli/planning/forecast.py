"""``lsndp forecast``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options.instance import DataOptions, SetOption, parse_assignments
from lsndp.cli.options.out_files import require_output
from lsndp.cli.options.output import Output
from lsndp.forecasting import forecast as forecasting
from lsndp.formats.instances.writing import write_demand


def forecast(
    source: DataOptions,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The feed to write: .csv or .xlsx.")],
    assignments: SetOption = None,
    *,
    output: Output,
) -> None:
    """Write each lane's level and spread, from a history: a feed with a column `week`."""
    require_output(out, source)
    instance = formats.read_instance(
        source.instance,
        demand=source.demand,
        decimal=source.decimal,
        mapping=source.mapping,
        parameters=parse_assignments(assignments),
    )
    found = forecasting.forecast(instance)
    columns, demands = found._columns(), found.instance.demands
    write_demand(out, list(columns), zip(*columns.values(), strict=True), instance)
    ffe = float(demands.ffe_per_week.sum())
    size = {"weeks": found.weeks, "lanes": len(demands), "demand_ffe": ffe, "noise": found.noise}
    output.print(
        {"instance": instance.name, **size, "out": str(out)},
        f"{found.summary()}\nWrote {out}.",
    )
