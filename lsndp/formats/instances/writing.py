"""Writing an instance as a folder, and a feed as a file, so that both read back exactly."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import astuple, fields
from pathlib import Path

import numpy as np

from lsndp.formats.instances.distances import NO_ROUTE
from lsndp.formats.instances.instance_file import write_instance_file
from lsndp.formats.tables.numbers import number_text
from lsndp.formats.text import write_text
from lsndp.problem import VIAS, Case, Instance, Rules
from lsndp.problem.instance import Port, VesselClass


def write_instance(instance: Instance, folder: Path) -> None:
    """Write the four tables of a base case, and ``instance.toml`` unless it would say nothing."""
    assert instance.case is Case.BASE
    codes, routes = list(instance.port_index), instance.routes
    sailed = np.isfinite(routes.distance_nm)
    miles = np.where(sailed, routes.distance_nm.astype(object), NO_ROUTE)
    port_header = [field.name for field in fields(Port)]
    fleet_header = ["vessel_class", *(field.name for field in fields(VesselClass)[1:])]
    _write(folder / "ports.csv", port_header, map(astuple, instance.ports))
    _write(folder / "fleet.csv", fleet_header, map(astuple, instance.fleet))
    _write(
        folder / "distances.csv",
        ["origin", "destination", "via", "distance_nm", "max_draft_m"],
        (
            (codes[a], codes[b], VIAS[v], miles[v, a, b], routes.draft_m[v, a, b])
            for v, a, b in np.argwhere(sailed | sailed.swapaxes(1, 2)).tolist()
        ),
    )
    write_feed(instance, folder / "demand.csv")
    if instance.rules is not Rules.STANDARD or instance.parameters.changed():
        write_instance_file(folder, instance.rules, instance.parameters)


def write_feed(instance: Instance, path: Path) -> None:
    """Write an instance's demand as a feed."""
    codes, columns = list(instance.port_index), vars(instance.demands)
    rows = zip(*columns.values(), strict=True)
    _write(path, list(columns), ((codes[a], codes[b], *figures) for a, b, *figures in rows))


def _write(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(map(_cell, row) for row in rows)
    write_text(path, text.getvalue())


def _cell(value: object) -> object:
    if not isinstance(value, float):
        return value
    return number_text(value) if math.isfinite(value) else None
