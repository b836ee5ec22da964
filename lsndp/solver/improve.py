"""Improving a network by the core's search, within a limit and with the result confirmed."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from lsndp import _core
from lsndp.problem import Flow, InfeasibleNetworkError, Instance, Network, Rules
from lsndp.solver.bridge import core_problem, thread_count, to_network
from lsndp.solver.changes import change_penalty_usd
from lsndp.solver.drafts import draft_instance, with_timetable
from lsndp.solver.edit_policy import Tries
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.must_carry import must_carry, with_larger_remainders
from lsndp.solver.reference import Reference
from lsndp.solver.repair import repair
from lsndp.solver.rewriting import written_like
from lsndp.solver.scoring import evaluate_batch
from lsndp.solver.search_request import Scope, SearchRequest
from lsndp.solver.timetables import CENT_USD, with_even_speeds, with_times_kept

_SLICE_S = 0.1
_REHEARSAL_SHARE = 0.4
"""After this part of the time, the best network is scored to learn how long scoring takes."""
_SCORING_MARGIN = 2.0
_LAST_EPOCH_S = 0.5
_KEEPING_SHARE = 0.1
"""At most this part of the time is set aside for putting times back."""
_HOURS_MOVE_WORK = 8
"""A move of hours is seldom screened out, so it takes about as long as so many others."""
_FIRST_SHARE = 0.8
"""Where some cargo must be carried, the rest of the effort goes to any that is left behind."""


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


@dataclass(frozen=True)
class Improvement:
    """The outcome of a search.

    ``start`` is the position of the best starting network, and ``improved`` is false if the
    evaluation is that network's. ``gain_usd`` is over that network, less the cost of the changes.
    """

    evaluation: Evaluation
    start: int | None
    improved: bool
    iterations: int
    interrupted: bool
    gain_usd: float = 0.0


def improve(
    instance: Instance,
    request: SearchRequest,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    on_tries: Callable[[Tries], None] | None = None,
) -> Improvement:
    """Search as requested, and never return less than the best start earns by the request's flow.

    Ctrl-C ends the search early. ``on_tries`` is told of the moves that a policy chose to try.
    """
    began, threads = time.monotonic(), thread_count(request.threads)
    starts, limits, scope = request.starts, request.limits, request.scope

    def written(network: Network) -> Network:
        if not request.redesign:
            return network
        return written_like(instance, starts[0], network, limits.locked)

    scores = _Scores(instance, Flow(request.flow), threads)
    least = [] if scope is Scope.HOURS else _least_network(instance, needed=not starts)
    given = [*starts[:1], *map(written, [*starts[1:], *least])] if starts else least
    scored = scores.add(given)
    keeps_times = request.redesign and instance.rules.limits_transit
    old = scored[0].network if limits or keeps_times else Network()

    def net_usd(evaluation: Evaluation) -> float:
        return evaluation._merit_usd - change_penalty_usd(limits, old, evaluation.network)

    start = max(range(len(starts)), key=lambda at: net_usd(scored[at]), default=None)
    first = None if start is None else scored[start]
    begun = first or scored[0]
    if first is not None and limits.max_changes == 0:
        return Improvement(first, start, False, 0, scores.interrupted)

    time_limit_s, iterations = request.time_limit_s, request.iterations
    deadline, moves = began + (math.inf if time_limit_s is None else time_limit_s), 0
    reached_usd: dict[Instance, float] = {}

    def score(networks: Sequence[Network]) -> list[Evaluation]:
        with suppress(KeyboardInterrupt):
            return scores.add([written(network) for network in networks])
        return []

    def search_on(estimated: Instance, origin: Network, how: str, share: float) -> list[Network]:
        """Spend a share of the effort that is left. Give the best network and the latest."""
        nonlocal moves
        if scores.interrupted:
            return []
        searching = time.monotonic()
        left_s = share * (deadline - searching)
        is_scored = how in (scope, "afresh", "warm", Scope.NEAR)
        rehearse_at, search = searching + _REHEARSAL_SHARE * left_s if is_scored else math.inf, None

        def seconds(scoring_s: float) -> float:
            reserve_s = _SCORING_MARGIN * scoring_s * (2 if threads == 1 else 1)
            if keeps_times and share == 1:
                reserve_s += min(_KEEPING_SHARE * left_s, scores.last_s * len(old.services))
            return left_s - reserve_s - min(_LAST_EPOCH_S, left_s / 20)

        try:
            search = _core.Search(
                core_problem(estimated),
                origin,
                reference=Reference.of(instance, old, limits) if limits else None,
                partners=_open_partners(instance, request),
                scope=how,
                seconds=left_s if iterations is None else None,
                moves=None if iterations is None else _part(iterations - moves, share),
                seed=request.seed,
                threads=threads,
                settings=dict(request.settings),
            )
            if request.policy and estimated.rules is instance.rules:
                search.guide(request.policy, recording=on_tries is not None)
            while not scores.interrupted and search.advance(min(_SLICE_S, left_s / 20)):
                now = time.monotonic()
                if on_progress:
                    drawn = moves + search.moves()
                    usd = max(search.best_profit_usd(), reached_usd.get(estimated, -math.inf))
                    reached_usd[estimated] = usd
                    on_progress(Progress(now - began, drawn, usd))
                if now >= rehearse_at:
                    scores.add([written(to_network(**search.best()))])
                    rehearse_at = math.inf
                    search.set_seconds(seconds(max(time.monotonic() - now, scores.last_s)))
        except KeyboardInterrupt:
            scores.interrupted = True
        if not search:
            return []
        moves += search.moves()
        if on_tries:
            on_tries(Tries(*search.take_records()))
        with suppress(KeyboardInterrupt):
            return [to_network(**network) for network in (search.best(), search.latest())]
        return []

    origin, how = begun.network, scope if first and first.network.services else "afresh"
    settings = _core.search_settings() | dict(request.settings)
    is_drafted = instance.rules is Rules.SCHEDULED and settings["draft_share"] and not limits
    if how == "afresh" and is_drafted:
        draft = draft_instance(instance, settings["draft_wait_hours"])
        for drafted in search_on(draft, origin, "draft", settings["draft_share"])[:1]:
            if (timetabled := with_timetable(instance, drafted)) is not None:
                origin, how = timetabled, "warm"
        if origin.services:
            share = settings["timetable_share"] / (1 if iterations is None else _HOURS_MOVE_WORK)
            timed = search_on(instance, origin, Scope.HOURS, share)
            origin = timed[0] if timed else origin
    in_two = scope is not Scope.HOURS and bool(must_carry(instance))
    found = score(search_on(instance, origin, how, _FIRST_SHARE if in_two else 1) or [origin])
    if in_two and not scores.interrupted:
        reached = max(found, key=net_usd)
        score(search_on(with_larger_remainders(reached), reached.network, Scope.NEAR, 1))

    best = max(scores.of.values(), key=net_usd)
    is_small = len(instance.demands) < settings["few_commodities"]
    if not scores.interrupted:
        try:
            if is_small and instance.rules is Rules.TIMED and best is not first:
                best = with_even_speeds(scored[0].network, best, until=deadline - scores.last_s)
            if keeps_times:
                best = with_times_kept(old, best, net_usd, until=deadline - scores.last_s)
        except KeyboardInterrupt:
            scores.interrupted = True
    if first is not None and net_usd(best) <= net_usd(first) + CENT_USD:
        best = first
    gain_usd = net_usd(best) - net_usd(begun)
    return Improvement(best, start, best is not first, moves, scores.interrupted, gain_usd)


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


def _least_network(instance: Instance, needed: bool) -> list[Network]:
    """The network with no service, or with just the calls that are required, if one is found."""
    try:
        return [repair(instance, Network()).network]
    except InfeasibleNetworkError:
        if needed:
            raise
        return []


@dataclass
class _Scores:
    """The networks scored so far. ``last_s`` is how long the latest of them took."""

    instance: Instance
    flow: Flow
    threads: int
    of: dict[Network, Evaluation] = field(default_factory=dict)
    interrupted: bool = False
    last_s: float = 0.0

    def add(self, networks: Sequence[Network]) -> list[Evaluation]:
        """The result may be among these, so only a second Ctrl-C stops their scoring."""
        new = [network for network in dict.fromkeys(networks) if network not in self.of]
        began = time.monotonic()
        try:
            scored = evaluate_batch(self.instance, new, self.flow, self.threads)
            self.of.update(zip(new, scored, strict=True))
            if new:
                self.last_s = (time.monotonic() - began) / math.ceil(len(new) / self.threads)
        except KeyboardInterrupt:
            if self.interrupted:
                raise
            self.interrupted = True
            self.add(new)
        return [self.of[network] for network in networks]
