"""What each change between two networks is worth.

Changes that need each other's vessels, or each other's required calls, are joined in a group, until
the groups can be made in any combination. The gain is shared among the groups by their Shapley
value (Shapley, "A value for n-person games", 1953). With many groups it is estimated from one order
and its reverse, which is exact wherever groups affect each other only in pairs.

A group may lose when it is made first and still pay once the others are made, as when it closes a
service that another has replaced. A loss as its share would mislead, so it joins another group.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, combinations, pairwise, permutations
from operator import or_

import numpy as np

from lsndp.problem import Instance, Network, Partner, Rules, Service
from lsndp.problem.arrays import Floats
from lsndp.results.sentences import Change
from lsndp.solver.profits import profits_and_cash_usd

MOST_IN_EVERY_ORDER = 5
_ROUNDING_USD = 0.5
RULE = (
    "A change is worth what it adds to the profit, averaged over the orders in which the changes "
    "can be made, so the worths add up to the gain. Changes that need each other's vessels or "
    "required calls, or that pay only together, are valued together."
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
    worth_cash_usd, alone_cash_usd, left_out_cash_usd
        The same three before the rejection penalty.
    """

    changes: tuple[int, ...]
    shared: tuple[str, ...]
    worth_usd: float
    alone_usd: float
    left_out_usd: float
    worth_cash_usd: float
    alone_cash_usd: float
    left_out_cash_usd: float


_Joined = tuple[tuple[int, ...], tuple[str, ...]]


def attribute(
    instance: Instance, old: Network, new: Network, changes: Sequence[Change]
) -> list[Group]:
    """Share out the gain between two networks, each feasible and stated in full."""
    if not changes:
        return []
    known: dict[frozenset[int], Floats] = {}

    def profits_usd(wanted: Iterable[frozenset[int]]) -> dict[frozenset[int], Floats]:
        needed = [made for made in dict.fromkeys(wanted) if made not in known]
        networks = [with_changes(old, new, [changes[at] for at in sorted(made)]) for made in needed]
        found = profits_and_cash_usd(instance, networks)
        known.update(zip(needed, np.array(found), strict=True))
        return known

    ports = [
        {
            port
            for side, at in ((old, change.before), (new, change.after))
            if at is not None
            for port in _stated(instance, side)[at].calls
        }
        for change in changes
    ]
    groups = _valued(independent_groups(instance, old, new, changes), profits_usd)
    while any(map(_pays_only_with_others, groups)):
        groups = _valued(_with_neighbours(groups, ports), profits_usd)
    return groups


def with_changes(old: Network, new: Network, made: Sequence[Change]) -> Network:
    """The old network with some of the changes that lead to the new one. Its order is kept."""
    own = [change for change in made if not change.partner]
    after = {change.before: change.after for change in own}
    opened = [new.services[c.after] for c in own if c.before is None and c.after is not None]
    kept = (
        service if at not in after else None if (now := after[at]) is None else new.services[now]
        for at, service in enumerate(old.services)
    )
    # A partner's service is taken if the old network takes it or a change names it, but not both.
    named = [change.partner for change in made if change.partner]
    partners = Counter((*old.partners, *named))
    taken = tuple(name for name, count in partners.items() if count == 1)
    return Network((*filter(None, kept), *opened), taken)


def _stated(instance: Instance, network: Network) -> list[Service | Partner]:
    """Our own services, and then the partners'."""
    taken = (instance.partners[instance.partner_index[name]] for name in network.partners)
    return [*network.services, *taken]


def _valued(
    joined: Sequence[_Joined],
    profits_usd: Callable[[Iterable[frozenset[int]]], dict[frozenset[int], Floats]],
) -> list[Group]:
    """``profits_usd`` gives the profit, and the same before the penalty, with each set made."""
    nothing, alone = frozenset[int](), [frozenset(own) for own, _ in joined]
    everything = nothing.union(*alone)
    others = [everything - own for own in alone]
    orders = (
        list(permutations(alone))
        if len(alone) <= MOST_IN_EVERY_ORDER
        else [(*alone,), (*alone[::-1],)]
    )
    stages = [list(accumulate(order, or_, initial=nothing)) for order in orders]
    usd = profits_usd(chain(alone, others, *stages))
    worth_usd = {own: np.zeros(2) for own in alone}
    for without, with_it in chain.from_iterable(map(pairwise, stages)):
        worth_usd[with_it - without] += (usd[with_it] - usd[without]) / len(orders)
    figures = (
        np.array([worth_usd[own], usd[own] - usd[nothing], usd[rest] - usd[everything]])
        for own, rest in zip(alone, others, strict=True)
    )
    return [
        Group(*own, *each.T.ravel().tolist()) for own, each in zip(joined, figures, strict=True)
    ]


def _pays_only_with_others(group: Group) -> bool:
    """Whether its share of the gain is a loss, though the new network is poorer without it."""
    return max(group.worth_usd, group.left_out_usd) < -_ROUNDING_USD


def _with_neighbours(groups: Sequence[Group], ports: Sequence[set[str]]) -> list[_Joined]:
    """Join each such group to the one that shares most ports with it, a gainful one if possible."""
    called = {group: set().union(*(ports[at] for at in group.changes)) for group in groups}
    together = {group: {group} for group in groups}
    for group in filter(_pays_only_with_others, groups):
        neighbour = max(
            (other for other in groups if other is not group),
            key=lambda other: (
                other.worth_usd > 0 and bool(called[other] & called[group]),
                len(called[other] & called[group]),
                other.worth_usd,
            ),
        )
        both = together[group] | together[neighbour]
        together |= dict.fromkeys(both, both)
    return sorted(
        {
            (
                tuple(sorted(at for each in own for at in each.changes)),
                tuple(sorted({name for each in own for name in each.shared})),
            )
            for own in together.values()
        }
    )


def independent_groups(
    instance: Instance, old: Network, new: Network, changes: Sequence[Change]
) -> list[_Joined]:
    """Groups that can be made in any combination: the changes of each, and what they share.

    While the groups that take a resource could together take more than is spare, the two groups
    whose joining cuts that excess most are joined. There always are two, since the new network is
    feasible.
    """
    classes = [] if instance.rules is Rules.RELAXED else instance.fleet
    ports = [port for port in instance.ports if port.required_calls]
    # One of our services may have the name of a partner's that replaces it, but not beside it.
    titles = list(dict.fromkeys((*old.partners, *new.partners)))
    names = [vessel.name for vessel in classes] + [port.code for port in ports] + titles
    limits = [vessel.vessels for vessel in classes] + [-port.required_calls for port in ports]
    limits += [1] * len(titles)

    def taken(network: Network, at: int | None) -> np.ndarray:
        """What a service uses: vessels of each class, required calls as negatives, and a name."""
        if at is None:
            return np.zeros(len(names), int)
        if at < len(network.services):
            service = network.services[at]
            vessels = [service.vessels if service.vessel_class == v.name else 0 for v in classes]
            calls = Counter(service.calls)
            used, name = vessels + [-calls[port.code] for port in ports], service.name or ""
        else:
            used, name = (
                [0] * (len(classes) + len(ports)),
                network.partners[at - len(network.services)],
            )
        return np.array(used + [name.casefold() == title.casefold() for title in titles], int)

    count = len(old.services) + len(old.partners)
    spare = np.array(limits, int) - sum(taken(old, at) for at in range(count))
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
