"""Answering a disruption that lasts so many weeks."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from lsndp.api.evaluation import Evaluation
from lsndp.planning.design import design
from lsndp.planning.short_disruption import weekly_changeover_usd, weigh
from lsndp.problem import InputError, Instance, Network, Scenario
from lsndp.problem.checks import amount, check_type
from lsndp.report.short_disruptions import short_text
from lsndp.results import short_disruptions as tables
from lsndp.solver import evaluate

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, repr=False)
class ShortDisruption:
    """Riding it out, beside redesigning and changing back. Get it from `short_disruption`."""

    _name: str
    _weighed: tables.Weighed

    @property
    def options(self) -> "DataFrame":
        """A row for ``ride out`` and one for ``redesign``, with totals over all the weeks.

        ``total_cost_usd`` is the profit lost against as many usual weeks, and ``changeover_usd`` is
        part of it. ``rolled_ffe`` is carried in a later week, and ``lost_ffe`` not at all.
        """
        return tables.options.frame({self._name: self._weighed})

    @property
    def weeks(self) -> "DataFrame":
        """Each option's profit and cargo by week, until no rolled cargo waits."""
        return tables.option_weeks.frame({self._name: self._weighed})

    @property
    def actions(self) -> "DataFrame":
        """A sentence for each service that an option changes."""
        return tables.option_actions.frame({self._name: self._weighed})

    @property
    def redesigned(self) -> Evaluation:
        """The network of the redesign, in one week of the disruption."""
        return Evaluation._of(self._weighed.redesigned)

    def summary(self) -> str:
        """Return the totals side by side, and how the disruption is ridden out."""
        return short_text(self._name, self._weighed)

    def __repr__(self) -> str:
        costs = (f"{name} {each.cost_usd:z,.0f}" for name, each in self._weighed.options.items())
        return f"<ShortDisruption, {self._name}: {', '.join(costs)} USD>"


def short_disruption(
    instance: Instance,
    network: Network,
    scenario: Scenario,
    *,
    time_limit_s: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_changes: int | None = None,
    change_cost_usd: float = 0.0,
) -> ShortDisruption:
    """Give the total cost of riding out a disruption, and of redesigning and changing back.

    Parameters
    ----------
    instance, network
        As they are without the disruption. The `Parameters` ``roll_weeks`` and
        ``changeover_weeks`` say how long cargo waits, and what changing a service costs.
    scenario
        It must have ``weeks``.
    time_limit_s, iterations, seed, threads, max_changes, change_cost_usd
        For the redesign, as in `design`. Scoring the weeks comes on top of the time.

    Returns
    -------
    ShortDisruption

    Raises
    ------
    InputError
        If the scenario has no ``weeks``, or the rules are the relaxed ones.
    InfeasibleNetworkError
        If the network breaks a rule even without the disruption.
    """
    check_type("scenario", scenario, Scenario)
    if (weeks := scenario.weeks) is None:
        raise InputError("the scenario does not say how many weeks it lasts")
    usual = evaluate(instance, network)
    disrupted = usual.instance.under(scenario)
    own_usd = amount("the cost of a change", change_cost_usd)
    found = design(
        disrupted,
        time_limit_s=time_limit_s,
        iterations=iterations,
        seed=seed,
        threads=threads,
        start_from=usual.network,
        max_changes=max_changes,
        change_cost_usd=own_usd + weekly_changeover_usd(usual, disrupted, weeks),
    )
    if found.interrupted:  # a search that was cut short would make redesigning look worse
        raise KeyboardInterrupt
    return ShortDisruption(str(scenario), weigh(usual, found.evaluation, weeks, threads))
