"""``lsndp status``."""

from datetime import UTC
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lsndp.cli.options.output import Output
from lsndp.problem import InputError

if TYPE_CHECKING:
    from lsndp.store.database.status import InstanceStatus


def status(
    instances: Annotated[
        list[str] | None,
        typer.Argument(help="By name.", show_default="those of the settings file, or else all"),
    ] = None,
    max_design_age: Annotated[
        float, typer.Option(metavar="HOURS", min=0, help="How old the design in service may be.")
    ] = 26.0,
    max_feed_age: Annotated[
        float | None,
        typer.Option(metavar="HOURS", min=0, help="How old the newest good feed may be."),
    ] = None,
    *,
    output: Output,
) -> None:
    """Say how old each instance's newest feed and design are, and what last failed.

    It exits with 1 if anything needs an operator, so a monitor can run it.
    """
    from lsndp.pipeline import health
    from lsndp.pipeline.settings import has_settings, read_settings
    from lsndp.store import read_store
    from lsndp.store.database.status import InstanceStatus, read_status

    if not all(limit is None or limit >= 0 for limit in (max_design_age, max_feed_age)):
        raise InputError("an age must be a number of hours")
    database = read_store().database
    known = {each.instance: each for each in read_status(database)}
    served = [each.name for each in read_settings().instances] if has_settings() else list(known)
    if not (names := instances or served):
        raise InputError("the database has no instance yet")
    most, now = health.Tolerances(max_design_age, max_feed_age), database.now()
    found = [known.get(name, InstanceStatus(name)) for name in names]
    rows = [_json(each) | {"problems": list(health.problems(each, most, now))} for each in found]
    healthy = not any(row["problems"] for row in rows)
    output.print({"healthy": healthy, "instances": rows}, *map(_text, rows))
    raise typer.Exit(0 if healthy else 1)


def _json(status: "InstanceStatus") -> dict[str, Any]:
    from lsndp.pipeline.health import hours

    row = dict(vars(status))
    for name in ("feed_age", "design_age"):
        row[f"{name}_hours"] = hours(row.pop(name))
    failed_at = status.failed_at and status.failed_at.astimezone(UTC).isoformat(timespec="seconds")
    return row | {"failed_at": failed_at}


def _text(row: dict[str, Any]) -> str:
    lines = [f"{row['instance']}: {'; '.join(row['problems']) or 'ok'}"]
    if row["arrival_id"]:
        lines.append(
            f"Feed          arrival {row['arrival_id']}, {row['feed_age_hours']:.1f} h old"
        )
    if row["design_id"]:
        lines.append(f"Design        {row['design_id']}, {row['design_age_hours']:.1f} h old")
    if row["proposal_id"]:
        lines.append(f"Proposal      {row['proposal_id']} waits for approval")
    if row["failed_at"]:
        since = ", has succeeded since" * row["succeeded_since"]
        lines.append(f"Last failure  {row['failed_task']} at {row['failed_at']}{since}")
        lines += [f"  {line}" for line in (row["failed_dag_run"], *row["failure"].splitlines())]
    return "\n  ".join(lines)
