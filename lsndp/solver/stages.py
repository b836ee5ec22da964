"""Running the core's search, in stages that share a request's time or iterations."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from lsndp import _core
from lsndp.problem import Flow, Instance, Network
from lsndp.solver import exact
from lsndp.solver.bridge import core_problem, to_network
from lsndp.solver.contenders import Contenders
from lsndp.solver.edit_policy import guided
from lsndp.solver.reference import Reference
from lsndp.solver.search_request import Scope, SearchRequest

_SLICE_S = 0.1
_REHEARSAL_SHARE = 0.4
"""After this part of the time, the best network is scored to learn how long scoring takes."""
_SLOW_SCORING_SHARE = 0.03
"""Scoring that takes more than this part of the time is not rehearsed, but allowed for at once."""
_SCORING_MARGIN = 2.0
_MOST_RESERVED_SHARE = 0.5
_LAST_EPOCH_S = 0.5
_KEEPING_SHARE = 0.1
"""At most this part of the time is set aside for putting times back."""


@dataclass(frozen=True)
class Progress:
    """How a search stands, as `design` tells its ``on_progress``.

    Attributes
    ----------
    seconds
        The time since the search began.
    iterations
        The moves drawn so far.
    profit_usd
        The search's own estimate for its best network, in USD a week. The exact flow's figure in
        the result may differ from it. In a search from nothing under the scheduled rules it falls
        once, when a draft gets its timetable.
    """

    seconds: float
    iterations: int
    profit_usd: float


def expected_seconds(instance: Instance, limit_s: float) -> float:
    """A design's limit, or more where scoring may outlast the time that is kept for it."""
    scoring_s = _SCORING_MARGIN * exact.usual_seconds(len(instance.demands), instance.rules)
    return max(limit_s, (1 - _MOST_RESERVED_SHARE) * limit_s + scoring_s)


@dataclass
class Stages:
    """The effort of a request that was made at ``began``. ``moves`` have been drawn so far."""

    instance: Instance
    request: SearchRequest
    contenders: Contenders
    began: float
    on_progress: Callable[[Progress], None] | None = None
    moves: int = 0
    _reached_usd: dict[Instance, float] = field(default_factory=dict)
    _slow_scoring_s: float = field(default=0.0, init=False)

    def __post_init__(self) -> None:
        instance, contenders = self.instance, self.contenders
        if self.request.flow == Flow.EXACT:
            usual_s = exact.usual_seconds(len(instance.demands), instance.rules)
            scoring_s = contenders.last_s if contenders.given[0].network.services else usual_s
            if scoring_s > _SLOW_SCORING_SHARE * (self.deadline - self.began):
                self._slow_scoring_s = scoring_s

    @property
    def deadline(self) -> float:
        """When the time limit ends, by `time.monotonic`."""
        limit_s = self.request.time_limit_s
        return self.began + (math.inf if limit_s is None else limit_s)

    def run(self, estimated: Instance, origin: Network, how: str, share: float) -> list[Network]:
        """Spend a share of the effort that is left. Give the best network and the latest.

        The search estimates profits on ``estimated``, and ``how`` is the core's name for its scope.
        It gives nothing if Ctrl-C came before it began.
        """
        if self.contenders.interrupted:
            return []
        searching, search = time.monotonic(), None
        left_s = self.deadline - searching
        if slow_s := self._slow_scoring_s:
            most_s = _MOST_RESERVED_SHARE * (self.deadline - self.began)
            left_s = max(left_s - min(self._reserve_s(left_s, share, slow_s), most_s), left_s / 10)
        left_s *= share
        is_scored = how in (self.request.scope, "afresh", Scope.WARM, Scope.NEAR)
        is_rehearsed = is_scored and not slow_s
        rehearse_at = searching + _REHEARSAL_SHARE * left_s if is_rehearsed else math.inf
        try:
            search = self.search(estimated, origin, how, left_s, share)
            policy = self.request.policy if estimated.rules is self.instance.rules else None
            advance = guided(search, estimated, policy) if policy else search.advance
            while not self.contenders.interrupted and advance(min(_SLICE_S, left_s / 20)):
                now = time.monotonic()
                self._tell_progress(search, estimated, now)
                if now >= rehearse_at:
                    self.contenders.add([to_network(**search.best())])
                    rehearse_at = math.inf
                    scoring_s = max(time.monotonic() - now, self.contenders.last_s)
                    search.set_seconds(left_s - self._reserve_s(left_s, share, scoring_s))
        except KeyboardInterrupt:
            self.contenders.interrupted = True
        return self._finish(search) if search else []

    def search(
        self, estimated: Instance, origin: Network, how: str, left_s: float, share: float
    ) -> _core.Search:
        """The core's search for one stage, not yet begun, and with no policy."""
        instance, request, old = self.instance, self.request, self.contenders.old
        iterations, starts = request.iterations, self.contenders.given[: len(request.starts)]
        return _core.Search(
            core_problem(estimated),
            origin,
            pool=[each.network for each in starts] if estimated is instance else [],
            reference=Reference.of(instance, old, request.limits) if request.limits else None,
            partners=_open_partners(instance, request),
            scope=how,
            seconds=left_s if iterations is None else None,
            moves=None if iterations is None else _part(iterations - self.moves, share),
            seed=request.seed,
            threads=self.contenders.threads,
            settings=dict(request.settings),
        )

    def _tell_progress(self, search: _core.Search, estimated: Instance, now: float) -> None:
        if self.on_progress:
            usd = max(search.best_profit_usd(), self._reached_usd.get(estimated, -math.inf))
            self._reached_usd[estimated] = usd
            self.on_progress(Progress(now - self.began, self.moves + search.moves(), usd))

    def _reserve_s(self, left_s: float, share: float, scoring_s: float) -> float:
        """The part of a stage's time that is kept for what follows its search."""
        contenders = self.contenders
        reserve_s = _SCORING_MARGIN * scoring_s * (2 if contenders.threads == 1 else 1)
        if contenders.keeps_times and share == 1:
            services, most = len(contenders.old.services), self.request.limits.max_changes
            keeping_s = contenders.last_s * (services if most is None else min(services, most))
            reserve_s += min(_KEEPING_SHARE * left_s, keeping_s)
        return reserve_s + min(_LAST_EPOCH_S, left_s / 20)

    def _finish(self, search: _core.Search) -> list[Network]:
        self.moves += search.moves()
        with suppress(KeyboardInterrupt):
            return [to_network(**network) for network in (search.best(), search.latest())]
        return []


def _open_partners(instance: Instance, request: SearchRequest) -> list[int]:
    """Those that may be taken or dropped: not locked, and with no name that a service has."""
    own = request.starts[0].services if request.redesign else ()
    names = {each.name.casefold() for each in own if each.name}
    return [
        at
        for at, partner in enumerate(instance.partners)
        if partner.name not in request.limits.locked and partner.name.casefold() not in names
    ]


def _part(moves: int, share: float) -> int:
    return min(moves, math.ceil(share * moves))
