"""Conversions to and from the Rust core."""

from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any
from weakref import WeakKeyDictionary

from lsndp import _core
from lsndp.problem import Flow, Instance, Network, Partner, Rules, Service
from lsndp.problem.cargo_rules import partner_fault, refuse_rules
from lsndp.problem.checks import whole_number
from lsndp.solver.details import AccountDetails
from lsndp.solver.evaluation import Costs, Evaluation, FleetUse

_MAX_THREADS = 1024
_problems: WeakKeyDictionary[Instance, _core.Problem] = WeakKeyDictionary()


def core_problem(instance: Instance) -> _core.Problem:
    """The core's copy of an instance, kept for as long as the instance lives."""
    if (problem := _problems.get(instance)) is None:
        if instance.rules is Rules.RELAXED:
            refuse_rules("the relaxed rules", instance)
        partners = [_core_partner(instance, partner) for partner in instance.partners]
        problem = _problems[instance] = _core.Problem(instance, partners)
    return problem


def _core_partner(instance: Instance, partner: Partner) -> SimpleNamespace:
    resolved = {
        "calls": [instance.port_index[code] for code in partner.calls],
        "stays": instance._stays(partner),
        "fault": partner_fault(instance, partner),
    }
    return SimpleNamespace(**vars(partner) | resolved)


def thread_count(threads: int | None) -> int:
    """Check a thread count. None means every core that this process may use."""
    if threads is None:
        return _core.cores()
    return whole_number("threads", threads, 1, _MAX_THREADS)


def to_network(services: Iterable[dict[str, Any]], partners: Iterable[str] = ()) -> Network:
    """Build a network from the core's services."""
    return Network(tuple(Service(**service) for service in services), tuple(partners))


def to_evaluation(instance: Instance, flow: Flow, account: _core.Account) -> Evaluation:
    """Wrap the core's account."""
    network = to_network(**account.network())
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
        AccountDetails(instance, network, account),
    )
