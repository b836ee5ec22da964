"""Designing one network: the policy proposes, the search improves, the flow scores."""

import logging
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

from lsndp.agent.options import Device
from lsndp.planning.budget import Budget
from lsndp.planning.design_request import DesignRequest, default_time_limit_s
from lsndp.planning.floor import warn_if_below, with_floor
from lsndp.planning.model_use import best_proposal, uses_of_model
from lsndp.planning.start import Start, start_under
from lsndp.planning.timetable import TIMETABLED, for_windows
from lsndp.problem import Flow, Instance, Limits, Network, markup
from lsndp.problem.checks import check_type
from lsndp.problem.direct import lanes_of
from lsndp.results import notebook
from lsndp.solver import Evaluation, Progress, SearchRequest, evaluate, improve
from lsndp.solver.must_carry import left_behind
from lsndp.solver.repair import repair
from lsndp.solver.rewriting import written_like

_log = logging.getLogger(__name__)


class Source(StrEnum):
    """Where a designed network came from.

    Attributes
    ----------
    POLICY
        The trained policy proposed it.
    SEARCH
        The search found it.
    PREVIOUS
        It is the network given as ``start_from``, with any repairs.
    """

    POLICY = "policy"
    SEARCH = "search"
    PREVIOUS = "previous"


@dataclass(frozen=True, repr=False)
class Design:
    """The best network found, and how it came about.

    Attributes
    ----------
    evaluation
        The network with its cargo and its weekly account.
    source
        What made the network.
    origin
        The best starting network, from which any search began. None if there was none.
    policy_profit_usd
        What the policy's best proposal earns a week, by the same flow. None without a proposal.
    iterations
        The moves that the search drew.
    seconds
        The time taken, with set-up and final scoring.
    interrupted
        Whether Ctrl-C ended the work early.
    repairs
        A sentence for each service of ``start_from`` that the instance's scenario forced to change,
        after one that says so if the network was first given a timetable.
    guided
        Whether the model's edit policy chose the moves that the search tried.
    """

    evaluation: Evaluation
    source: Source
    origin: Source | None
    policy_profit_usd: float | None
    iterations: int
    seconds: float
    interrupted: bool
    repairs: tuple[str, ...] = ()
    guided: bool = False

    @property
    def left_behind(self) -> list[str]:
        """A sentence for each demand whose rate means "must carry", if any of it is rejected."""
        return left_behind(self.evaluation)

    def __repr__(self) -> str:
        found = self.evaluation
        services = markup.counted(len(found.network.services), "service")
        return (
            f"<Design of {found.instance.name}: {services}, {found.profit_usd:z,.0f} USD a week, "
            f"{self._effort()}>"
        )

    def _repr_html_(self) -> str:
        made = markup.paragraph("Design:", f"{self._effort()}. The results are in .evaluation.")
        return markup.block(made, notebook.evaluation_html(self.evaluation))

    def _effort(self) -> str:
        iterations = markup.counted(self.iterations, "iteration")
        stopped = ", interrupted" * self.interrupted
        forced = f"{markup.counted(len(self.repairs), 'repair')}, " * bool(self.repairs)
        left = ", cargo that must be carried is left behind" * bool(self.left_behind)
        return f"source {self.source}, {forced}{iterations} in {self.seconds:.1f} s{stopped}{left}"


def design(
    instance: Instance,
    *,
    time_limit_s: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    model: str | Path | None = None,
    samples: int = 100,
    device: Device | str = Device.AUTO,
    search: bool = True,
    start_from: Network | None = None,
    max_changes: int | None = None,
    change_cost_usd: float = 0.0,
    locked: Collection[int | str] = (),
    max_edits: int | None = None,
    edit_cost_usd: float = 0.0,
    keep_direct: Collection[str | tuple[str, str]] = (),
    min_on_time: float | None = None,
    flow: Flow | str = Flow.EXACT,
    on_progress: Callable[[Progress], None] | None = None,
) -> Design:
    """Design a network that earns at least as much, by ``flow``, as any starting network.

    With delays on, what a network earns is its expected profit.

    Ctrl-C returns the best network so far. It raises `KeyboardInterrupt` only if there is none.

    Parameters
    ----------
    instance
        The ports, fleet, demand and rules to design for.
    time_limit_s, iterations
        Give at most one. The time includes set-up and final scoring. A search with neither takes a
        second for each port, at least ten, and 15 more with a model. An iteration is one move
        drawn. The same ``iterations``, seed and threads give the same network.
    seed
        Of the random numbers, from 0 to ``2**64 - 1``.
    threads
        None uses every core.
    model, samples
        The folder of a trained policy, or ``"shipped"`` for the one in the package, and the number
        of networks to sample from it. The policy has a tenth of the time when a search follows.
        With ``start_from``, a model's edit policy guides the search, and nothing is sampled.
    device
        Where the policy runs while it proposes networks: ``auto``, ``cpu`` or ``cuda``.
    search
        False returns the best starting network as it is.
    start_from
        A feasible network to improve. It wins a tie with the policy's proposal. Services that are
        kept or altered keep their order, names and first calls. New ones follow, and are named if
        any other is. A change of hours or of start hour is an alteration, and is undone at the end
        if it gains nothing. If no rules were named and ports have berth windows, a network with no
        timetable is first given one. On an instance from `Instance.under`, the network may be
        feasible with the scenario or without it. What the scenario breaks is repaired first.
    max_changes
        How many services of ``start_from`` may be opened, closed or altered. None is no limit.
        Taking or dropping a partner's service is one change, and one edit. Repairs do not count.
    change_cost_usd
        What each such change must gain, in USD a week. It is no part of any profit.
    locked
        The services of ``start_from`` that stay as they are, by name or numbered from 1 as they
        were given. A repair touches them last. A partner's service stays taken, or stays untaken.
    max_edits
        How many calls may be added, dropped or moved, in all the services together. A service that
        is opened or closed counts all its calls. None is no limit. Repairs do not count.
    edit_cost_usd
        What each such edit must gain, in USD a week, on top of ``change_cost_usd``.
    keep_direct
        Lanes that must go on having a service that calls at both ports, each as
        ``("DEBRV", "DKAAR")`` or ``"DEBRV-DKAAR"``. A lane that ``start_from`` does not serve
        directly is refused. One that loses its service in a repair is left out, with a warning.
        With any of these six limits the model proposes no whole networks, since they share no
        service with ``start_from``.
    min_on_time
        The least share of arrivals on time, such as 0.9, in place of the parameter. It needs
        delays. If no network is found that keeps it, the nearest is returned, with a warning.
    flow
        The `Flow` by which networks are compared and the result is scored.
    on_progress
        Called with a `Progress` several times a second during the search.

    Returns
    -------
    Design
        Its ``evaluation`` has the network, its cargo and its weekly account.

    Raises
    ------
    InputError
        If the settings contradict each other, or the model or ``start_from`` cannot be used.
    InfeasibleNetworkError
        If ``start_from`` breaks the instance's rules, both with any scenario and without it.
    """
    check_type("instance", instance, Instance)
    request = DesignRequest(
        time_limit_s=time_limit_s,
        iterations=iterations,
        seed=seed,
        threads=threads,
        model=Path(model) if model else None,
        samples=samples,
        device=Device(device),
        search=search,
        start_from=start_from,
        limits=Limits(
            max_changes,
            change_cost_usd,
            frozenset(),
            max_edits,
            edit_cost_usd,
            lanes_of(keep_direct),
        ),
        locked=locked,
        flow=Flow(flow),
    )
    instance = instance if start_from is None else instance.for_network(start_from)
    instance = with_floor(instance, min_on_time)
    budget = Budget(time_limit_s or default_time_limit_s(instance, model))
    start = _start(instance, request, budget)
    found = _best(instance, request, start, budget, on_progress)
    warn_if_below(found.evaluation)
    return _described(found, request, start)


def _start(instance: Instance, request: DesignRequest, budget: Budget) -> Start | None:
    """The network in service, with any timetable and repairs that it needs."""
    if request.start_from is None:
        if request.model:
            repair(instance, Network())  # refuses impossible required calls before torch is loaded
        return None
    effort = budget if request.is_timed else request.iterations
    today = for_windows(instance, request.start_from, effort, request.seed, request.threads)
    start = start_under(instance, today, request.locked)
    return replace(start, timetabled=today is not request.start_from)


def _best(
    instance: Instance,
    request: DesignRequest,
    start: Start | None,
    budget: Budget,
    on_progress: Callable[[Progress], None] | None,
) -> Design:
    starts = {Source.PREVIOUS: start.network} if start else {}
    limits = start.limits(instance, request.limits) if start else request.limits
    guide, proposing = uses_of_model(request, limits)
    proposal, interrupted = best_proposal(instance, request, budget) if proposing else (None, False)
    policy_usd = proposal.profit_usd if proposal else None
    if interrupted or not request.search:
        source, found = _best_start(instance, start, proposal, request.flow)
        return Design(found, source, source, policy_usd, 0, budget.spent_s(), interrupted)

    if proposal:
        starts[Source.POLICY] = proposal.network
    searching = SearchRequest(
        list(starts.values()),
        time_limit_s=budget.left_s() if request.is_timed else None,
        iterations=request.iterations,
        limits=limits,
        redesign=start is not None,
        policy=guide,
        seed=request.seed,
        threads=request.threads,
        flow=request.flow,
    )
    result = improve(instance, searching, on_progress=on_progress)
    origin = None if result.start is None else list(starts)[result.start]
    return Design(
        result.evaluation,
        source=Source.SEARCH if result.improved or origin is None else origin,
        origin=origin,
        policy_profit_usd=policy_usd,
        iterations=result.iterations,
        seconds=budget.spent_s(),
        interrupted=result.interrupted,
        guided=guide is not None,
    )


def _best_start(
    instance: Instance, start: Start | None, proposal: Evaluation | None, flow: Flow
) -> tuple[Source, Evaluation]:
    """The network in service wins a tie. Only Ctrl-C can have left neither."""
    if start is None:
        if proposal is None:
            raise KeyboardInterrupt
        return Source.POLICY, proposal
    today = evaluate(instance, start.network, flow)
    if proposal is None or proposal._merit_usd <= today._merit_usd:
        return Source.PREVIOUS, today
    network = written_like(instance, start.network, proposal.network)
    return Source.POLICY, evaluate(instance, network, flow)


def _described(found: Design, request: DesignRequest, start: Start | None) -> Design:
    """Say what became of the network in service."""
    if start is None or request.start_from is None:
        return found
    untimed = any(each.start_hour is None for each in found.evaluation.network.services)
    if request.start_from.has_timetable and untimed and request.search:
        _log.warning(
            "under the %s rules the changed services have no timetable: "
            "`lsndp retime` gives them one",
            found.evaluation.instance.rules,
        )
    return replace(found, repairs=(*[TIMETABLED] * start.timetabled, *start.forced))
