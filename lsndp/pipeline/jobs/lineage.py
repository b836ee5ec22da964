"""A published design: where it came from, and how to look at it in SQL."""

import re
from typing import Any

from lsndp.report.text import history
from lsndp.results.wording import in_cash
from lsndp.store.database.designs import StoredDesign
from lsndp.store.database.models import StoredModel

_SHORT_HASH = 8


def design_json(design: StoredDesign) -> dict[str, Any]:
    """Return what the database records about a design, under the names of its views."""
    run = design.run
    return {
        "instance": run.instance,
        "design_id": design.design_id,
        "profit_usd": design.profit_usd,
        "profit_before_penalty_usd": design.profit_before_penalty_usd,
        "expected_profit_usd": design.expected_profit_usd,
        "arrivals_on_time": design.arrivals_on_time,
        "rules": run.rules.value,
        "case": run.case.value,
        "parameters": vars(run.parameters),
        "seed": run.seed,
        "source": design.source,
        "origin": design.origin,
        "previous_design_id": design.previous_design_id,
        "policy_profit_usd": design.policy_profit_usd,
        "scenario": str(run.scenario),
        "what_if": run.what_if,
        "trial": run.trial,
        "kept": design.kept,
        "changes": design.changes,
        "edits": design.edits,
        "became_current": design.became_current,
        "forecast": run.forecast,
        "feed_md5": run.feed_md5,
        "feed_file": run.feed_file,
        "decimal_mark": run.feed_decimal,
    }


def lineage(design: StoredDesign, model: StoredModel, *, is_proposal: bool = False) -> str:
    """Say what was published, and from which feed, model and earlier design."""
    run = design.run
    if design.became_current:
        standing = f"is now the current design of {run.instance}"
    elif is_proposal:
        standing = f"waits for approval, so design {design.previous_design_id} stays in service"
    elif run.trial:
        standing = (
            f"is a trial, so design {design.previous_design_id} stays in service and the newest "
            "feed is as it was.\nTo change the rules for good, name them in instance.toml or the "
            "settings"
        )
    else:
        standing = "is stored, but a design for a newer feed stays current"
    if model.parent_md5 is None:
        trained = "trained for this trial" if run.trial else "the instance's first"
    elif model.parent_md5 == model.md5:
        trained = "kept, because fine-tuning did no better"
    else:
        trained = f"fine-tuned from {model.parent_md5[:_SHORT_HASH]}"
    if design.policy_profit_usd is not None:
        trained += f"; its best proposal earns {design.policy_profit_usd:,.0f} USD"
    previous = f"design {design.previous_design_id}"
    return (
        f"Design {design.design_id} {standing}.\n"
        f"  Feed     {run.feed_md5[:_SHORT_HASH]}, {run.feed_file}\n"
        f"  Model    {model.md5[:_SHORT_HASH]}, {trained}\n"
        f"  Network  {history(design.source, design.origin, previous)}"
    )


def earnings(design: StoredDesign) -> str:
    """Say what a design earns, on which feed, and how much of that is cash."""
    run, cash = design.run, in_cash(design.profit_usd, design.profit_before_penalty_usd)
    demand = "the forecast up to " * bool(run.forecast) + run.feed_file
    delays, share = "", design.arrivals_on_time
    if design.expected_profit_usd is not None and share is not None:
        delays = (
            f"\nAfter delays it earns {design.expected_profit_usd:z,.0f}, with {share:.1%} of its "
            "arrivals on time."
        )
    return (
        f"It earns {design.profit_usd:z,.0f} USD a week{cash} on {demand}, "
        f"under the {run.rules} rules in the {run.case} case.{delays}"
    )


def queries_to_try(instance: str) -> list[str]:
    """Return SQL on an instance's current design."""
    where = f"where instance = {_literal(instance)}"
    return [
        "select instance, design_id, round(profit_usd) as profit_usd, source from current_designs",
        f"select service, service_name, vessel_class, vessels, calls from current_services {where} "
        "order by 1",
        f"select origin, destination, rejected_ffe from current_cargo {where} "
        "order by 3 desc limit 5",
    ]


def psql_command(query: str, *, psql: str, lsndp: str) -> str:
    """Return a shell command that runs a query, given the words that start the two programs."""
    # Double quotes keep the SQL's own single quotes readable. ! is special only inside them.
    quoted = re.sub(r'([\\"$`])', r"\\\1", query).replace("!", "\"'!'\"")
    return f'{psql} "$({lsndp} db url)" -c "{quoted}"'


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
