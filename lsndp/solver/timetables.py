"""The last touches to the times that a search chose."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from lsndp.problem import Network, Service
from lsndp.solver.changes import counterparts, is_same
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.scoring import evaluate

CENT_USD = 0.01


def with_times_kept(
    old: Network,
    found: Evaluation,
    worth_usd: Callable[[Evaluation], float],
    until: float = math.inf,
) -> Evaluation:
    """Give the services that were only retimed their old times back, unless that loses worth.

    They are tried all together, since a common shift keeps their connections, and then one by one.
    Each try takes a flow, and none begins after ``until`` on the monotonic clock. ``old`` must be
    feasible on the same instance.
    """
    least_usd = worth_usd(found) - CENT_USD
    former = {
        number: replace(before, name=after.name)
        for old_number, number in counterparts(old, found.network).items()
        for before, after in [(old.services[old_number - 1], found.network.services[number - 1])]
        if not is_same(before, after) and is_same(_untimed(before), _untimed(after))
    }
    together = [former] if len(former) > 1 else []
    for tried in together + [{number: service} for number, service in former.items()]:
        services = tuple(tried.get(n, each) for n, each in enumerate(found.network.services, 1))
        if services != found.network.services and time.monotonic() < until:
            restored = evaluate(
                found.instance, replace(found.network, services=services), found.flow
            )
            found = restored if worth_usd(restored) >= least_usd else found
    return found


def with_even_speeds(given: Network, found: Evaluation, until: float = math.inf) -> Evaluation:
    """Sail each new or altered service at one speed where that gains. Whole hours only come near.

    Each try takes a flow, and none begins after ``until`` on the monotonic clock.
    """
    for at, service in enumerate(found.network.services):
        is_given = any(is_same(service, each) for each in given.services)
        if (
            service.hours
            and service.start_hour is None
            and not is_given
            and time.monotonic() < until
        ):
            services = list(found.network.services)
            services[at] = _untimed(service)
            even = replace(found.network, services=tuple(services))
            tried = evaluate(found.instance, even, found.flow)
            found = tried if tried.profit_usd > found.profit_usd + CENT_USD else found
    return found


def _untimed(service: Service) -> Service:
    return replace(service, hours=None, start_hour=None)
