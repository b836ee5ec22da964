"""Names for the services that a redesign or a repair opens."""

import math
from collections.abc import Collection
from itertools import chain, combinations, count

from lsndp.problem.instance import Instance
from lsndp.problem.network import Network, Service, named

_LONGEST_PORT_NAME = 40


def with_new_names(
    instance: Instance, old: Network, new: Network, opened: Collection[int]
) -> Network:
    """Name the ``opened`` services, which are numbered from 1, unless no old service has a name.

    Each is called after its two ports that lie farthest apart, such as ``Busan-Jakarta``. A number
    follows if a service of either network, or a partner's, has that name.
    """
    if not any(service.name for service in old.services):
        return new
    taken = {each.name.casefold() for each in (*old.services, *new.services) if each.name}
    taken |= {each.name.casefold() for each in instance.partners}
    names = [service.name for service in new.services]
    for number in opened:
        stem = _ends(instance, new.services[number - 1])
        choices = chain([stem], (f"{stem} {n}" for n in count(2)))
        names[number - 1] = name = next(each for each in choices if each.casefold() not in taken)
        taken.add(name.casefold())
    return named(new, names)


def _ends(instance: Instance, service: Service) -> str:
    def miles(pair: tuple[int, int]) -> float:
        shortest = instance.routes.distance_nm[:, *pair].min()
        return shortest if math.isfinite(shortest) else 0

    ports = sorted({instance.port_index[code] for code in service.calls})
    names = (instance.ports[port].name for port in max(combinations(ports, 2), key=miles))
    printable = ("".join(c if c.isprintable() else " " for c in name) for name in names)
    return "-".join(" ".join(name[:_LONGEST_PORT_NAME].split()) for name in printable)
