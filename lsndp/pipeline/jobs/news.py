"""What a published design changed in the network before it, and what that gained."""

from typing import Any

from lsndp.report.diff import listing
from lsndp.report.stages import stages_json, stages_text
from lsndp.store import Store
from lsndp.store.database.designs import StoredDesign
from lsndp.store.database.views import read_part


def changes_json(store: Store, design: StoredDesign) -> dict[str, Any]:
    """The repairs, the chosen changes, and what the repaired network earns on the same feed."""
    rows = read_part(store.database, design.design_id, "changes")[1]
    return {
        "repairs": [row.description for row in rows if row.forced],
        "changed": [row.description for row in rows if not row.forced],
        "previous_profit_usd": None,
    } | (stages_json(design.stages) if design.stages else {})


def changes_text(store: Store, design: StoredDesign) -> str:
    """The same in words. It is empty for a first design, and for one that was loaded."""
    found = changes_json(store, design)
    if (old_usd := found["previous_profit_usd"]) is None:
        return ""
    old = f"design {design.previous_design_id}" + " once repaired" * bool(found["repairs"])
    gain = (
        f"The gain is {design.profit_usd - old_usd:z,.0f} USD a week over {old}, "
        f"which earns {old_usd:z,.0f} on this feed."
        if found["changed"]
        else f"No change to {old} gains enough."
    )
    if design.stages and design.stages.before:
        gain = stages_text(design.stages)
    parts = listing("Forced repairs", found["repairs"]), listing("Changes", found["changed"]), gain
    return "\n".join(filter(None, parts))
