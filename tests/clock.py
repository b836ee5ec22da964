"""Time limits that end alike on every machine. ``pyproject.toml`` loads this as a plugin.

In a test's own process, a search that is given seconds draws a number of moves in proportion, and
nothing else spends a `Budget`. Training and other processes keep to the real clock. So does a test
marked ``real_time``, which may assert only what holds however slow the machine is.
"""

from dataclasses import dataclass
from importlib import import_module
from types import SimpleNamespace

import pytest

from lsndp import _core
from lsndp.planning.budget import Budget

_MOVES_PER_S, _FEWEST_MOVES, _MOST_MOVES = 10_000, 2000, 20_000
_Search = _core.Search


@dataclass(frozen=True)
class StoppedBudget(Budget):
    spent: float = 0.0

    def spent_s(self):
        return self.spent


def _counted_search(*given, seconds, moves, **named):
    if moves is None:
        moves = min(max(round(_MOVES_PER_S * seconds), _FEWEST_MOVES), _MOST_MOVES)
    return _Search(*given, seconds=None, moves=moves, **named)


@pytest.fixture(autouse=True)
def _counted_time(request):
    with pytest.MonkeyPatch.context() as patch:
        if not request.node.get_closest_marker("real_time"):
            patch.setattr(_core, "Search", _counted_search)
            patch.setattr(Budget, "spent_s", lambda _: 0.0)
            stopped = SimpleNamespace(monotonic=lambda: 0.0)
            for module in ("contenders", "improve", "stages", "timetables"):
                patch.setattr(import_module(f"lsndp.solver.{module}"), "time", stopped)
        yield
