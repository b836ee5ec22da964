"""What a search is asked to do."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum

from lsndp.problem import Flow, InputError, Limits, Network
from lsndp.problem.checks import MOST_U64, whole_number
from lsndp.solver.edit_policy import EditPolicy

_settings: ContextVar[Mapping[str, float]] = ContextVar("settings")


@contextmanager
def search_settings(**values: float) -> Iterator[None]:
    """Within it, every search has these settings, so a benchmark can vary those of `design`."""
    token = _settings.set({**_settings.get({}), **values})
    try:
        yield
    finally:
        _settings.reset(token)


class Scope(StrEnum):
    """How far a search may stray from its start."""

    FAR = "far"
    WARM = "warm"
    """The start is heated mildly, and takes large steps where there is time."""
    NEAR = "near"
    """The start is never heated, so only what plainly pays is changed."""
    HOURS = "hours"
    """Only hours and start hours change."""


@dataclass(frozen=True)
class SearchRequest:
    """Where a search starts, how long it goes on, and what it may change.

    Attributes
    ----------
    starts
        It searches from the best of these, or from nothing.
    time_limit_s, iterations
        Give one. An iteration is one move drawn.
    limits
        On changes to the first of ``starts``. Networks are then compared by their profit less the
        cost of their changes.
    redesign
        That network is the one in service, with every route and vessel count stated. The result
        has its order, names and first calls. A service that was only retimed gets its times back
        unless the new ones gain, as far as the time limit allows.
    policy
        Chooses which of the moves drawn are tried.
    flow
        By which networks are compared and the result is scored.
    settings
        Those that differ from their defaults in ``mcf_rs/src/search/settings.rs``, by name.
    """

    starts: Sequence[Network] = ()
    _: KW_ONLY
    time_limit_s: float | None = None
    iterations: int | None = None
    limits: Limits = field(default_factory=Limits)
    redesign: bool = False
    scope: Scope = Scope.FAR
    policy: EditPolicy | None = None
    seed: int = 0
    threads: int | None = None
    flow: Flow | str = Flow.EXACT
    settings: Mapping[str, float] = field(default_factory=lambda: _settings.get({}))

    def __post_init__(self) -> None:
        seconds = self.time_limit_s
        if (seconds is None) == (self.iterations is None):
            raise InputError("give either a time limit or a number of iterations")
        if seconds is not None and not 0 <= seconds < math.inf:
            raise InputError(f"the time limit must be finite and not negative, not {seconds}")
        object.__setattr__(self, "seed", whole_number("the seed", self.seed, 0, MOST_U64))
        if self.iterations is not None:
            iterations = whole_number("iterations", self.iterations, 0, MOST_U64)
            object.__setattr__(self, "iterations", iterations)
