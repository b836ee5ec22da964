"""The network in service and the limits on changing it, as the core's search takes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from lsndp.problem import Instance, Limits, Network
from lsndp.problem.change_limits import own_numbers
from lsndp.problem.direct import direct_in
from lsndp.problem.names import port_code

_UNLIMITED = 2**31


@dataclass(frozen=True)
class Reference:
    """Services and ports are given by their positions, from 0."""

    network: Network
    locked: Sequence[int]
    most_changes: int
    change_usd: float
    most_edits: int | None
    edit_usd: float
    direct: Sequence[tuple[int, int]]

    @classmethod
    def of(cls, instance: Instance, old: Network, limits: Limits) -> Self:
        index = {port_code(code): at for code, at in instance.port_index.items()}
        return cls(
            old,
            [number - 1 for number in own_numbers(limits.locked)],
            _UNLIMITED if limits.max_changes is None else min(limits.max_changes, _UNLIMITED),
            limits.change_cost_usd,
            None if limits.max_edits is None else min(limits.max_edits, _UNLIMITED),
            limits.edit_cost_usd,
            [(index[one], index[other]) for one, other in direct_in(old, limits.keep_direct)],
        )
