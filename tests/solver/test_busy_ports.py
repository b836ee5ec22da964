"""Under the scheduled rules, ports with very many calls take a quicker way to their connections."""

from dataclasses import replace

import numpy as np
import pytest

from lsndp import evaluate
from tests.builders import SMALL, network, service, tiny_instance, with_limits


def shuttles(calls, start_hours):
    return [service(calls, 1, hours=(60, 60), start_hour=hour) for hour in start_hours]


@pytest.mark.parametrize("flow", ["exact", "priced"])
@pytest.mark.parametrize("seed", range(3))
def test_only_the_connections_that_are_on_time_are_made(flow, seed):
    """Cargo from A to C has 172 hours: two legs of 60, the least connection of 48, and 4 to spare.

    A vessel that reaches A at hour ``t`` is at B at ``t + 84``, and one that reaches B at ``u``
    leaves at ``u + 24``. So they connect if ``u - t`` is 108 to 112, which three pairs
    do. Each has room for 100 FFE.
    """
    rng = np.random.default_rng(seed)
    firsts = rng.choice(np.arange(0, 168, 6), 24, replace=False)
    later = rng.permutation([0, 2, 4, *[5] * 21])
    instance = tiny_instance(
        [("A", "C", 5000, 2000)], rules="scheduled", fleet=[replace(SMALL, vessels=48)]
    )
    services = shuttles("AB", firsts) + shuttles("BC", (firsts + 108 + later) % 168)
    found = evaluate(with_limits(instance, 172), network(*services), flow)
    assert found.carried_ffe[0] == pytest.approx(300, rel=0.01)
