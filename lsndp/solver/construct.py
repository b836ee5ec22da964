"""Building networks one service at a time: the core's states, masks and features."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lsndp import _core
from lsndp.problem import Flow, Instance, Network, Rules, Service
from lsndp.problem.cargo_rules import rules_in_use
from lsndp.solver.bridge import core_problem, thread_count
from lsndp.solver.edit_policy import Graph, graph_of
from lsndp.solver.scoring import accounts

CALL_FEATURES = tuple(_core.CALL_FEATURES)
PORT_FEATURES, EDGE_FEATURES, CLASS_FEATURES, NETWORK_FEATURES = _core.FEATURE_COUNTS
SERVICE_CALLS = _core.SERVICE_CALLS

Mask = NDArray[np.bool_]
Observation = dict[str, np.ndarray]
"""Arrays by name, each with a leading axis of states; `docs/environment.md` lists them."""


def episode_view(instance: Instance) -> Instance:
    """The instance on which networks are built: the same object, unless a rule must be left out.

    A half-built network has no timetable and lacks required calls, so ``scheduled`` becomes
    ``timed`` and no call is required.
    """
    instance = instance._without_required_calls()
    return instance.with_rules(Rules.TIMED) if instance.rules is Rules.SCHEDULED else instance


@dataclass(frozen=True, eq=False)
class Look:
    """A network at which the agent's graph network looks. Its graph is made only if it is read."""

    instance: Instance
    network: Network

    @cached_property
    def graph(self) -> Graph:
        return graph_of(self.instance, self.network)


@dataclass(frozen=True, eq=False)
class State:
    """A network so far, on an `episode_view`. Classes and ports are positions in its lists.

    A graph takes a flow of its own, so ``look`` moves on only when the services have doubled.
    """

    instance: Instance
    network: Network
    look: Look
    _precomputed: _core.Precomputed
    _state: _core.State

    @classmethod
    def empty(cls, instance: Instance) -> "State":
        """The state with no service."""
        instance = episode_view(instance)
        precomputed = _core.Precomputed(core_problem(instance))
        flow = Flow.PRICED if rules_in_use(instance) else Flow.GREEDY
        (account,) = accounts([instance], [Network()], flow, 1)
        look = Look(instance, Network())
        return cls(instance, Network(), look, precomputed, precomputed.state(account))

    def _grown(self, network: Network, account: _core.Account) -> "State":
        has_doubled = len(network.services) >= 2 * len(self.look.network.services)
        look = Look(self.instance, network) if has_doubled else self.look
        state = self._precomputed.state(account)
        return State(self.instance, network, look, self._precomputed, state)

    @property
    def profit_usd(self) -> float:
        return self._state.profit_usd()

    @property
    def vessel_usd(self) -> float:
        """A week's charter and fuel for the instance's average vessel."""
        return self._precomputed.vessel_usd()

    @property
    def is_final(self) -> bool:
        """Whether no service can be added, or none could carry more."""
        return self._state.is_final()

    def service(self, vessel: int, calls: Sequence[int]) -> Service | None:
        """The service with each leg on its cheapest route; None if the masks do not offer it."""
        plan = self._state.service(vessel, calls)
        return None if plan is None else Service(**plan)

    def largest_spare_class(self) -> int | None:
        """The class of the most capacity that has spare vessels and can sail some service."""
        return self._state.largest_spare_class()

    def tour(self, vessel: int, ports: Sequence[int]) -> tuple[int, ...]:
        """Order ports into a short legal rotation, leaving out any that do not fit."""
        return tuple(self._state.tour(vessel, ports))


class Builder:
    """Adds services to states. Each state's priced flow goes on from that of the one before.

    ``flow_s`` is the wall time that it has spent routing cargo.
    """

    def __init__(self, flow: Flow, threads: int | None) -> None:
        self.threads = thread_count(threads)
        self.flow_s = 0.0
        self._flow = flow
        # An account is far larger than its state, so only those of the newest states are kept.
        self._accounts: dict[State, _core.Account] = {}

    def extend(self, states: Sequence[State], services: Sequence[Service]) -> list[State]:
        """Add a service to each state, and route all their cargo in one batch."""
        networks = [
            Network((*state.network.services, service))
            for state, service in zip(states, services, strict=True)
        ]
        instances, earlier = [s.instance for s in states], [self._accounts.get(s) for s in states]
        started = time.perf_counter()
        routed = accounts(instances, networks, self._flow, self.threads, earlier)
        self.flow_s += time.perf_counter() - started
        for state in states:
            self._accounts.pop(state, None)
        reached = [
            state._grown(network, account)
            for state, network, account in zip(states, networks, routed, strict=True)
        ]
        self._accounts.update(zip(reached, routed, strict=True))
        return reached

    def keep_only(self, states: Sequence[State]) -> None:
        """Free what is kept for extending any other state."""
        self._accounts = {s: self._accounts[s] for s in states if s in self._accounts}


def observe(states: Sequence[State]) -> Observation:
    """Describe states whose instances have the same numbers of ports and classes."""
    return _core.observe([state._state for state in states])


def open_rotations(
    states: Sequence[State], vessels: Sequence[int], restows: bool = False
) -> _core.Rotations:
    """Begin a service of the given class in each state.

    With ``restows``, a call's estimated gain counts the cargo that it displaces or makes late.
    """
    return _core.Rotations([state._state for state in states], vessels, restows)
