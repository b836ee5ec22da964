"""The controls that a benchmark measures a policy against."""

import numpy as np
import pytest

from benchmarks.edits import simple_rule
from lsndp.solver.edit_policy import FIGURES, EditPolicy


@pytest.mark.parametrize("net", [-3.0, 0.0, 2.0])
def test_the_simple_rule_follows_the_estimated_gain_and_nothing_else(net):
    figures = np.ones(len(FIGURES))
    figures[FIGURES.index("net")] = net
    assert EditPolicy(**simple_rule()).predict(figures, range(19)) == (0.5 * net - 4, 0)
