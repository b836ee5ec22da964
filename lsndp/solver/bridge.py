"""Conversions to and from the Rust core."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any
from weakref import WeakKeyDictionary

from lsndp import _core
from lsndp.problem import Flow, Instance, Network, Service
from lsndp.problem.checks import whole_number
from lsndp.solver.evaluation import (
    CargoPath,
    Costs,
    Evaluation,
    FleetUse,
    Leg,
    Ride,
    SailedService,
)

_MAX_THREADS = 1024
_problems: WeakKeyDictionary[Instance, _core.Problem] = WeakKeyDictionary()


def core_problem(instance: Instance) -> _core.Problem:
    """The core's copy of an instance, kept for as long as the instance lives."""
    if (problem := _problems.get(instance)) is None:
        problem = _problems[instance] = _core.Problem(instance)
    return problem


def thread_count(threads: int | None) -> int:
    """Check a thread count. None means every core that this process may use."""
    if threads is None:
        return _core.cores()
    return whole_number("threads", threads, 1, _MAX_THREADS)


def to_network(services: Iterable[dict[str, Any]]) -> Network:
    """Build a network from the core's services."""
    return Network(tuple(Service(**service) for service in services))


def to_evaluation(
    instance: Instance, flow: Flow, account: _core.Account, won_ffe: Sequence[float] = ()
) -> Evaluation:
    """Wrap the core's account. ``won_ffe`` is that of `exact.Solved`."""
    network = to_network(account.services())
    fleet = tuple(
        FleetUse(vessel.name, vessel.vessels, used, vessel.owned_vessels)
        for vessel, used in zip(instance.fleet, account.vessels_used().tolist(), strict=True)
    )
    return Evaluation(
        instance,
        network,
        flow,
        Costs(**account.costs()),
        account.carried_ffe(),
        fleet,
        partial(_sailed_services, instance, network, account, won_ffe),
        partial(_cargo_paths, network, account),
    )


def _sailed_services(
    instance: Instance, network: Network, account: _core.Account, won_ffe: Sequence[float]
) -> tuple[SailedService, ...]:
    loads = zip_longest(account.leg_load_ffe().tolist(), account.leg_usd() or (), won_ffe)
    penalty_usd = instance.parameters.rejection_usd_per_ffe
    times = iter(account.legs())
    sailed = []
    for service, sailing in zip(network.services, account.sailings(), strict=True):
        assert service.via is not None
        legs = []
        following = (*service.calls[1:], service.calls[0])
        for origin, destination, via in zip(service.calls, following, service.via, strict=True):
            (load_ffe, price_usd, won), timed = next(loads), next(times)
            cash_usd = None if won is None else price_usd - penalty_usd * won
            miles = timed.pop("distance_nm")
            legs.append(
                Leg(
                    origin,
                    destination,
                    via,
                    miles,
                    load_ffe,
                    price_usd,
                    shadow_price_cash_usd=cash_usd,
                    **timed,
                )
            )
        vessel = instance.fleet[instance.class_index[service.vessel_class]]
        sailed.append(SailedService(vessel.name, vessel.capacity_ffe, legs=tuple(legs), **sailing))
    return tuple(sailed)


def _cargo_paths(network: Network, account: _core.Account) -> tuple[CargoPath, ...]:
    places = [
        (position, call)
        for position, service in enumerate(network.services)
        for call in range(len(service.calls))
    ]
    return tuple(
        CargoPath(
            demand,
            ffe,
            tuple(Ride(*places[on], places[off][1], wait) for on, off, wait in rides),
            hours,
        )
        for demand, ffe, rides, hours in sorted(account.paths())
    )
