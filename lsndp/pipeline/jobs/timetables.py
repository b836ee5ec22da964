"""Keeping published times that a search moved for no gain."""

from dataclasses import replace

from lsndp.problem import Network, Service
from lsndp.solver import Evaluation, evaluate
from lsndp.solver.changes import counterparts, is_same

_CENT_USD = 0.01


def with_times_kept(old: Network, found: Evaluation) -> Evaluation:
    """Give each service that was only retimed its old times back, unless that loses profit.

    ``old`` must be feasible on the same instance. It takes an exact flow for each such service.
    """
    least_usd = found.profit_usd - _CENT_USD
    for old_number, number in counterparts(old, found.network).items():
        before, services = old.services[old_number - 1], list(found.network.services)
        after = services[number - 1]
        if not is_same(before, after) and is_same(_untimed(before), _untimed(after)):
            services[number - 1] = replace(before, name=after.name)
            restored = evaluate(found.instance, Network(tuple(services)), found.flow)
            found = restored if restored.profit_usd >= least_usd else found
    return found


def _untimed(service: Service) -> Service:
    return replace(service, hours=None, start_hour=None)
