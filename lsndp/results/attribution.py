"""What each change between two networks is worth.

Changes that need each other's vessels, or each other's required calls, are joined in a group, until
the groups can be made in any combination. The gain is shared among the groups by their Shapley
value (Shapley, "A value for n-person games", 1953). With many groups it is estimated from one order
and its reverse, which is exact wherever groups affect each other only in pairs.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations, pairwise, permutations

import numpy as np

from lsndp.problem import Instance, Network, Rules
from lsndp.results.sentences import Change
from lsndp.solver.profits import exact_profits_usd

MOST_IN_EVERY_ORDER = 5
RULE = (
    "A change is worth what it adds to the profit, averaged over the orders in which the changes "
    "can be made, so the worths add up to the gain. Changes that need each other's vessels or "
    "required calls are valued together. Before you drop a change, see the effect if it is left "
    "out: one with a negative worth can still pay once the others are made."
)


@dataclass(frozen=True)
class Group:
    """Changes that are valued together, by their positions in the list of changes.

    Attributes
    ----------
    shared
        The vessel classes, and the ports with required calls, that tie them together.
    worth_usd
        Their share of the gain.
    alone_usd
        What they gain if no other change is made.
    left_out_usd
        The effect on the new network's profit of making every change but these.
    """

    changes: tuple[int, ...]
    shared: tuple[str, ...]
    worth_usd: float
    alone_usd: float
    left_out_usd: float


def attribute(
    instance: Instance, old: Network, new: Network, changes: Sequence[Change]
) -> list[Group]:
    """Share out the gain between two networks, each feasible and stated in full."""
    if not changes:
        return []
    joined = _joined(instance, old, new, changes)

    def network(made: frozenset[int]) -> Network:
        own = [changes[at] for group in sorted(made) for at in joined[group][0]]
        gone = {change.before for change in own}
        kept = [service for at, service in enumerate(old.services) if at not in gone]
        added = [new.services[change.after] for change in own if change.after is not None]
        return Network(tuple(replace(service, name=None) for service in (*kept, *added)))

    groups, nothing = range(len(joined)), frozenset[int]()
    alone = [frozenset([group]) for group in groups]
    everything = frozenset(groups)
    others = [everything - own for own in alone]
    few = len(joined) <= MOST_IN_EVERY_ORDER
    orders = list(permutations(groups)) if few else [tuple(groups), tuple(groups[::-1])]
    stages = [[frozenset(order[: at + 1]) for at in groups] for order in orders]
    needed = list(dict.fromkeys(chain([nothing], alone, others, *stages)))
    profits_usd = exact_profits_usd(instance, [network(made) for made in needed])
    profit_usd = dict(zip(needed, profits_usd, strict=True))
    worth_usd = [0.0] * len(joined)
    for order, made in zip(orders, stages, strict=True):
        for group, (without, with_it) in zip(order, pairwise([nothing, *made]), strict=True):
            worth_usd[group] += (profit_usd[with_it] - profit_usd[without]) / len(orders)
    return [
        Group(
            *joined[group],
            worth_usd[group],
            profit_usd[alone[group]] - profit_usd[nothing],
            profit_usd[others[group]] - profit_usd[everything],
        )
        for group in groups
    ]


def _joined(
    instance: Instance, old: Network, new: Network, changes: Sequence[Change]
) -> list[tuple[tuple[int, ...], tuple[str, ...]]]:
    """The changes of each group, and what they share.

    While the groups that take a resource could together take more than is spare, the two groups
    whose joining cuts that excess most are joined. There always are two, since the new network is
    feasible.
    """
    classes = [] if instance.rules is Rules.RELAXED else instance.fleet
    ports = [port for port in instance.ports if port.required_calls]
    names = [vessel.name for vessel in classes] + [port.code for port in ports]
    limits = [vessel.vessels for vessel in classes] + [-port.required_calls for port in ports]

    def taken(network: Network, at: int | None) -> np.ndarray:
        """The vessels of each class that a service uses, and its required calls as negatives."""
        if at is None:
            return np.zeros(len(names), int)
        service = network.services[at]
        vessels = [service.vessels if service.vessel_class == v.name else 0 for v in classes]
        calls = Counter(service.calls)
        return np.array(vessels + [-calls[port.code] for port in ports], int)

    spare = np.array(limits, int) - sum(taken(old, at) for at in range(len(old.services)))
    takes: dict[tuple[int, ...], np.ndarray] = {
        (at,): taken(new, change.after) - taken(old, change.before)
        for at, change in enumerate(changes)
    }
    shared = {group: np.zeros(len(names), bool) for group in takes}
    while (excess := (sum(each.clip(0) for each in takes.values()) - spare).clip(0)).any():
        cuts = {
            (a, b): np.minimum(abs(takes[a]), abs(takes[b])).clip(max=excess)
            * (takes[a] * takes[b] < 0)
            for a, b in combinations(takes, 2)
        }
        a, b = max(cuts, key=lambda pair: (cuts[pair].sum(), -len(pair[0] + pair[1])))
        both = tuple(sorted(a + b))
        takes[both] = takes.pop(a) + takes.pop(b)
        shared[both] = shared.pop(a) | shared.pop(b) | (cuts[a, b] > 0)
    return [
        (group, tuple(names[at] for at in np.flatnonzero(shared[group]))) for group in sorted(takes)
    ]
