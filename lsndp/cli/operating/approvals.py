"""``lsndp approve``, ``reject`` and ``roll-back``."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from lsndp.cli.options.output import Output

if TYPE_CHECKING:
    from lsndp.pipeline.jobs.approvals import Word
    from lsndp.store import Store

_Id = Annotated[int, typer.Argument(metavar="ID", min=1, max=2**63 - 1, help="The design's id.")]
_Note = Annotated[str | None, typer.Option(metavar="TEXT", help="Why. It is recorded.")]


def approve(
    design_id: _Id,
    holds_from: Annotated[
        datetime | None,
        typer.Option(
            "--from", metavar="DATE", formats=["%Y-%m-%d"], help="The day from which it holds."
        ),
    ] = None,
    note: _Note = None,
    *,
    output: Output,
) -> None:
    """Put a pending proposal in service. One that has become stale is refused."""
    from lsndp.pipeline.jobs import approvals

    store, word = _opened(note)
    approvals.approve(store, design_id, word, holds_from.date() if holds_from else None)
    _print(store, design_id, output)


def reject(design_id: _Id, note: _Note = None, *, output: Output) -> None:
    """Refuse a proposal, which is then not made again for some weeks."""
    from lsndp.pipeline.jobs import approvals

    store, word = _opened(note)
    approvals.reject(store, design_id, word)
    _print(store, design_id, output)


def roll_back(design_id: _Id, note: _Note = None, *, output: Output) -> None:
    """Put an earlier network back in service.

    If design ID has the network in service, the design before that change is restored. If it has
    an earlier network, it is restored itself.
    """
    from lsndp.pipeline.jobs import approvals

    store, word = _opened(note)
    _print(store, approvals.roll_back(store, design_id, word), output)


def _opened(note: str | None) -> "tuple[Store, Word]":
    from lsndp.pipeline.jobs.approvals import Word
    from lsndp.pipeline.jobs.users import user_name
    from lsndp.store import open_store

    return open_store(create=False), Word(user_name(), note)


def _print(store: "Store", design_id: int, output: Output) -> None:
    from lsndp.pipeline.jobs.reporting import refresh_report
    from lsndp.store.database.designs import require_current_design
    from lsndp.store.database.proposals import decisions

    refresh_report(store, design_id)
    *_, last = decisions(store.database, design_id=design_id)
    current_id = require_current_design(store.database, last.instance).design_id
    dates = {"decided_at": last.decided_at, "holds_from": last.holds_from}
    output.print(
        {name: value for name, value in vars(last).items() if name != "week"}
        | {name: value and value.isoformat() for name, value in dates.items()}
        | {"current_design_id": current_id},
        f"Design {design_id} was {last}\nDesign {current_id} of {last.instance} is in service.",
    )
