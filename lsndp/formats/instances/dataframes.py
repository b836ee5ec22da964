"""An instance from pandas DataFrames, and back."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from lsndp.forecasting.forecast import with_levels
from lsndp.formats.diagnostics import Problems
from lsndp.formats.instances.assembly import assemble
from lsndp.formats.instances.rows import instance_rows
from lsndp.formats.tables.frames import Frame
from lsndp.problem import DecimalMark, Instance, Parameters

_TEXT = ("code", "name", "region", "vessel_class", "origin", "destination", "via", "berth_windows")
_COUNTS = ("vessels", "owned_vessels", "docked_vessels", "required_calls")


def from_dataframes(
    name: str, tables: Mapping[str, Any], decimal: DecimalMark | None, parameters: Parameters
) -> Instance:
    """Build the base case. A table that ``tables`` lacks can only be the distances."""
    frames = {stem: Frame(stem, data) for stem, data in tables.items()}
    return with_levels(
        replace(assemble(name, frames.get, decimal, Problems()), parameters=parameters)
    )


def to_dataframes(instance: Instance) -> dict[str, pd.DataFrame]:
    """Every number but a count is a float, so that a column takes any edit."""
    frames = {}
    for stem, (header, rows) in instance_rows(instance).items():
        floats = {name: float for name in header if name not in (*_TEXT, *_COUNTS)}
        frames[stem] = pd.DataFrame(rows, columns=header).astype(floats)
    return frames
