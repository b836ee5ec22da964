"""A published design in the format that a file's name asks for."""

import json
from pathlib import Path

from lsndp import formats
from lsndp.formats.tables.sheets import Sheet, write_csv, write_xlsx
from lsndp.formats.text import write_text
from lsndp.problem import InputError
from lsndp.report.geojson import feature_collection
from lsndp.store.database.connection import Database
from lsndp.store.database.designs import StoredDesign
from lsndp.store.database.views import PARTS, read_part


def export_design(database: Database, design: StoredDesign, out: Path, table: str | None) -> None:
    """Write CSV, xlsx or GeoJSON, and under any other name a network file."""

    def sheet(part: str) -> Sheet:
        header, rows = read_part(database, design.design_id, part)
        return [header, *rows]

    suffix = out.suffix.lower()
    if table is not None and (table not in PARTS or suffix != ".csv"):
        raise InputError(f"--table is for a .csv file, and is one of {', '.join(PARTS)}")
    if suffix == ".csv":
        write_csv(out, sheet(table or "services"))
    elif suffix == ".xlsx":
        write_xlsx(out, {part: sheet(part) for part in PARTS})
    elif suffix == ".geojson":
        ports, legs = (
            [row._asdict() for row in read_part(database, design.design_id, part)[1]]
            for part in ("ports", "legs")
        )
        write_text(out, json.dumps(feature_collection(ports, legs), ensure_ascii=False) + "\n")
    else:
        formats.write_network(design.network, out)
