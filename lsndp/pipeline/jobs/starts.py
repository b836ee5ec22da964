"""Fitting the network in service to a run, whose rules may ask for a timetable that it lacks."""

from dataclasses import dataclass, field, replace

from lsndp.pipeline.jobs.locks import every_locked, required_locks
from lsndp.planning.start import Start, start_on
from lsndp.problem import Instance, Network, Rules
from lsndp.problem.change_limits import Lock
from lsndp.problem.network import named
from lsndp.solver import Scope, SearchRequest, improve
from lsndp.store.database.designs import StoredDesign

RETIMING_SHARE = 0.25


def lacks_timetable(instance: Instance, network: Network) -> bool:
    """Whether the rules ask for times that some service does not have."""
    return instance.rules is Rules.SCHEDULED and any(
        service.hours is None or service.start_hour is None for service in network.services
    )


@dataclass
class Starts:
    """Gives one `Start` for each network, so that a run searches from what it is weighed against.

    A repair gives a service its first timetable without looking at the cargo. The network is then
    retimed for a share of the run's ``seconds``, as part of the repair and outside any limit.
    """

    instance: Instance
    locks: tuple[str, ...]
    seconds: float
    seed: int
    threads: int | None
    has_retimed: bool = False
    _made: dict[tuple[Network, frozenset[Lock]], Start] = field(default_factory=dict)

    def of(self, design: StoredDesign) -> Start:
        old = design.network
        locked = every_locked(required_locks(design, self.instance, self.locks))
        if (old, locked) not in self._made:
            self._made[old, locked] = self._retimed(old, start_on(self.instance, old, locked))
        return self._made[old, locked]

    def _retimed(self, old: Network, start: Start) -> Start:
        if not (lacks_timetable(self.instance, old) and start.network.services):
            return start
        found = improve(
            self.instance,
            SearchRequest(
                [start.network],
                time_limit_s=RETIMING_SHARE * self.seconds,
                scope=Scope.HOURS,
                seed=self.seed,
                threads=self.threads,
            ),
        )
        if found.interrupted:
            raise KeyboardInterrupt
        self.has_retimed = True
        network = named(found.evaluation.network, (each.name for each in start.network.services))
        return replace(start, network=network)
