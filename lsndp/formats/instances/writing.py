"""Writing an instance as a folder, and a feed as a file, so that both read back exactly."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from lsndp.formats.instances.distances import NO_ROUTE
from lsndp.formats.instances.instance_file import write_instance_file
from lsndp.formats.instances.rows import demand_rows, distance_rows, instance_rows
from lsndp.formats.tables.numbers import number_text
from lsndp.formats.tables.sheets import write_csv, write_xlsx
from lsndp.formats.text import write_text
from lsndp.problem import Case, Instance


def write_instance(instance: Instance, folder: Path) -> None:
    """Write the four tables of a base case, and its rules and parameters."""
    assert instance.case is Case.BASE
    for stem, table in instance_rows(instance).items():
        _write(folder / f"{stem}.csv", *table)
    write_instance_file(folder, instance.rules, instance.parameters)


def write_feed(instance: Instance, path: Path) -> None:
    """Write an instance's demand as a feed."""
    write_demand(path, *demand_rows(instance))


def write_demand(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write rows of demand as a workbook, or else as CSV."""
    if path.suffix.lower() == ".xlsx":
        write_xlsx(path, {"demand": [header, *map(_typed, rows)]})
    else:
        _write(path, header, rows)


def write_distances(instance: Instance, path: Path) -> int:
    """Write the routes for a spreadsheet, and count them. One row serves both ways if it can."""
    header, rows = distance_rows(instance, once=True)
    rows.sort(key=lambda row: (str(row[0]), str(row[1])))
    if path.suffix.lower() == ".xlsx":
        write_xlsx(path, {"distances": [header, *map(_typed, rows)]})
    else:
        write_csv(path, [header, *([*map(_cell, row)] for row in rows)])
    return len(rows)


def _typed(row: Sequence[object]) -> list[object]:
    """In a workbook, finite numbers stay numbers."""
    return [c if isinstance(c, float) and math.isfinite(c) else _cell(c) for c in row]


def _write(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(map(_cell, row) for row in rows)
    write_text(path, text.getvalue())


def _cell(value: object) -> object:
    if not isinstance(value, float):
        return value
    if math.isinf(value):
        return NO_ROUTE
    return None if math.isnan(value) else number_text(value)
