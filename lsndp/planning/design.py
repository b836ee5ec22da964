"""Designing one network: the policy proposes, the search improves, the flow scores."""

import logging
import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from lsndp.agent.editing.edit_checkpoint import edit_policy_in, has_edits
from lsndp.agent.files import MANIFEST
from lsndp.agent.options import Device
from lsndp.planning.budget import Budget
from lsndp.planning.start import start_under
from lsndp.planning.timetable import TIMETABLED, for_windows
from lsndp.problem import (
    Flow,
    InputError,
    Instance,
    Limits,
    Network,
    markup,
)
from lsndp.problem.checks import check_type, whole_number
from lsndp.problem.direct import lanes_of
from lsndp.results import notebook
from lsndp.solver import Evaluation, Progress, evaluate, improve
from lsndp.solver.edit_policy import EditPolicy
from lsndp.solver.must_carry import left_behind
from lsndp.solver.repair import repair
from lsndp.solver.rewriting import written_like

_log = logging.getLogger(__name__)

_POLICY_SHARE = 0.1
_SAMPLING_SHARE = 0.75
_MOST_SCORED = 16
_SHORTEST_DEFAULT_S = 10
_LOADING_TORCH_S = 15.0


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


def default_time_limit_s(instance: Instance, model: str | Path | None) -> float:
    """A second for each port, at least ten, and more with a model."""
    return max(_SHORTEST_DEFAULT_S, len(instance.ports)) + (_LOADING_TORCH_S if model else 0)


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
    flow: Flow | str = Flow.EXACT,
    on_progress: Callable[[Progress], None] | None = None,
) -> Design:
    """Design a network that earns at least as much, by ``flow``, as any starting network.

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
        Repairs do not count.
    change_cost_usd
        What each such change must gain, in USD a week. It is no part of any profit.
    locked
        The services of ``start_from`` that stay as they are, by name or numbered from 1 as they
        were given. A repair touches them last.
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
    if start_from is not None:
        check_type("start_from", start_from, Network)
        instance = instance.for_network(start_from)
    seed, samples = whole_number("the seed", seed), whole_number("samples", samples, least=None)
    threads = None if threads is None else whole_number("threads", threads, least=None)
    iterations = None if iterations is None else whole_number("iterations", iterations)
    if isinstance(locked, str) or not isinstance(locked, Iterable):
        raise InputError(f"locked must be a list of services' numbers or names, not {locked!r}")
    check_effort(time_limit_s, iterations)
    if iterations is not None and not search:
        raise InputError("iterations are those of the search, which is switched off")
    if not search and model is None and start_from is None:
        raise InputError("without the search, a model or a network to start from is needed")
    budget = Budget(time_limit_s or default_time_limit_s(instance, model))
    timed = time_limit_s is not None or (search and iterations is None)
    flow = Flow(flow)

    device = Device(device)
    limits = Limits(
        max_changes, change_cost_usd, frozenset(), max_edits, edit_cost_usd, lanes_of(keep_direct)
    )
    locks = [_lock(each, start_from or Network()) for each in locked]

    starts: dict[Source, Network] = {}
    repairs: tuple[str, ...] = ()
    if start_from is not None:
        today = for_windows(instance, start_from, budget if timed else iterations, seed, threads)
        start = start_under(instance, today, locks)
        starts[Source.PREVIOUS] = start.network
        repairs = (*[TIMETABLED] * (today is not start_from), *start.forced)
        limits = start.limits(instance, limits)
    elif limits or locks:
        raise InputError("limits on changes need a network to start from")
    elif model:
        repair(instance, Network())  # refuses impossible required calls before torch is loaded

    edits, folder = search and start_from is not None, Path(model) if model else None
    guide, proposing = _uses_of(folder, edits, limits) if folder else (None, False)
    proposal, interrupted = None, False
    if folder and proposing:
        share = _POLICY_SHARE if search else 1.0
        try:
            for candidate in _best_proposals(
                instance,
                folder,
                samples,
                device,
                seed,
                threads,
                flow,
                budget if timed else None,
                share,
            ):
                if proposal is None or candidate.profit_usd > proposal.profit_usd:
                    proposal = candidate
        except KeyboardInterrupt:
            if proposal is None and not starts:
                raise
            interrupted = True
    policy_usd = proposal.profit_usd if proposal else None

    if interrupted or not search:
        scored = {source: evaluate(instance, network, flow) for source, network in starts.items()}
        scored |= {Source.POLICY: proposal} if proposal else {}
        best = max(scored, key=lambda source: scored[source].profit_usd)
        found = scored[best]
        if best is Source.POLICY and starts:
            network = written_like(instance, starts[Source.PREVIOUS], found.network)
            found = evaluate(instance, network, flow)
        return Design(found, best, best, policy_usd, 0, budget.spent_s(), interrupted, repairs)

    if proposal:
        starts[Source.POLICY] = proposal.network
    result = improve(
        instance,
        list(starts.values()),
        time_limit_s=budget.left_s() if timed else None,
        iterations=iterations,
        limits=limits,
        redesign=start_from is not None,
        policy=guide,
        seed=seed,
        threads=threads,
        flow=flow,
        on_progress=on_progress,
    )
    origin = None if result.start is None else list(starts)[result.start]
    had_timetable = start_from is not None and start_from.has_timetable
    if had_timetable and any(
        each.start_hour is None for each in result.evaluation.network.services
    ):
        _log.warning(
            "under the %s rules the changed services have no timetable: "
            "`lsndp retime` gives them one",
            instance.rules,
        )
    return Design(
        result.evaluation,
        source=Source.SEARCH if result.improved or origin is None else origin,
        origin=origin,
        policy_profit_usd=policy_usd,
        iterations=result.iterations,
        seconds=budget.spent_s(),
        interrupted=result.interrupted,
        repairs=repairs,
        guided=guide is not None,
    )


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
    names = [service.name for service in network.services]
    if isinstance(given, str) and (given in names or not given.isdecimal()):
        return given
    return whole_number("a locked service", given, least=None)


def _uses_of(model: Path, edits: bool, limits: Limits) -> tuple[EditPolicy | None, bool]:
    """The edit policy that guides the search, if any, and whether whole networks are proposed."""
    if not has_edits(model):
        return None, not limits
    constructs = (model / MANIFEST).exists()
    if edits:
        if guide := edit_policy_in(model):
            return guide, False
        _log.info("the edit policy is not used, since it has not yet beaten the search alone")
    elif not constructs:
        raise InputError(
            f"the model in {model} has only an edit policy, which needs the search and a network "
            "to start from"
        )
    return None, constructs and not limits


def _best_proposals(
    instance: Instance,
    model: Path,
    samples: int,
    device: Device,
    seed: int,
    threads: int | None,
    flow: Flow,
    budget: Budget | None,
    share: float,
) -> Iterator[Evaluation]:
    """Rank the samples by a fast flow, then score the leaders while the policy's share lasts."""
    from lsndp.agent.proposal import propose

    if budget and budget.spent_s() > budget.seconds / 2:
        _log.info(
            "loading torch took %.1f s of the %.1f s allowed; raise the time limit",
            budget.spent_s(),
            budget.seconds,
        )
    policy_budget = Budget(min(share * budget.seconds, budget.left_s())) if budget else None
    networks = propose(
        instance,
        model,
        samples=samples,
        device=device,
        seed=seed,
        flow=Flow.PRICED if flow is Flow.EXACT else flow,
        threads=threads,
        time_limit_s=_SAMPLING_SHARE * policy_budget.seconds if policy_budget else None,
    )
    for network in networks[:_MOST_SCORED]:
        yield evaluate(instance, network, flow)
        if policy_budget and policy_budget.spent_s() >= policy_budget.seconds:
            return
