"""The networks that a search may return: each scored once, and compared as its request says."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress

from lsndp.problem import Flow, InfeasibleNetworkError, Instance, Network
from lsndp.solver.bridge import thread_count
from lsndp.solver.changes import change_penalty_usd
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.repair import repair
from lsndp.solver.rewriting import written_like
from lsndp.solver.scoring import evaluate_batch
from lsndp.solver.search_request import Scope, SearchRequest


class Contenders:
    """The networks scored so far, beginning with the starts and the least network.

    Attributes
    ----------
    given
        The evaluations of the request's starts, in order, and then that of the least network.
    old
        The network that changes are counted from, which is empty where none are.
    keeps_times
        Whether a service that was only retimed should get its times back.
    last_s
        How long the latest network took to score.
    interrupted
        Whether Ctrl-C has been pressed.
    """

    def __init__(self, instance: Instance, request: SearchRequest) -> None:
        self._instance, self._request = instance, request
        self._scored: dict[Network, Evaluation] = {}
        self.threads = thread_count(request.threads)
        self.interrupted, self.last_s = False, 0.0
        starts = request.starts
        least = [] if request.scope is Scope.HOURS else _least_network(instance, needed=not starts)
        self.given = self._score([*starts[:1], *map(self._written, [*starts[1:], *least])])
        self.keeps_times = request.redesign and instance.rules.limits_transit
        self.old = self.given[0].network if request.limits or self.keeps_times else Network()

    def add(self, networks: Sequence[Network]) -> list[Evaluation]:
        """Score what a search found. A second Ctrl-C is raised."""
        return self._score([self._written(network) for network in networks])

    def add_unless_stopped(self, networks: Sequence[Network]) -> list[Evaluation]:
        """The same, but a second Ctrl-C leaves them out."""
        with suppress(KeyboardInterrupt):
            return self.add(networks)
        return []

    def net_usd(self, evaluation: Evaluation) -> float:
        """What networks are compared by: their merit, less the cost of their changes."""
        penalty_usd = change_penalty_usd(self._request.limits, self.old, evaluation.network)
        return evaluation._merit_usd - penalty_usd

    def best(self) -> Evaluation:
        """The best so far."""
        return max(self._scored.values(), key=self.net_usd)

    def best_start(self) -> int | None:
        """The position of the best of the request's starts, if it has any."""
        positions = range(len(self._request.starts))
        return max(positions, key=lambda at: self.net_usd(self.given[at]), default=None)

    def _written(self, network: Network) -> Network:
        request = self._request
        if not (request.redesign and request.starts):
            return network
        return written_like(self._instance, request.starts[0], network, request.limits.locked)

    def _score(self, networks: Sequence[Network]) -> list[Evaluation]:
        """The result may be among these, so only a second Ctrl-C stops their scoring."""
        new = [network for network in dict.fromkeys(networks) if network not in self._scored]
        began = time.monotonic()
        try:
            scored = evaluate_batch(self._instance, new, Flow(self._request.flow), self.threads)
            self._scored.update(zip(new, scored, strict=True))
            if new:
                self.last_s = (time.monotonic() - began) / math.ceil(len(new) / self.threads)
        except KeyboardInterrupt:
            if self.interrupted:
                raise
            self.interrupted = True
            self._score(new)
        return [self._scored[network] for network in networks]


def _least_network(instance: Instance, needed: bool) -> list[Network]:
    """The network with no service, or with just the calls that are required, if one is found."""
    try:
        return [repair(instance, Network()).network]
    except InfeasibleNetworkError:
        if needed:
            raise
        return []
