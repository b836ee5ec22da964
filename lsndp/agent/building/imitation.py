"""Learning from the search: its networks, taken apart into actions, and a loss on them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch

from lsndp.agent.episodes import Action
from lsndp.agent.policies.base import Policy
from lsndp.problem import Flow, Instance, Network, Service
from lsndp.solver.construct import Builder, State


class Example(NamedTuple):
    """What the search would do in a state."""

    state: State
    action: Action


def canonical_form(network: Network, instance: Instance) -> Network:
    """The largest vessels first, and each service from its busiest port, with just calls and stays.

    The same network could be written in many ways, and a policy shown them all would learn none.
    """
    demands, count = instance.demands, len(instance.ports)
    ends = np.concatenate([demands.origin, demands.destination])
    trade = np.bincount(ends, np.tile(demands.ffe_per_week, 2), count).tolist()

    def rotated(service: Service) -> Service:
        calls, stays = service.calls, service.stays
        busy = [(trade[instance.port_index[code]], code) for code in calls]
        at = max(range(len(calls)), key=lambda at: busy[at:] + busy[:at])
        stays = stays and stays[at:] + stays[:at]
        return Service(service.vessel_class, calls[at:] + calls[:at], stays=stays)

    def capacity_ffe(service: Service) -> float:
        return instance.fleet[instance.class_index[service.vessel_class]].capacity_ffe

    services = sorted(map(rotated, network.services), key=capacity_ffe, reverse=True)
    return Network(tuple(services), network.partners)


def examples_of(
    lessons: Sequence[tuple[Instance, Network]], flow: Flow, threads: int | None
) -> list[Example]:
    """Build each network service by service, and stop. One that the masks refuse is left out."""
    examples, builder = [], Builder(flow, threads)
    building = [(State.empty(instance), iter(network.services)) for instance, network in lessons]
    while building:
        states, services, rests = [], [], []
        for state, rest in building:
            instance = state.instance
            for shown in rest:
                vessel = instance.class_index[shown.vessel_class]
                calls = tuple(instance.port_index[code] for code in shown.calls)
                if service := state.service(vessel, calls):
                    examples.append(Example(state, Action(vessel, calls)))
                    states.append(state)
                    services.append(service)
                    rests.append(rest)
                    break
            else:
                if state.network.services and not state.is_final:
                    examples.append(Example(state, Action(len(instance.fleet))))
        building = list(zip(builder.extend(states, services), rests, strict=True))
    return examples


def negative_log_likelihood(policy: Policy, examples: Sequence[Example]) -> torch.Tensor:
    """The mean negative log-probability of the examples' actions, in nats per service."""
    states, actions = zip(*examples, strict=True)
    return -policy.assess(states, actions).log_probability.mean()
