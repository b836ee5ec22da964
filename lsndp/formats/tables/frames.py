"""The rows of a pandas DataFrame as text, so that it is checked exactly as a file is."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import islice
from numbers import Integral, Real
from typing import Any

import numpy as np

from lsndp.formats import limits
from lsndp.formats.diagnostics import LabelledRows
from lsndp.formats.tables.columns import Column, Heading, Kind
from lsndp.formats.tables.header import Header, match_header, matches
from lsndp.formats.tables.matrices import Matrix
from lsndp.formats.tables.numbers import stored_number_text
from lsndp.formats.tables.rows import MOST_COLUMNS, Grid, Row, Rows
from lsndp.formats.tables.search import reshaped, with_index_named
from lsndp.problem import InputError


@dataclass(frozen=True, eq=False)
class Frame:
    """What a caller gave as a DataFrame, and the name by which errors call it."""

    name: str
    data: Any


def frame_header(
    frame: Frame, columns: Sequence[Column], most_rows: int, matrix: Matrix | None
) -> tuple[LabelledRows, Header, list[tuple[int, str]]]:
    """Match a DataFrame's columns. They stand as line 0, so that its rows count from 1.

    A level of the index serves as a column that is otherwise missing. The last value returned
    has the line and cause of each cell that cannot stand for text.
    """
    data = _checked(frame)
    source = LabelledRows(frame.name, _labels(data.index))
    headings = [_heading(name) for name in data.columns[:MOST_COLUMNS]]
    values = [data.iloc[:, at] for at in range(data.shape[1])]
    missing = [column for column, places in matches(headings, columns).items() if not places]
    for level, name in reversed(list(enumerate(data.index.names))):
        if name is None or any(column.match(_heading(name)) for column in missing):
            index = data.index.get_level_values(level)
            if name is not None or index.dtype.kind == "O":
                headings.insert(0, _heading(name))
                values.insert(0, index)
    found = matches(headings, columns)
    if any(column.required and not found[column] for column in columns):
        grid = Grid(partial(_saved_rows, data))
        if header := reshaped(source, [(grid, list(islice(grid.rows(), 22)))], columns, matrix):
            return source, header, []
        early = [_texts(column.take(range(min(len(data), 20)))) for column in values]
        headings = with_index_named(headings, list(map(list, zip(*early, strict=True))), columns)
    limits.require_at_most(frame.name, len(data), most_rows, "rows")
    header = match_header(source, Grid(lambda: iter(())), 0, headings, columns)

    wanted = {header.places[c.name]: c for c in columns if c.name in header.places}
    texts, faults = [], []
    for at, column in enumerate(values):
        if at == 0 and len(values) > data.shape[1] and at not in wanted:
            texts.append([""] * len(data))  # an index does not keep a blank row from being one
            continue
        cells = zip(column.tolist(), column.isna().tolist(), strict=True)
        is_text = at in wanted and wanted[at].kind is Kind.TEXT
        spelt = []
        for line, (value, blank) in enumerate(cells, 1):
            if at in wanted and wanted[at].dates and isinstance(value, date) and not blank:
                value = value.isoformat()
            text = "" if blank else _text(value, is_text)
            if text is None and is_text:
                kind = type(value).__name__
                faults.append((line, f"{wanted[at].name} must be text, not {value} ({kind})"))
            # No repr of such a value reads as a number, so a column of numbers refuses it.
            spelt.append(repr(value) if text is None else text)
        texts.append(spelt)
    grid = Grid(lambda: enumerate(map(list, zip(*texts, strict=True)), 1))
    return source, replace(header, grid=grid), faults


def _heading(name: object) -> Heading:
    """Of several levels, the last is the heading and the others lie above it."""
    levels = name if isinstance(name, tuple) else (name,)
    parts = ["" if part is None else str(part).strip() for part in levels]
    *above, text = [part for part in parts if part and not part.startswith("Unnamed: ")] or [""]
    return Heading(text, " ".join(above))


def _saved_rows(data: Any) -> Rows:
    """The rows that pandas would write: one for each level of the columns, with the index first."""
    index, levels = data.index, data.columns.nlevels
    has_index = index.nlevels > 1 or index.name is not None or index.dtype.kind == "O"
    side = [index.get_level_values(level) for level in range(index.nlevels * has_index)]
    names = ["" if each.name is None else str(each.name) for each in side]
    tops: list[Row] = []
    for level, name in enumerate(data.columns.names):
        corner = [""] * (len(side) - 1) + ["" if name is None else str(name)]
        labels = _texts(data.columns.get_level_values(level))
        tops.append((0, corner[: len(side)] + labels))
    if levels == 1 and (any(names) or data.columns.name is None):
        tops = [(0, names + tops[0][1][len(side) :])]
    else:
        tops.append((0, names))
    yield from tops
    for start in range(0, len(data), 4096):
        part = slice(start, start + 4096)
        parts = [each[part] for each in side] + [each for _, each in data.iloc[part].items()]
        yield from enumerate(map(list, zip(*map(_texts, parts), strict=True)), start + 1)


def _texts(column: Any) -> list[str]:
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    texts = (("" if blank else _text(value, False), value) for value, blank in cells)
    return [repr(value) if text is None else text for text, value in texts]


def _checked(frame: Frame) -> Any:
    import pandas as pd

    name, data = frame.name, frame.data
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"{name}: must be a pandas DataFrame, not {type(data).__name__}")
    limits.require_at_most(name, len(data), 2 * limits.ROWS, "rows")
    limits.require_at_most(name, data.size, limits.CELLS, "cells")
    return data


def _labels(index: Any) -> tuple[str, ...]:
    """A label that several rows share, as after ``concat``, is told apart by position."""
    shared = index.duplicated(keep=False).tolist()
    return tuple(
        f"{label!r} (position {at})" if shared[at] else repr(label)
        for at, label in enumerate(index.tolist())
    )


def _text(value: object, is_text: bool) -> str | None:
    """None for what is neither text nor a number, such as a bool or a date."""
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value)
    if isinstance(value, bool | np.timedelta64):  # both pass for integers
        return None
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real | Decimal):
        number = float(value)
        return repr(number).removesuffix(".0") if is_text else stored_number_text(number)
    return None
