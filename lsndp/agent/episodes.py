"""The MDP, for many episodes at once: each step adds a service and earns the change in profit."""

import math
import time
from collections.abc import Sequence

import numpy as np

from lsndp.agent.features import Observation, Observer, Traffic
from lsndp.agent.masks import calls_of
from lsndp.agent.runtime import NEVER, Deadline
from lsndp.problem import Flow, Instance, Network
from lsndp.problem.arrays import Floats, Indices
from lsndp.solver import Score, score_batch

_NEGLIGIBLE_FFE = 1e-6
_FIRST_GUESS_S_PER_FLOW = 0.25


class Episodes:
    """Episodes that start from the empty network together and are stepped together.

    Parameters
    ----------
    instances
        One per episode; they differ from the observer's instance only in demand quantities.

    Attributes
    ----------
    live
        The episodes that take another action. A finished episode is not reset.
    truncated
        Whether a deadline ended the episode, in which case its last action was not taken.
    best, best_profit_usd
        The most profitable prefix of each episode.
    """

    def __init__(
        self,
        observer: Observer,
        instances: Sequence[Instance],
        flow: Flow,
        threads: int | None = None,
    ) -> None:
        self.observer, self.instances = observer, instances
        self._flow, self._threads = flow, threads
        self._seconds_per_flow = _FIRST_GUESS_S_PER_FLOW
        rules, count = observer.rules, len(instances)
        self.networks = [Network()] * count
        self._legs: list[list[tuple[int, int, int]]] = [[] for _ in instances]
        empty = score_batch(instances, self.networks, Flow.GREEDY, threads)
        self.traffic = Traffic(
            rejected_ffe=np.stack([instance.demands.ffe_per_week for instance in instances]),
            room_ffe=np.zeros((count, rules.ports, rules.ports), dtype=np.float32),
            capacity_ffe=np.zeros((count, rules.ports)),
            spare=np.tile(rules.vessels, (count, 1)),
            services=np.zeros(count, dtype=np.int64),
            profit_usd=np.array([score.profit_usd for score in empty]),
        )
        self.live = np.arange(count)
        self.truncated = np.zeros(count, dtype=bool)
        self.best = list(self.networks)
        self.best_profit_usd = self.traffic.profit_usd.copy()

    def observe(self, rows: Indices | None = None) -> Observation:
        """The observations of the given episodes, by default the live ones."""
        return self.observer.observe(self.traffic, self.live if rows is None else rows)

    def step(self, actions: Indices, deadline: Deadline = NEVER) -> Floats:
        """Take one legal action in each live episode, and return their rewards."""
        rules, traffic, acting = self.observer.rules, self.traffic, self.live
        before_usd = traffic.profit_usd[acting]
        adds = actions[:, 0] != rules.stop
        rows = acting[adds]
        services = [(int(action[0]), calls_of(action)) for action in actions[adds]]
        networks = [
            Network((*self.networks[row].services, rules.service(*service)))
            for row, service in zip(rows, services, strict=True)
        ]
        scores = self._score([self.instances[row] for row in rows], networks, deadline)
        for row, service, network, score in zip(rows, services, networks, scores, strict=False):
            self._add(row, *service, network, score)
        self.truncated[rows[len(scores) :]] = True
        rows = rows[: len(scores)]
        has_class = rules.class_mask(traffic.spare[rows], traffic.services[rows])[:, :-1].any(1)
        has_cargo = traffic.rejected_ffe[rows].sum(axis=1) > _NEGLIGIBLE_FFE
        self.live = rows[has_class & has_cargo & (traffic.services[rows] < rules.max_services)]
        return (traffic.profit_usd[acting] - before_usd) / self.observer.reward_usd

    def _score(
        self, instances: list[Instance], networks: list[Network], deadline: Deadline
    ) -> list[Score]:
        """Score the networks in one batch, or near the deadline as many as time allows."""
        scores: list[Score] = []
        while len(scores) < len(networks) and not deadline.passed:
            fits = deadline.remaining_s / (4 * self._seconds_per_flow)
            part = slice(len(scores), len(scores) + max(1, math.ceil(min(fits, len(networks)))))
            started = time.perf_counter()
            batch = score_batch(instances[part], networks[part], self._flow, self._threads)
            self._seconds_per_flow = (time.perf_counter() - started) / len(batch)
            scores += batch
        return scores

    def _add(self, row: int, vessel: int, calls: list[int], network: Network, score: Score) -> None:
        rules, traffic = self.observer.rules, self.traffic
        following = [*calls[1:], calls[0]]
        self._legs[row] += [(vessel, *leg) for leg in zip(calls, following, strict=True)]
        leg_class, origin, destination = np.array(self._legs[row]).T
        capacity = self.observer.capacity_ffe[leg_class]
        traffic.room_ffe[row, origin, destination] = 0
        room = np.maximum(capacity - score.leg_load_ffe, 0, dtype=np.float32)
        np.add.at(traffic.room_ffe[row], (origin, destination), room)
        traffic.capacity_ffe[row] = np.bincount(origin, capacity, rules.ports)
        demand = self.instances[row].demands.ffe_per_week
        traffic.rejected_ffe[row] = np.maximum(demand - score.carried_ffe, 0)
        # Summed in sailing order, as the mask sums it, so that both round alike.
        rotation_nm = rules.distance_nm[vessel, calls, following].cumsum()[-1]
        traffic.spare[row, vessel] -= rules.vessels_needed(vessel, rotation_nm, len(calls))
        traffic.services[row] += 1
        traffic.profit_usd[row] = score.profit_usd
        self.networks[row] = network
        if score.profit_usd > self.best_profit_usd[row]:
            self.best[row], self.best_profit_usd[row] = network, score.profit_usd
