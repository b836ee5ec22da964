"""Finding the published design that a command means."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lsndp import formats
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.serving import given_case
from lsndp.formats.instances.sources import mapping_with_zones
from lsndp.formats.mapping import overlaid, parse_mapping
from lsndp.problem import Case, DecimalMark, InputError, Instance, Network, Rules
from lsndp.problem.parameters import assignments_text

if TYPE_CHECKING:
    from lsndp.pipeline.settings import InstanceSettings
    from lsndp.store import Store
    from lsndp.store.database.designs import StoredDesign

DesignOption = Annotated[
    int | None,
    typer.Option(
        "--design", metavar="ID", min=1, max=2**63 - 1, help="In place of the current design."
    ),
]


def find_design(
    instance: str, design_id: int | None, *, writing: bool = False
) -> "tuple[Store, StoredDesign]":
    """Open the store, and return one of the instance's designs, or else its current one.

    A design is used with its stored data, so a warning says where the folder's now differs. The
    database is migrated only for a command that is ``writing`` to it.
    """
    from lsndp.pipeline.jobs.staleness import warn_of_other_data

    store, design, folder = _find(instance, design_id, writing=writing)
    warn_of_other_data(store.database, design, folder)
    return store, design


def find_network(instance: str, design_id: int) -> Network:
    """Return the network of one of the instance's designs, to be scored on other data."""
    return _find(instance, design_id)[1].network


def settings_of(store: "Store", design: "StoredDesign", instance: str) -> "InstanceSettings":
    """Return the settings of a design's instance, with the folder that has its history."""
    from lsndp.pipeline.settings import settings_for
    from lsndp.store.database.instances import home_of

    home = home_of(store.database, design.run.instance)
    return settings_for(str(home.folder) if home and home.folder else instance)


def require_made_for(
    design: "StoredDesign",
    demand: Path | None,
    rules: Rules | None,
    case: Case | None,
    parameters: Mapping[str, object],
    decimal: DecimalMark | None = None,
) -> None:
    """Refuse whatever of these is given and is not what the design was made for."""
    from lsndp.pipeline.folders import md5_of

    run, differences = design.run, []
    if rules not in (None, run.rules):
        differences.append(f"the {run.rules} rules, not {rules}")
    if case not in (None, run.case):
        differences.append(f"the {run.case} case, not {case}")
    if asked := run.parameters._updated(parameters)._changed(since=run.parameters):
        own = {name: getattr(run.parameters, name) for name in asked}
        differences.append(f"{assignments_text(own)}, not {assignments_text(asked)}")
    if demand and md5_of(demand) != run.feed_md5:
        differences.append(f"version {run.feed_md5} of {run.feed_file}, not {demand} as it is")
    if run.feed_decimal and decimal not in (None, run.feed_decimal):
        differences.append(f"the decimal {run.feed_decimal}, not the {decimal}")
    if differences:
        which = f"design {design.design_id} of {run.instance}"
        raise InputError(f"{which} is for {'; '.join(differences)}")


def design_as_given(
    source: InstanceOptions, design_id: int | None, context: typer.Context
) -> "tuple[Store, StoredDesign]":
    """As `find_design`. Each flag that was typed must hold for it, even one with its default."""
    store, design = find_design(source.instance, design_id)
    case = given_case(source, context)
    require_made_for(design, source.demand, source.rules, case, source.parameters, source.decimal)
    return store, design


def design_in_use(
    source: InstanceOptions, design_id: int | None, context: typer.Context
) -> tuple[Instance, Network]:
    """A design's stored instance and its network, as `design_as_given` finds it.

    A stored instance does not say what other files mean, nor its ports' time zones. Those are the
    folder's, if it is on this machine.
    """
    from lsndp.pipeline.versioned import instance_of

    store, design = design_as_given(source, design_id, context)
    settings = settings_of(store, design, source.instance)
    given = overlaid(settings.mapping, source.mapping)
    is_gone = settings.folder is not None and not settings.folder.is_dir()
    said = parse_mapping(given) if is_gone else mapping_with_zones(settings.source, given)
    return replace(instance_of(store, design.run), _mapping=said), design.network


def _find(
    instance: str, design_id: int | None, *, writing: bool = False
) -> "tuple[Store, StoredDesign, Path | None]":
    from lsndp.pipeline.folders import require_own_history
    from lsndp.pipeline.settings import InstanceSettings
    from lsndp.store import open_store, read_store
    from lsndp.store.database.designs import read_design, require_current_design

    store = open_store(create=False) if writing else read_store()
    path, folder = Path(instance), None
    # The database knows a folder by its name, which serves even when the folder is gone.
    name = formats.instance_name(instance) if path.is_dir() else path.name
    if instance and (path.is_dir() or instance != name):
        folder = InstanceSettings(source=instance).folder
    if folder:
        require_own_history(store.database, name, folder)
    if design_id is None:
        return store, require_current_design(store.database, name), folder
    design = read_design(store.database, design_id)
    if design.run.instance != name:
        raise InputError(f"design {design_id} is of {design.run.instance}, not of {name}")
    return store, design, folder
