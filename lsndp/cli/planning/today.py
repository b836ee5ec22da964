"""The network in service, as the commands that redesign it read it."""

from dataclasses import dataclass
from pathlib import Path

from lsndp import formats
from lsndp.cli.options.search import SearchOptions
from lsndp.planning.budget import Budget
from lsndp.planning.timetable import for_windows
from lsndp.problem import Instance, Network, Scenario


@dataclass(frozen=True)
class Today:
    """A network, and the undisrupted instance under the rules by which it is judged."""

    base: Instance
    network: Network
    timetabled: bool = False

    @classmethod
    def read(cls, path: Path, base: Instance) -> "Today":
        network = formats.read_network(path, base)
        return cls(base.for_network(network), network)

    def for_windows(
        self, scenario: Scenario, effort: Budget | int | None, search: SearchOptions
    ) -> "Today":
        """The same with a timetable, if berth windows call for its first."""
        instance = self.base.under(scenario)
        network = for_windows(instance, self.network, effort, search.seed, search.threads)
        return Today(self.base, network, network is not self.network)
