"""What a design is asked to do, and the time that it takes if none is given."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from lsndp.agent.options import Device
from lsndp.problem import Flow, InputError, Instance, Limits, Network
from lsndp.problem.change_limits import PartnerName
from lsndp.problem.checks import check_type, whole_number

_SHORTEST_DEFAULT_S = 10
_LOADING_TORCH_S = 15.0


@dataclass(frozen=True, kw_only=True)
class DesignRequest:
    """The options of `design`, which describes them. ``limits`` have no locks yet."""

    time_limit_s: float | None
    iterations: int | None
    seed: int
    threads: int | None
    model: Path | None
    samples: int
    device: Device
    search: bool
    start_from: Network | None
    limits: Limits
    locked: Collection[int | str]
    flow: Flow

    def __post_init__(self) -> None:
        keep = partial(object.__setattr__, self)
        if self.start_from is not None:
            check_type("start_from", self.start_from, Network)
        keep("seed", whole_number("the seed", self.seed))
        keep("samples", whole_number("samples", self.samples, least=None))
        if self.threads is not None:
            keep("threads", whole_number("threads", self.threads, least=None))
        if self.iterations is not None:
            keep("iterations", whole_number("iterations", self.iterations))
        locked = self.locked
        if isinstance(locked, str) or not isinstance(locked, Iterable):
            raise InputError(f"locked must be a list of services' numbers or names, not {locked!r}")
        check_effort(self.time_limit_s, self.iterations)
        if self.iterations is not None and not self.search:
            raise InputError("iterations are those of the search, which is switched off")
        if not self.search and self.model is None and self.start_from is None:
            raise InputError("without the search, a model or a network to start from is needed")
        keep("locked", [_lock(each, self.start_from or Network()) for each in locked])
        if self.start_from is None and (self.limits or self.locked):
            raise InputError("limits on changes need a network to start from")

    @property
    def is_timed(self) -> bool:
        """Whether the clock ends the work."""
        return self.time_limit_s is not None or (self.search and self.iterations is None)


def default_time_limit_s(instance: Instance, model: str | Path | None) -> float:
    """A second for each port, at least ten, and more with a model."""
    return max(_SHORTEST_DEFAULT_S, len(instance.ports)) + (_LOADING_TORCH_S if model else 0)


def check_effort(time_limit_s: float | None, iterations: int | None) -> None:
    """Refuse two limits on a search, or a time that is none."""
    if time_limit_s is not None and iterations is not None:
        raise InputError("give a time limit or a number of iterations, not both")
    if time_limit_s is not None and not 0 < time_limit_s < math.inf:
        raise InputError(
            f"the time limit must be a finite number of seconds above 0, not {time_limit_s}"
        )


def _lock(given: object, network: Network) -> int | str:
    """A number must be an integer, so digits are a name or a mistake."""
    names = [*(service.name for service in network.services), *network.partners]
    if isinstance(given, PartnerName):
        return given
    if isinstance(given, str) and (given in names or not given.isdecimal()):
        return given
    return whole_number("a locked service", given, least=None)
