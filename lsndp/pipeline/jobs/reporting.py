"""The report of a published design."""

from pathlib import Path

from lsndp.pipeline.jobs.runs import instance_of
from lsndp.planning.start import start_on
from lsndp.report.html import Comparison, write_html
from lsndp.report.text import history
from lsndp.solver import evaluate
from lsndp.store import Store
from lsndp.store.database.designs import StoredDesign, read_design
from lsndp.store.database.views import past_profits, read_part


def write_report(store: Store, design: StoredDesign, out: Path | None = None) -> Path:
    """Write it to ``out``, or else into the workspace, and return where it is."""
    run, database, comparison = design.run, store.database, None
    instance, previous = instance_of(store, run), f"design {design.previous_design_id}"
    if design.previous_design_id is not None:
        old = read_design(database, design.previous_design_id).network
        start = start_on(instance, old, design.locked)
        comparison = Comparison(
            previous, evaluate(instance, start.network), start.forced, start.numbers
        )
    out = out or store.workspace.reports / run.instance / f"design-{design.design_id}.html"
    write_html(
        out,
        evaluate(instance, design.network),
        f"{'What-if' if run.what_if else 'Design'} {design.design_id}",
        [
            str(run.scenario),
            f"feed {run.feed_file}",
            history(design.source, design.origin, previous),
        ],
        [row.worth_usd for row in read_part(database, design.design_id, "services")[1]],
        comparison,
        past_profits(database, run.instance, design.design_id),
    )
    return out
