"""The rows of a file as text, whether it is delimited text, a workbook or Parquet."""

import csv
import io
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.tables.rows import Grid, Rows, cell_text, unpacking
from lsndp.formats.tables.workbooks import sheet_grids
from lsndp.formats.text import decode, read_bytes
from lsndp.problem import InputError

_DELIMITERS = ",\t;|"


def grids(path: Path, sheet: str = "") -> list[Grid]:
    """The ways to see a file as rows: by each delimiter, or each visible sheet.

    Its kind is told from its content, since a versioned feed has no name. If a workbook has
    a sheet that is called ``sheet``, in any case, that one alone is seen.
    """
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return sheet_grids(path, data, sheet)
    if data.startswith(b"PAR1"):
        return [Grid(partial(_parquet_rows, path, data))]
    text = decode(path, data)
    return [Grid(partial(_delimited_rows, path, text, each), each) for each in _DELIMITERS]


def _delimited_rows(path: Path, text: str, delimiter: str) -> Rows:
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        for each in io.StringIO(text):
            limits.require_at_most(
                path, len(each), 100 * limits.CELL_CHARACTERS, "characters in a line"
            )
            yield each
        ended = True

    # Strict parsing would refuse the spaces that pad a quoted cell.
    reader, line = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            if ended:
                raise csv.Error("a quote is never closed")
            if reader.line_num > line and len(row) > 2:
                continued = (part for cell in row for part in cell.split("\n")[1:])
                if any(part.count(delimiter) >= len(row) - 1 for part in continued):
                    raise csv.Error("a quoted cell takes in what looks like another row")
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}: check the quotes from line {line} on: {error}") from None


def _parquet_rows(path: Path, data: bytes) -> Rows:
    """The names of the columns stand as line 1. An index that pandas saved comes first."""
    import pyarrow as pa
    from pyarrow import parquet

    with unpacking(path, "Parquet file"):
        about = parquet.read_metadata(pa.BufferReader(data))
        unpacked = sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups))
        limits.require_at_most(path, unpacked, limits.UNPACKED_BYTES, "bytes once unpacked")
        limits.require_at_most(path, about.num_rows * about.num_columns, limits.CELLS, "cells")
        schema = about.schema.to_arrow_schema()
        index = (schema.pandas_metadata or {}).get("index_columns", [])
        names = [each.name for each in schema if not each.type.num_fields]
        names.sort(key=lambda name: name not in index)
        yield 1, names
        # As dictionaries, a long text that every row repeats is held once.
        file, line = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=names), 2
        for batch in file.iter_batches(4096, columns=names, use_threads=False):
            columns = []
            for column in batch.columns:
                coded = column.dictionary_encode()
                texts = [cell_text(value) for value in coded.dictionary.to_pylist()]
                columns.append(
                    ["" if at is None else texts[at] for at in coded.indices.to_pylist()]
                )
            yield from enumerate(map(list, zip(*columns, strict=True)), line)
            line += batch.num_rows
