"""Several searches for one design, which share their networks between rounds.

A search reads only what earlier rounds left, so it starts alike whenever and wherever it runs.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from lsndp.problem import Network
from lsndp.solver import Scope, SearchRequest
from lsndp.solver.changes import change_penalty_usd


def sharing(request: SearchRequest, found: Sequence[Network]) -> SearchRequest:
    """The request for a later round, which also starts from what the round before ``found``.

    A network that breaks the limits is left out, as when the one in service has changed since.
    """
    if limits := request.limits:
        old = request.starts[0]
        found = [new for new in found if math.isfinite(change_penalty_usd(limits, old, new))]
    if not found:
        return request
    return replace(request, starts=[*request.starts, *found], scope=Scope.WARM)
