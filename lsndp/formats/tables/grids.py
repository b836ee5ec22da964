"""The rows of a file as text, whether it is delimited text, a workbook or Parquet."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from lsndp.formats import limits
from lsndp.formats.tables.numbers import stored_number_text
from lsndp.formats.text import decode, read_bytes
from lsndp.problem import InputError

Rows = Iterator[tuple[int, list[str]]]
"""Each row with the line, or the row of the sheet, on which it starts."""


@dataclass(frozen=True)
class Grid:
    """Only in ``delimited`` text can a stray or missing delimiter move cells to other columns."""

    rows: Callable[[], Rows]
    delimited: bool = False


_DELIMITERS = ",\t;|"
_MOST_SHEETS = 50
# openpyxl gives such a cell as blank. One of the type "str" has worked out to empty text.
_UNSAVED_FORMULA = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)


def grids(path: Path, sheet: str = "") -> list[Grid]:
    """The ways to see a file as rows: by each delimiter, or each visible sheet.

    Its kind is told from its content, since a versioned feed has no name. If a workbook has
    a sheet that is called ``sheet``, in any case, that one alone is seen.
    """
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return _sheets(path, data, sheet)
    if data.startswith(b"PAR1"):
        return [Grid(partial(_parquet_rows, path, data))]
    text = decode(path, data)
    return [Grid(partial(_delimited_rows, path, text, each), True) for each in _DELIMITERS]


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


def _sheets(path: Path, data: bytes, wanted: str) -> list[Grid]:
    from openpyxl import load_workbook

    with _unpacking(path, "xlsx workbook"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        unpacked = sum(part.file_size for part in archive.infolist())
        limits.require_at_most(path, unpacked, limits.UNPACKED_BYTES, "bytes once unpacked")
        for name in archive.namelist():
            if "worksheets/" in name and (cell := _UNSAVED_FORMULA.search(archive.read(name))):
                raise InputError(
                    f"{path}: the formula in {cell[1].decode()} has no saved value; "
                    "open the workbook in a spreadsheet and save it"
                )
        with warnings.catch_warnings(action="ignore"):  # of styles and the like
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    shown = [sheet for sheet in shown if sheet.title.strip().casefold() == wanted] or shown
    limits.require_at_most(path, len(shown), _MOST_SHEETS, "sheets")
    return [Grid(partial(_sheet_rows, path, sheet)) for sheet in shown]


def _sheet_rows(path: Path, sheet: Any) -> Rows:
    with _unpacking(path, "xlsx workbook"):
        sheet.reset_dimensions()  # many programs state them wrongly
        for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
            yield line, list(map(_text, row))


def _parquet_rows(path: Path, data: bytes) -> Rows:
    """The names of the columns stand as line 1."""
    import pyarrow as pa
    from pyarrow import parquet

    with _unpacking(path, "Parquet file"):
        about = parquet.read_metadata(pa.BufferReader(data))
        unpacked = sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups))
        limits.require_at_most(path, unpacked, limits.UNPACKED_BYTES, "bytes once unpacked")
        limits.require_at_most(path, about.num_rows * about.num_columns, limits.CELLS, "cells")
        names = [each.name for each in about.schema.to_arrow_schema() if not each.type.num_fields]
        yield 1, names
        # As dictionaries, a long text that every row repeats is held once.
        file, line = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=names), 2
        for batch in file.iter_batches(4096, columns=names, use_threads=False):
            columns = []
            for column in batch.columns:
                coded = column.dictionary_encode()
                texts = [_text(value) for value in coded.dictionary.to_pylist()]
                columns.append(
                    ["" if at is None else texts[at] for at in coded.indices.to_pylist()]
                )
            yield from enumerate(map(list, zip(*columns, strict=True)), line)
            line += batch.num_rows


def _text(value: object) -> str:
    if isinstance(value, float | Decimal):
        return stored_number_text(float(value))
    return "" if value is None else unicodedata.normalize("NFC", str(value))


@contextmanager
def _unpacking(path: Path, kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the library
        raise InputError(f"{path}: is a damaged {kind}, or is none: {error}") from None
