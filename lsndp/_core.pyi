"""The compiled core. Private: `lsndp.solver` is its only caller."""

from collections.abc import Mapping, Sequence
from typing import Any, Self, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from lsndp.problem import Instance, Network, Service

_Floats: TypeAlias = NDArray[np.float64]
_Singles: TypeAlias = NDArray[np.float32]
_Lines: TypeAlias = tuple[_Floats, NDArray[np.int32], NDArray[np.int32], _Floats]
"""Columns or rows of a sparse matrix: upper bounds, starts, indices and entries."""
_Price: TypeAlias = tuple[float, float] | None
"""A shadow price and the part of it that is cash, if the flow gives them."""
_Extension: TypeAlias = tuple[_Floats, _Lines, _Lines]
"""The worth of new columns, the columns, and new rows."""
_Choices: TypeAlias = tuple[NDArray[np.bool_], NDArray[np.float32]]

__all__ = [
    "CALL_FEATURES",
    "DEBUG_BUILD",
    "EDIT_FIGURES",
    "EDIT_GRAPH_SIZES",
    "EDIT_POLICY_SIZES",
    "FEATURE_COUNTS",
    "SERVICE_CALLS",
    "Account",
    "Closures",
    "EditPolicy",
    "Master",
    "Precomputed",
    "Problem",
    "Rotations",
    "Search",
    "State",
    "compare",
    "cores",
    "count_edits",
    "edit_moves",
    "must_carry",
    "observe",
    "profit_usd",
    "route_batch",
    "search_settings",
]

CALL_FEATURES: list[str]
DEBUG_BUILD: bool
EDIT_FIGURES: list[str]
EDIT_GRAPH_SIZES: tuple[int, int, int]
"""The features of a node and of an edge, and the vectors of each port and class."""
EDIT_POLICY_SIZES: tuple[int, int, int, int]
"""The rows of a hashed table, the size of a vector, and the sizes of the two hidden layers."""
FEATURE_COUNTS: tuple[int, int, int, int]
"""Of a port, an edge, a class and the network."""
SERVICE_CALLS: int

@final
class Problem:
    def __new__(cls, instance: Instance, partners: Sequence[object]) -> Self: ...
    def completed(self, network: Network) -> dict[str, Any]: ...
    def quickest_hours(self, network: Network) -> list[float | None]: ...
    def repair(
        self,
        services: Sequence[Service],
        partners: Sequence[int],
        locked: Sequence[int],
        substitute: bool,
        threads: int,
    ) -> list[tuple[list[dict[str, Any]], list[int | None]]]:
        """The best repairs by the priced flow: their services, and where each was, if anywhere."""
    def violations(self, network: Network) -> list[str]: ...

@final
class Account:
    def profit_usd(self) -> float: ...
    def expected_profit_usd(self) -> float: ...
    def costs(self) -> dict[str, float]: ...
    def network(self) -> dict[str, Any]: ...
    def sailings(self) -> list[dict[str, float]]: ...
    def paths(self) -> list[tuple[int, float, list[tuple[int, int, float]], float]]:
        """By demand: its FFE, rides and transit hours. A ride has two calls and a wait."""
    def legs(self) -> list[dict[str, float]]: ...
    def carried_ffe(self) -> _Floats: ...
    def empties(self) -> list[tuple[int, int, float]]:
        """Each ride's two calls, and its FFE."""
    def empty_ffe(self) -> list[float]: ...
    def resources(self) -> dict[str, list[tuple[float, float | None, _Price]]]:
        """By name and call: what is used, the limit, and the price."""
    def boxes(self) -> list[tuple[float, _Price]]:
        """Per port: the surplus, and what one more box there costs."""
    def diagnose(self) -> list[tuple[str, float | None]]: ...
    def delays(self, everywhere: tuple[float, float] | None) -> dict[str, Any]:
        """At the instance's delays, or at one chance and mean. The paths are those of `paths`."""
    def vessels_used(self) -> _Floats: ...

@final
class Master:
    def __new__(cls, problem: Problem, network: Network, *, keyed: bool) -> Self: ...
    def row_usd(self) -> _Floats:
        """The priced flow's estimates of the prices, and later those last given to `price`."""
    def room_ffe(self) -> _Floats: ...
    def start(self) -> _Extension: ...
    def price(self, row_usd: Sequence[float]) -> _Extension: ...
    def demands(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The demand of each column, or -1, and that of each row after the cargo model's."""
    def penalties_usd(self) -> _Floats:
        """The rejection penalty that each column saves."""
    def account(self, ffe: Sequence[float], penalty_usd: Sequence[float]) -> Account:
        """Given each column's value, and the part of each row's price that is not cash."""

@final
class Closures:
    def __new__(cls, problem: Problem, network: Network) -> Self: ...
    def without(self, service: int) -> Master: ...

@final
class EditPolicy:
    def __new__(
        cls,
        vectors: _Singles,
        head: Sequence[_Singles],
        step_head: Sequence[_Singles] | None,
        *,
        hashed: bool = False,
    ) -> Self: ...

def edit_moves() -> list[str]: ...

@final
class Search:
    def __new__(
        cls,
        problem: Problem,
        start: Network,
        *,
        pool: Sequence[Network],
        reference: object,
        partners: Sequence[int],
        scope: str,
        seconds: float | None,
        moves: int | None,
        seed: int,
        threads: int,
        settings: dict[str, float],
    ) -> Self: ...
    def advance(self, seconds: float, until: float = ...) -> bool:
        """Search for about this long, or until this part is spent. False once all is spent."""
    def spent(self) -> float:
        """The part of the budget that is spent."""
    def guide(self, policy: EditPolicy, *, recording: bool) -> None:
        """Let a policy choose which of the moves and steps drawn are tried."""
    def graph(self) -> dict[str, Any]:
        """The fields of `Graph`, for the network that the search has come to."""
    def take_records(self) -> list[dict[str, Any]]:
        """The fields of `Choices`, for the moves and for the steps chosen since the last call."""
    def set_seconds(self, seconds: float) -> None: ...
    def moves(self) -> int: ...
    def work(self) -> int: ...
    def best_profit_usd(self) -> float: ...
    def best(self) -> dict[str, Any]: ...
    def latest(self) -> dict[str, Any]: ...

@final
class Precomputed:
    def __new__(cls, problem: Problem) -> Self: ...
    def vessel_usd(self) -> float: ...
    def state(self, account: Account) -> State: ...

@final
class State:
    def profit_usd(self) -> float: ...
    def is_final(self) -> bool: ...
    def service(self, vessel: int, calls: Sequence[int]) -> dict[str, Any] | None: ...
    def largest_spare_class(self) -> int | None: ...
    def tour(self, vessel: int, ports: Sequence[int]) -> list[int]: ...

@final
class Rotations:
    def __new__(cls, states: Sequence[State], vessels: Sequence[int], restows: bool) -> Self: ...
    def describe(self) -> _Choices:
        """The next choices of each open rotation."""
    def choose(self, choices: Sequence[int]) -> None:
        """Make one choice in each open rotation. Those that close leave the batch."""
    def sample(
        self,
        decoder: Mapping[str, tuple[NDArray[np.float32], ...]],
        starts: NDArray[np.float32],
        choices: NDArray[np.float32],
        rows: Sequence[int],
        seed: int,
        threads: int,
    ) -> list[tuple[list[int], float]]:
        """Each rotation's calls and log-probability. ``rows`` are positions in ``choices``."""
    def replay(self, calls: Sequence[Sequence[int]]) -> _Choices:
        """The choices met in making these calls and closing, rotation after rotation."""

def compare(
    old: Sequence[Service], new: Sequence[Service], locked: Sequence[int]
) -> tuple[int, bool]:
    """The number of changes, and whether the old services at the locked positions are all kept."""

def count_edits(old: Sequence[Sequence[int]], new: Sequence[Sequence[int]]) -> int:
    """The calls to add, drop or move to turn one network's rotations into another's."""

def search_settings() -> dict[str, float]:
    """The defaults, which ``mcf_rs/src/search/settings.rs`` describes."""

def cores() -> int: ...
def observe(states: Sequence[State]) -> dict[str, np.ndarray]: ...
def profit_usd(costs: object) -> float: ...
def route_batch(
    jobs: Sequence[tuple[Problem, Network, Account | None]], flow: str, threads: int
) -> list[Account]: ...
def must_carry(problem: Problem) -> list[int]: ...
