"""A published design in the format that a file's name asks for."""

from pathlib import Path

from lsndp import formats
from lsndp.formats.networks.sheet_writer import SHEET, network_sheet
from lsndp.formats.tables.sheets import Sheet, write_csv, write_xlsx
from lsndp.report.export import csv_table, write_geojson
from lsndp.store.database.connection import Database
from lsndp.store.database.designs import StoredDesign
from lsndp.store.database.views import PARTS, read_part


def export_design(database: Database, design: StoredDesign, out: Path, table: str | None) -> None:
    """Write CSV, xlsx or GeoJSON, and under any other name a network file."""

    def sheet(part: str) -> Sheet:
        header, rows = read_part(database, design.design_id, part)
        return [header, *rows]

    suffix = out.suffix.lower()
    if name := csv_table(out, table, PARTS):
        write_csv(out, sheet(name))
    elif suffix == ".xlsx":
        write_xlsx(
            out, {**{part: sheet(part) for part in PARTS}, SHEET: network_sheet(design.network)}
        )
    elif suffix == ".geojson":
        ports, legs = (
            [row._asdict() for row in read_part(database, design.design_id, part)[1]]
            for part in ("ports", "legs")
        )
        write_geojson(out, ports, legs)
    else:
        formats.write_network(design.network, out)
