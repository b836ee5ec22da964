"""Finding the published design that a command means."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lsndp import formats
from lsndp.problem import InputError

if TYPE_CHECKING:
    from lsndp.store import Store
    from lsndp.store.database.designs import StoredDesign

DesignOption = Annotated[
    int | None,
    typer.Option(
        "--design", metavar="ID", min=1, max=2**63 - 1, help="In place of the current design."
    ),
]


def find_design(instance: str, design_id: int | None) -> "tuple[Store, StoredDesign]":
    """Open the store, and return one of the instance's designs, or else its current one."""
    from lsndp.store import open_store
    from lsndp.store.database.designs import read_design, require_current_design

    store = open_store(create=False)
    # The database knows a folder by its name, which serves even when the folder is gone.
    name = formats.instance_name(instance) if Path(instance).is_dir() else Path(instance).name
    if design_id is None:
        return store, require_current_design(store.database, name)
    design = read_design(store.database, design_id)
    if design.run.instance != name:
        raise InputError(f"design {design_id} is of {design.run.instance}, not of {name}")
    return store, design
