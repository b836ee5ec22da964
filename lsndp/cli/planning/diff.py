"""``lsndp diff``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.cli.options.start_and_limits import read_one_of_two
from lsndp.cli.options.stored import design_as_given, find_network
from lsndp.planning.start import start_on
from lsndp.problem.areas import as_recorded
from lsndp.report.diff import diff_json, diff_text, listing
from lsndp.results.comparison import Comparison
from lsndp.solver import evaluate

_HELP = "A network file, or the id of a published design."


def diff(
    source: InstanceOptions,
    old: Annotated[str, typer.Argument(metavar="OLD", help=_HELP)],
    new: Annotated[str, typer.Argument(metavar="NEW", help=_HELP)],
    disruptions: Disruptions,
    output: Output,
    context: typer.Context,
) -> None:
    """Say what changed between two networks, what each change is worth, and what cargo moves.

    Both are scored on one instance: if NEW is a published design, on the one it was made for.
    """
    scenario = disruptions.read()
    if _is_id(new):
        from lsndp.pipeline.versioned import undisrupted

        store, design = design_as_given(source, int(new), context)
        base = undisrupted(store, design.run)
        scenario = as_recorded(design.run.scenario, base.ports) | scenario
    else:
        base = source.read()
    stored = {name: find_network(source.instance, int(name)) for name in (old, new) if _is_id(name)}
    for name in (old, new):
        base = base.for_network(stored.get(name) or formats.read_network(name, base))
    problem = base.under(scenario)
    starts = [
        start_on(problem, stored[name])
        if name in stored
        else read_one_of_two(Path(name), base, scenario)
        for name in (old, new)
    ]
    before, after = (evaluate(problem, start.network) for start in starts)
    comparison = Comparison(before, after, starts[0].numbers)
    output.print(
        diff_json(comparison) | {"repairs": starts[0].forced, "repairs_of_new": starts[1].forced},
        listing(f"Forced repairs of {old}", starts[0].forced),
        listing(f"Forced repairs of {new}", starts[1].forced),
        diff_text(comparison),
    )


def _is_id(name: str) -> bool:
    return name.isascii() and name.isdecimal() and len(name) < 19 and not Path(name).exists()
