"""An instance from pandas DataFrames, and back."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from lsndp.forecasting.forecast import with_levels
from lsndp.formats.diagnostics import Frame, Problems
from lsndp.formats.instances.assembly import assemble
from lsndp.formats.instances.writing import excused, instance_rows
from lsndp.formats.mapping import parse_mapping
from lsndp.formats.tables.leftovers import sets_apart
from lsndp.formats.tables.schema import COLUMNS
from lsndp.problem import DecimalMark, Instance, Parameters, Rules

_COUNTS = ("vessels", "owned_vessels", "docked_vessels", "required_calls")


def from_dataframes(
    name: str,
    tables: Mapping[str, Any],
    mapping: Mapping[str, Any] | None,
    decimal: DecimalMark | None,
    rules: Rules | None,
    parameters: Parameters,
) -> Instance:
    """Build the base case. A table that ``tables`` lacks can only be an optional one."""
    frames = {stem: Frame(stem, data) for stem, data in tables.items()}
    own = (getattr(data, "attrs", {}).get("lsndp") for data in tables.values())
    said = parse_mapping(*own, mapping)
    return with_levels(assemble(name, frames, said, decimal, rules, parameters, Problems()))


def to_dataframes(instance: Instance) -> dict[str, pd.DataFrame]:
    """Every number but a count is a float, so that a column takes any edit.

    What the instance's tables were excused goes with them, so that they can be read again.
    """
    frames = {}
    for stem, (header, rows) in instance_rows(instance).items():
        kinds = {name: COLUMNS[stem][name].kind for name in header if name not in _COUNTS}
        floats = {name: float for name, kind in kinds.items() if kind not in ("text", "port")}
        frames[stem] = pd.DataFrame(rows, columns=header).astype(floats)
        said = getattr(instance._mapping, stem, None) or excused(instance).get(stem)
        accepted = said.accept if said else []
        if stem == "demand":
            accepted = ["repeats"] if frames[stem].duplicated().any() else []
            accepted += ["totals"] * ("customer" in header or "reefer" in header)
            accepted += sorted(filter(sets_apart, set(instance.demands.customer.tolist())))
        frames[stem].attrs = {"lsndp": {stem: {"accept": accepted}}} if accepted else {}
    return frames
