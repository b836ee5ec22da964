"""Generated instances with the search's network for each: what the shipped model learns from."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pydantic

from lsndp.agent.building.imitation import canonical_form
from lsndp.agent.draws import Use
from lsndp.problem import Flow, Instance, Network
from lsndp.solver import SearchRequest, evaluate, improve
from tools.random_instances import random_instance

SHAPES = tuple((ports, classes) for ports in (9, 13, 17, 22, 28) for classes in (2, 3, 2, 3, 4))
"""The numbers of ports and classes, which the states of one batch must share."""

_NETWORK = pydantic.TypeAdapter(Network)


def generator(seed: int, use: Use, number: int) -> np.random.Generator:
    """No two uses share any numbers, so the instances for validation are never trained on."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(use, number)))


@dataclass(frozen=True)
class Lessons:
    """A series of instances, each searched from nothing for ``moves_per_port``.

    The networks are kept in ``folder``, so a later run searches only for those that it lacks.
    """

    seed: int
    use: Use
    moves_per_port: int
    folder: Path

    def first(self, count: int) -> Iterator[tuple[Instance, Network]]:
        path = self.folder / f"{self.use.name.lower()}-{self.seed}-{self.moves_per_port}.jsonl"
        self.folder.mkdir(parents=True, exist_ok=True)
        kept = path.read_bytes().splitlines() if path.exists() else []
        for number in range(count):
            rng = generator(self.seed, self.use, number)
            instance = random_instance(rng, *SHAPES[number % len(SHAPES)])
            if number == len(kept):
                moves = self.moves_per_port * len(instance.ports)
                found = improve(
                    instance, SearchRequest(iterations=moves, threads=1, flow=Flow.PRICED)
                )
                if found.interrupted:
                    raise KeyboardInterrupt
                kept.append(_NETWORK.dump_json(found.evaluation.network))
                with path.open("ab") as file:
                    file.write(kept[-1] + b"\n")
            yield instance, _NETWORK.validate_json(kept[number])


def in_teaching_order(instance: Instance, network: Network) -> Network:
    """The `canonical_form`, with the services of a class by what each would earn alone."""
    alone_usd = {
        service: evaluate(instance, Network((service,)), Flow.GREEDY).profit_usd
        for service in network.services
    }
    best_first = sorted(network.services, key=lambda service: -alone_usd[service])
    return canonical_form(Network(tuple(best_first)), instance)
