"""A new instance folder for a user to fill in."""

import csv
import json
from collections.abc import Sequence
from pathlib import Path

from lsndp.formats.instances.instance_file import NAME, file_in, write_instance_template
from lsndp.formats.instances.partners import TERMS
from lsndp.formats.instances.sources import demand_path
from lsndp.formats.instances.writing import OPTIONAL
from lsndp.formats.networks.network_file import write_network
from lsndp.formats.tables.sheets import Sheet, write_sheet
from lsndp.problem import InputError, Network, Service
from lsndp.problem.demand import BLANKS

_TABLES = ("ports", "fleet", "demand", "partners")
_PARTNERS = ("service", "rotation", "hours", "stays", "start_hour", *TERMS)
_WITH_UNITS = {"longitude": "longitude_degrees", "latitude": "latitude_degrees"}
_SERVICES = (
    ("AEX", "Mainliner_4500", 11, "KRPUS CNSHA HKHKG SGSIN LKCMB NLRTM DEHAM SGSIN"),
    ("BGX", "Feeder_700", 2, "SGSIN BDCGP"),
    ("THX", "Feeder_700", 2, "SGSIN THBKK IDSRG"),
    ("BAL", "Feeder_700", 2, "DEHAM NOOSL FIHEL"),
    ("DUB", "Feeder_700", 1, "NLRTM IEDUB"),
)
_NETWORK = Network(
    tuple(
        Service(vessel_class, tuple(calls.split()), vessels, name=name)
        for name, vessel_class, vessels, calls in _SERVICES
    )
)


def write_templates(folder: Path, *, xlsx: bool) -> list[Path]:
    """Write sample tables, a network and ``instance.toml`` to type over. None is replaced."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is not a folder")
    if taken := [file for file in sorted(folder.glob("*.*")) if file.stem.lower() in _TABLES]:
        raise InputError(f"{taken[0]}: is there already; name a new folder")
    suffix = ".xlsx" if xlsx else ".csv"
    files = [folder / (name + suffix) for name in _TABLES]
    for file in files:
        write_sheet(file, file.stem, [_PARTNERS] if file.stem == "partners" else _sample(file.stem))
    if not (network := folder / f"network{suffix}").exists():
        write_network(_NETWORK, network)
        files.append(network)
    return files if file_in(folder, NAME) else [*files, write_instance_template(folder)]


def _sample(stem: str) -> Sheet:
    """The example's table, with a blank column for each optional one."""
    text = demand_path("example").with_stem(stem).read_text("utf-8")
    header, *rows = csv.reader(text.splitlines())
    optional = OPTIONAL.get(stem, BLANKS)
    header, rows = [*header, *optional], [row + [""] * len(optional) for row in rows]
    return [[_WITH_UNITS.get(name, name) for name in header], *map(_typed, rows)]


def _typed(row: list[str]) -> Sequence[object]:
    return [
        json.loads(cell) if cell[-1:].isdigit() and not cell[0].isalpha() else cell for cell in row
    ]
