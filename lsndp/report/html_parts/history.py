"""The chart of the profit over past runs."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any


def history_points(past: Sequence[tuple[int, datetime, float]]) -> list[dict[str, Any]]:
    """Each design's place, from 0 to 1 across and down. One design alone makes no chart."""
    profits = [usd for *_, usd in past]
    top, reach = max(profits, default=0), max(profits, default=0) - min(profits, default=0)
    return [
        {
            "design_id": design_id,
            "time": f"{time:%Y-%m-%d %H:%M}",
            "usd": usd,
            "x": at / (len(past) - 1),
            "y": (top - usd) / reach if reach >= 1 else 0.5,
        }
        for at, (design_id, time, usd) in enumerate(past if len(past) > 1 else ())
    ]
