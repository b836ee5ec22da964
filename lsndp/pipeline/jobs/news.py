"""What a published design changed in the network before it, and what that gained."""

import textwrap
from typing import Any

from lsndp.problem.markup import counted
from lsndp.report.diff import listing
from lsndp.report.stages import stages_json, stages_text
from lsndp.report.text import WIDTH
from lsndp.results.wording import in_cash
from lsndp.store import Store
from lsndp.store.database.designs import StoredDesign
from lsndp.store.database.views import read_part


def changes_json(store: Store, design: StoredDesign) -> dict[str, Any]:
    """The repairs, the chosen changes, and what the repaired network earns on the same feed."""
    rows = read_part(store.database, design.design_id, "changes")[1]
    return (
        {
            "repairs": [row.description for row in rows if row.forced],
            "changed": [row.description for row in rows if not row.forced],
            "previous_profit_usd": None,
        }
        | (stages_json(design.stages) if design.stages else {})
        | (design.gain.columns() if design.gain else {})
    )


def changes_text(store: Store, design: StoredDesign, *, has_proposal: bool = False) -> str:
    """The same in words. It is empty for a first design, and for one that was loaded."""
    if (stages := design.stages) is None:
        return ""
    found = changes_json(store, design)
    old = f"design {design.previous_design_id}" + " once repaired" * bool(found["repairs"])
    tested = textwrap.fill(str(design.gain), WIDTH) if design.gain and found["changed"] else ""
    if stages.before:
        gain = stages_text(stages)
    elif tested:
        gain = f"On the forecast, {old} earns {stages.repaired.usd:z,.0f} USD a week."
    elif found["changed"]:
        gain = (
            f"The gain is {stages.gain_usd:z,.0f} USD a week"
            f"{in_cash(stages.gain_usd, stages.gain_cash_usd)} over {old}, "
            f"which earns {stages.repaired.usd:z,.0f} on this feed."
        )
    else:
        gain = f"No {'other ' * has_proposal}change to {old} gains enough, and surely enough."
    edits = f", with {counted(design.edits, 'edit')}" if design.edits else ""
    parts = (
        listing("Forced repairs", found["repairs"]),
        listing(f"Changes{edits}", found["changed"]),
    )
    return "\n".join(filter(None, (*parts, gain, tested)))
