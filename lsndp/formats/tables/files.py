"""The rows of delimited text, Parquet or a DataFrame."""

import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from lsndp.formats import limits
from lsndp.formats.diagnostics import TableSource
from lsndp.formats.tables.cells import Cell, cell_of
from lsndp.problem import InputError

Row = tuple[int, list[Cell]]
"""The line, or the row of the sheet, on which a row starts, and its cells."""


class Sheet(NamedTuple):
    """The rows that are not blank. Only text has a separator.

    Only a workbook's has a name, and ``notes``: the comments, and the page's header and footer.
    """

    rows: list[Row]
    name: str = ""
    separator: str = ""
    notes: tuple[str, ...] = ()


def text_rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    """Split delimited text."""
    # Strict parsing would refuse the spaces that pad a quoted cell.
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=separator, skipinitialspace=True)
    line, cells, strip = 1, 0, cache(str.strip)  # so that equal cells are held once
    try:
        for row in reader:
            if reader.line_num > line:
                parts = [part for cell in row for part in cell.split("\n")[1:]]
                swallows = row[2:] and any(part.count(separator) >= len(row) - 1 for part in parts)
                if swallows or row[-1].endswith("\n\n"):
                    raise csv.Error("a quote is left open, and takes in the rows after it")
            if (cells := cells + len(row)) > limits.CELLS:
                limits.require_at_most(path, cells, limits.CELLS, "cells")
            if any(stripped := list(map(strip, row))):
                yield line, stripped  # type: ignore[misc]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}: check the quotes from line {line} on: {error}") from None


def parquet_sheet(path: Path, data: bytes) -> Sheet:
    """The names of the columns stand as line 1."""
    from pyarrow import BufferReader, parquet

    with unpacking(path, "Parquet file"):
        about = parquet.read_metadata(BufferReader(data))
        unpacked = sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups))
        limits.require_at_most(path, unpacked, limits.UNPACKED_BYTES, "bytes once unpacked")
        limits.require_at_most(path, about.num_rows * about.num_columns, limits.CELLS, "cells")
        # As dictionaries, a long text that every row repeats is held once.
        file = parquet.ParquetFile(BufferReader(data), read_dictionary=about.schema.names)
        return frame_sheet(path, file.read(use_threads=False).to_pandas(use_threads=False), 1)


def frame_sheet(source: TableSource, data: Any, header_line: int = 0) -> Sheet:
    """The rows as pandas would write them. An index is a column unless it only numbers them."""
    import pandas as pd

    if not isinstance(data, pd.DataFrame):
        raise InputError(f"{source}: must be a pandas DataFrame, not {type(data).__name__}")
    limits.require_at_most(source, data.size, limits.CELLS, "cells")
    limits.require_at_most(source, len(data), limits.ROWS, "rows")

    def cells(values: Any) -> list[Cell]:
        if isinstance(values.dtype, pd.CategoricalDtype):
            values = pd.Categorical(values)
            return list(map([*cells(values.categories), ""].__getitem__, values.codes))
        pairs = zip(values.tolist(), values.isna().tolist(), strict=True)
        return ["" if is_blank else cell_of(value) for value, is_blank in pairs]

    levels = map(data.index.get_level_values, range(data.index.nlevels))
    side = [each for each in levels if each.name is not None or each.dtype.kind not in "iu"]
    side = [each for each in side if each.name is None or each.name not in list(data.columns)]
    rows: list[Row] = []
    for level, name in enumerate(data.columns.names):
        corner = [*[""] * len(side), cell_of(name)][1:]
        rows.append((header_line, [*corner, *cells(data.columns.get_level_values(level))]))
    if any(names := [cell_of(each.name) for each in side]) and rows[1:]:
        rows.append((header_line, [*names]))
    elif any(names):
        rows[0][1][: len(side)] = names
    body = zip(*map(cells, [*side, *(column for _, column in data.items())]), strict=True)
    rows += [(line, list(row)) for line, row in enumerate(body, header_line + 1)]
    return Sheet([(line, row) for line, row in rows if row.count("") < len(row)])


@contextmanager
def unpacking(path: Path, kind: str) -> Iterator[None]:
    """Report any failure of a library that reads this ``kind`` of file as damage to the file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the library
        raise InputError(f"{path}: is a damaged {kind}, or is none: {error}") from None
