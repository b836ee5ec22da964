"""One week's decision: forecast, search on the forecast, and keep what passes the test."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

from lsndp.forecasting.draws import held_out
from lsndp.forecasting.forecast import forecast
from lsndp.planning.budget import Budget
from lsndp.planning.design import design
from lsndp.planning.design_request import check_effort, default_time_limit_s
from lsndp.planning.gain_test import TEST_SHARE, GainTest, share_for_test
from lsndp.planning.parts import margin_over, passing
from lsndp.planning.start import start_under
from lsndp.planning.timetable import for_windows
from lsndp.problem import Instance, Limits, Network
from lsndp.problem.checks import check_type
from lsndp.problem.direct import lanes_of
from lsndp.problem.markup import counted
from lsndp.problem.terms import MAX_CHANGES, MIN_GAIN, Terms
from lsndp.results.comparison import Comparison
from lsndp.solver import Evaluation, Progress, evaluate
from lsndp.solver.bridge import thread_count
from lsndp.solver.scoring import reusing_flows


@dataclass(frozen=True, repr=False)
class Proposal:
    """The network to sail next, and what it is expected to gain. Money is USD per week.

    Attributes
    ----------
    comparison
        The network in service, after any repairs, against the network to sail. Both are scored on
        the forecast's levels, so its gain is not the tested one.
    gain_usd, gain_low_usd, gain_high_usd
        The tested gain of the chosen changes, and its 95% interval. All are 0 if there are none.
    gain_cash_usd
        The part of that gain which is cash.
    claimed_usd
        What all the changes that the search found gain on the forecast's levels, untested.
    repairs
        A sentence for each repair. These are forced, and need no test.
    seconds, test_seconds
        The time taken, and the part of it that the test took.
    interrupted
        Whether Ctrl-C ended the search early.
    """

    comparison: Comparison
    gain_usd: float
    gain_low_usd: float
    gain_high_usd: float
    gain_cash_usd: float
    claimed_usd: float
    repairs: tuple[str, ...]
    seconds: float
    test_seconds: float
    interrupted: bool

    @property
    def evaluation(self) -> Evaluation:
        """The network to sail, with its cargo and its account on the forecast's levels."""
        return self.comparison.after

    @property
    def changes(self) -> int:
        """The changes that passed the test."""
        return self.comparison.change_count

    @property
    def adopt(self) -> bool:
        """Whether the network is to change, by a repair or by choice."""
        return bool(self.changes or self.repairs)

    def __repr__(self) -> str:
        interval = f"{self.gain_low_usd:+,.0f} to {self.gain_high_usd:+,.0f}"
        gain = f", {self.gain_usd:+,.0f} USD a week ({interval})"
        return f"<Proposal: {counted(self.changes, 'change')}{gain * bool(self.changes)}>"


@reusing_flows()
def propose(
    instance: Instance,
    network: Network,
    *,
    time_limit_s: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    model: str | Path | None = None,
    max_changes: int | None = MAX_CHANGES,
    change_cost_usd: float = 0.0,
    locked: Collection[int | str] = (),
    max_edits: int | None = None,
    edit_cost_usd: float = 0.0,
    keep_direct: Collection[str | tuple[str, str]] = (),
    on_progress: Callable[[Progress], None] | None = None,
) -> Proposal:
    """Decide which network to sail next, from the weeks of demand so far.

    The search runs on the `forecast`. A change is kept only if the low end of its gain, on demand
    that the search did not see, is more than it costs. Together the changes must also gain half a
    percent of the profit.

    Parameters
    ----------
    instance
        Its feed is best a history, with a column ``week``.
    network
        The network in service. What a scenario breaks is repaired first, as `design` does.
    time_limit_s, iterations
        As for `design`. Up to a quarter of the time is kept for the test.
    seed, threads, model, max_changes, change_cost_usd, locked, on_progress
        As for `design`, but at most three changes are made unless ``max_changes`` says otherwise.
    max_edits, edit_cost_usd, keep_direct
        As for `design`. They hold for the changes that pass the test too.

    Returns
    -------
    Proposal
        Its network is the one given if nothing passes the test.

    Examples
    --------
    >>> import lsndp
    >>> lsndp.propose(lsndp.read_instance("example"), lsndp.Network(), iterations=2000).adopt
    True
    """
    check_type("instance", instance, Instance)
    check_type("network", network, Network)
    check_effort(time_limit_s, iterations)
    budget = Budget(time_limit_s or default_time_limit_s(instance, model))
    expected = forecast(instance.for_network(network))
    network = for_windows(expected.instance, network, iterations or budget, seed, threads)
    start = start_under(expected.instance, network, locked)
    wanted = Limits(
        max_changes, change_cost_usd, frozenset(), max_edits, edit_cost_usd, lanes_of(keep_direct)
    )
    limits = start.limits(expected.instance, wanted)
    searched, held = held_out(expected)
    reserve = share_for_test(instance, budget)
    found = design(
        searched,
        time_limit_s=budget.left_s(reserve=reserve) if iterations is None else None,
        iterations=iterations,
        seed=seed,
        threads=threads,
        model=model,
        start_from=start.network,
        on_progress=on_progress,
        **vars(limits),
    )

    testing = Budget(TEST_SHARE * budget.seconds)
    test = GainTest(
        expected, held, seed, thread_count(threads), testing if iterations is None else None
    )
    before, best = (
        evaluate(expected.instance, n) for n in (start.network, found.evaluation.network)
    )
    margin_usd = margin_over(before, Terms(MIN_GAIN))
    verdict = passing(before, best, limits, margin_usd, test)
    after = evaluate(expected.instance, verdict.network)
    gain = verdict.gain
    return Proposal(
        Comparison(before, after, start.numbers),
        *(gain.usd, gain.low_usd, gain.high_usd, gain.cash_usd),
        claimed_usd=best.expected_profit_usd - before.expected_profit_usd,
        repairs=tuple(start.forced),
        seconds=budget.spent_s(),
        test_seconds=testing.spent_s(),
        interrupted=found.interrupted,
    )
