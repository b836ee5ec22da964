"""Keeping those parts of a search's result that pass the test."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from lsndp.planning.gain_test import GainTest
from lsndp.planning.resting import PastChange
from lsndp.problem import Flow, Limits, Network
from lsndp.problem.terms import Terms
from lsndp.results.attribution import independent_groups, with_changes
from lsndp.results.sentences import find_changes
from lsndp.results.tested import TestedGain
from lsndp.solver import Evaluation, evaluate
from lsndp.solver.changes import change_penalty_usd
from lsndp.solver.must_carry import token_revenue_usd


@dataclass(frozen=True)
class Verdict:
    """The network to sail, with its tested gain. It is the old one if nothing passes."""

    network: Network
    gain: TestedGain


def margin_over(before: Evaluation, terms: Terms) -> float:
    """What changes must gain in USD. Rates that only mean "must carry" do not raise it."""
    return terms.margin_usd(before.expected_profit_usd - token_revenue_usd(before))


def passing(
    before: Evaluation,
    best: Evaluation,
    limits: Limits,
    margin_usd: float,
    test: GainTest,
    refused: Sequence[PastChange] = (),
) -> Verdict:
    """Drop the weakest part of the changes, until each that is left pays for itself.

    A part is a group of changes that can be made without the others. It passes if the low end of
    what it adds to them is more than its changes cost. Those that are left must pass together too,
    with a gain that is above ``margin_usd``, and must gain over any weeks that were held out.
    A part is weighed and dropped together with those that would break a limit without it.
    A part that would repeat a ``refused`` change is dropped first.
    Coming nearer to a floor on arrivals outweighs any cost, and falling below it any gain.
    """
    instance, old, new = before.instance, before.network, best.network
    if best._merit_usd - before._merit_usd <= margin_usd:
        return Verdict(old, TestedGain())
    changes = find_changes(instance, old, new)
    parts = [set(own) for own, _ in independent_groups(instance, old, new, changes)]

    def made(own: list[set[int]]) -> Network:
        return with_changes(old, new, [changes[at] for at in sorted(set().union(*own))])

    parts = [own for own in parts if not any(each.returns(old, made([own])) for each in refused)]

    @cache
    def cost_usd(network: Network) -> float:
        usd = change_penalty_usd(limits, old, network)
        if instance.parameters.min_on_time is None:
            return usd
        # Arrivals do not depend on the cargo, so the quickest flow will do.
        return usd + evaluate(instance, network, Flow.PRICED)._floor_usd - before._floor_usd

    def allowed(own: list[set[int]]) -> list[set[int]]:
        """All of these parts, or else those that can be made one after another."""
        if math.isfinite(cost_usd(made(own))):
            return own
        kept: list[set[int]] = []
        while fitting := [
            part for part in own if part not in kept and cost_usd(made([*kept, part])) < math.inf
        ]:
            kept.append(fitting[0])
        return kept

    def slack_usd(without: Network, whole: Network) -> float:
        bar_usd = cost_usd(whole) - cost_usd(without)
        return test.gain(without, whole, bar_usd).low_usd - bar_usd

    parts = allowed(parts)
    while parts:
        whole = made(parts)
        rests = [allowed(parts[:at] + parts[at + 1 :]) for at in range(len(parts))]
        others = [made(rest) for rest in rests]
        test.prepare([old, whole, *others])
        slacks_usd = [slack_usd(without, whole) for without in others]
        if min(slacks_usd) > 0:
            gain = test.gain(old, whole, cost_usd(whole))
            pays = min(gain.low_usd, gain.usd - margin_usd) > cost_usd(whole)
            if pays and test.holds_up(old, whole):
                return Verdict(whole, gain)
        parts = rests[slacks_usd.index(min(slacks_usd))]
    return Verdict(old, TestedGain())
