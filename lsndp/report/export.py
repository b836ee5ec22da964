"""An evaluation in the format that a file's name asks for."""

import json
from collections.abc import Collection, Sequence
from pathlib import Path

from lsndp.formats import write_network
from lsndp.formats.networks.sheet_writer import SHEET
from lsndp.formats.text import write_text
from lsndp.problem import InputError
from lsndp.report.geojson import feature_collection
from lsndp.report.table_sheets import write_table_csv
from lsndp.report.workbook import TABLES, rows_of, write_workbook
from lsndp.results import tables
from lsndp.results.columns import Row
from lsndp.solver.evaluation import Evaluation


def csv_table(out: Path, table: str | None, names: Collection[str]) -> str | None:
    """Which of the named tables the file is to hold, if it is CSV and not the network's sheet."""
    is_csv = out.suffix.lower() == ".csv"
    if table is not None and not (is_csv and table in (*names, SHEET)):
        raise InputError(f"--table is for a .csv file, and is one of {', '.join([*names, SHEET])}")
    return (table or tables.services.name) if is_csv and table != SHEET else None


def write_geojson(out: Path, ports: Sequence[Row], legs: Sequence[Row]) -> None:
    """Write the rows of these two tables."""
    write_text(out, json.dumps(feature_collection(ports, legs), ensure_ascii=False) + "\n")


def export_evaluation(
    evaluation: Evaluation,
    out: Path,
    table: str | None,
    notes: Sequence[str] = (),
    forced: Sequence[str] = (),
) -> None:
    """Write a table as CSV, the workbook or GeoJSON, and under any other name the network."""
    if name := csv_table(out, table, TABLES):
        write_table_csv(out, TABLES[name].columns, rows_of(TABLES[name], evaluation, forced))
    elif out.suffix.lower() == ".xlsx":
        write_workbook(out, evaluation, notes, forced)
    elif out.suffix.lower() == ".geojson":
        ports, legs = tables.ports.rows(evaluation), tables.legs.rows(evaluation)
        write_geojson(out, ports, legs)
    else:
        write_network(evaluation.network, out, evaluation.instance)
