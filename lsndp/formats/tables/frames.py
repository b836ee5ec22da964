"""The rows of a pandas DataFrame as text, so that it is checked exactly as a file is."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from lsndp.formats import limits
from lsndp.formats.diagnostics import LabelledRows
from lsndp.formats.tables.grids import Grid
from lsndp.formats.tables.header import Column, Header, Kind, match_header
from lsndp.formats.tables.numbers import stored_number_text
from lsndp.problem import InputError


@dataclass(frozen=True, eq=False)
class Frame:
    """What a caller gave as a DataFrame, and the name by which errors call it."""

    name: str
    data: Any


def frame_header(
    frame: Frame, columns: Sequence[Column], most_rows: int
) -> tuple[LabelledRows, Header, list[tuple[int, str]]]:
    """Match a DataFrame's columns. They stand as line 0, so that its rows count from 1.

    A named level of the index serves as a column that is otherwise missing. The last value
    returned has the line and cause of each cell that cannot stand for text.
    """
    data = _checked(frame, most_rows)
    source = LabelledRows(frame.name, _labels(data.index))
    names = [str(name) for name in data.columns]
    values = [data.iloc[:, at] for at in range(len(names))]
    missing = [column for column in columns if not column.places(names)]
    for level, name in enumerate(data.index.names):
        if any(column.places([str(name)]) for column in missing):
            names.insert(0, str(name))
            values.insert(0, data.index.get_level_values(level))
    header = match_header(source, Grid(lambda: iter(())), 0, names, columns, partial=False)

    wanted = {header.places[c.name]: c for c in columns if c.name in header.places}
    texts, faults = [], []
    for at, column in enumerate(values):
        cells = zip(column.tolist(), column.isna().tolist(), strict=True)
        is_text = at in wanted and wanted[at].kind is Kind.TEXT
        spelt = []
        for line, (value, blank) in enumerate(cells, 1):
            text = "" if blank else _text(value, is_text)
            if text is None and is_text:
                kind = type(value).__name__
                faults.append((line, f"{wanted[at].name} must be text, not {value} ({kind})"))
            # No repr of such a value reads as a number, so a column of numbers refuses it.
            spelt.append(repr(value) if text is None else text)
        texts.append(spelt)
    grid = Grid(lambda: enumerate(map(list, zip(*texts, strict=True)), 1))
    return source, replace(header, grid=grid), faults


def _checked(frame: Frame, most_rows: int) -> Any:
    import pandas as pd

    name, data = frame.name, frame.data
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"{name}: must be a pandas DataFrame, not {type(data).__name__}")
    if data.columns.nlevels > 1:
        raise InputError(f"{name}: its columns have {data.columns.nlevels} levels; keep one")
    limits.require_at_most(name, len(data), most_rows, "rows")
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
