"""Improving a network by the core's search, within a limit and with the result confirmed."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from lsndp import _core
from lsndp.problem import Instance, Network, Rules
from lsndp.solver.contenders import Contenders
from lsndp.solver.drafts import draft_instance, timetabled_draft
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.must_carry import must_carry, with_larger_remainders
from lsndp.solver.search_request import Scope, SearchRequest
from lsndp.solver.stages import Progress, Stages
from lsndp.solver.timetables import CENT_USD, with_even_speeds, with_times_kept

_HOURS_MOVE_WORK = 8
"""A move of hours is seldom screened out, so it takes about as long as so many others."""
_FIRST_SHARE = 0.8
"""Where some cargo must be carried, the rest of the effort goes to any that is left behind."""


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
) -> Improvement:
    """Search as requested, and never return less than the best start earns by the request's flow.

    Ctrl-C ends the search early.
    """
    began = time.monotonic()
    contenders = Contenders(instance, request)
    start, net_usd = contenders.best_start(), contenders.net_usd
    first = None if start is None else contenders.given[start]
    begun = first or contenders.given[0]
    if first is not None and request.limits.max_changes == 0:
        return Improvement(first, start, False, 0, contenders.interrupted)

    stages = Stages(instance, request, contenders, began, on_progress)
    settings = _core.search_settings() | dict(request.settings)
    origin, how = begun.network, request.scope if first and first.network.services else "afresh"
    is_drafted = instance.rules is Rules.SCHEDULED and settings["draft_share"]
    if how == "afresh" and is_drafted and not request.limits:
        origin, how = _drafted(stages, origin, settings)
    _search(stages, origin, how)

    best = _tidied(stages, first, settings)
    if first is not None and net_usd(best) <= net_usd(first) + CENT_USD:
        best = first
    improved, gain_usd = best is not first, net_usd(best) - net_usd(begun)
    return Improvement(best, start, improved, stages.moves, contenders.interrupted, gain_usd)


def _drafted(stages: Stages, origin: Network, settings: Mapping[str, float]) -> tuple[Network, str]:
    """A draft with its first timetable improved, and the scope of the search that follows."""
    instance, how = stages.instance, "afresh"
    draft = draft_instance(instance, settings["draft_wait_hours"])
    for drafted in stages.run(draft, origin, "draft", settings["draft_share"])[:1]:
        if (timetabled := timetabled_draft(instance, drafted)) is not None:
            origin, how = timetabled, Scope.WARM
    if origin.services:
        work = 1 if stages.request.iterations is None else _HOURS_MOVE_WORK
        timed = stages.run(instance, origin, Scope.HOURS, settings["timetable_share"] / work)
        origin = timed[0] if timed else origin
    return origin, how


def _search(stages: Stages, origin: Network, how: str) -> None:
    """Spend all the effort that is left, and score what it finds."""
    instance, contenders = stages.instance, stages.contenders
    in_two = stages.request.scope is not Scope.HOURS and bool(must_carry(instance))
    networks = stages.run(instance, origin, how, _FIRST_SHARE if in_two else 1)
    found = contenders.add_unless_stopped(networks or [origin])
    if in_two and not contenders.interrupted:
        reached = max(found, key=contenders.net_usd)
        pressed = with_larger_remainders(reached)
        contenders.add_unless_stopped(stages.run(pressed, reached.network, Scope.NEAR, 1))


def _tidied(stages: Stages, first: Evaluation | None, settings: Mapping[str, float]) -> Evaluation:
    """The best network, with even speeds and its old times where those lose nothing."""
    instance, contenders = stages.instance, stages.contenders
    best, until = contenders.best(), stages.deadline - contenders.last_s
    is_small = len(instance.demands) < settings["few_commodities"]
    if contenders.interrupted:
        return best
    try:
        if is_small and instance.rules is Rules.TIMED and best is not first:
            best = with_even_speeds(contenders.given[0].network, best, until=until)
        if contenders.keeps_times:
            best = with_times_kept(contenders.old, best, contenders.net_usd, until=until)
    except KeyboardInterrupt:
        contenders.interrupted = True
    return best
