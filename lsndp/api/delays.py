"""Estimating the ports' delays from a port log."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from lsndp.formats.diagnostics import Frame
from lsndp.formats.port_log import read_overruns
from lsndp.problem import DecimalMark, Instance
from lsndp.problem.checks import check_type
from lsndp.results.overruns import DelayEstimate

if TYPE_CHECKING:
    from pandas import DataFrame


def estimate_delays(
    instance: Instance, calls: "str | Path | DataFrame", *, decimal: DecimalMark | str | None = None
) -> DelayEstimate:
    """Estimate each port's ``delay_chance`` and ``delay_hours`` from past calls.

    A call overruns by its actual stay less its planned one, so a vessel that only comes late counts
    for nothing. A call that lacks an actual time is left out.

    Parameters
    ----------
    instance
        It has the ports, and any mapping of the table ``calls``.
    calls
        A file or a DataFrame with a row for each call: ``port``, and the dates and times
        ``planned_arrival``, ``planned_departure``, ``actual_arrival`` and ``actual_departure``.
        ``planned_stay_hours`` and ``actual_stay_hours`` may each replace two of those.
    decimal
        As for `read_instance`.

    Returns
    -------
    DelayEstimate
        For all calls together, and for each port.

    Raises
    ------
    InputError
        With the row and the cause of each problem, such as an unknown port.
    """
    check_type("instance", instance, Instance)
    source = Path(calls) if isinstance(calls, str | os.PathLike) else Frame("calls", calls)
    mark = None if decimal is None else DecimalMark(decimal)
    return DelayEstimate._of(instance, *read_overruns(source, instance, mark))
