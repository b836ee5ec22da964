"""Checking the lanes that are to stay direct against an instance and the network in service."""

import logging
from collections.abc import Collection, Sequence

from lsndp.problem import InputError, Instance, Network
from lsndp.problem.areas import refuse_port_name
from lsndp.problem.direct import Lane, direct_in
from lsndp.problem.names import known_name, port_code

_log = logging.getLogger(__name__)


def require_direct(
    instance: Instance, network: Network, lanes: Sequence[Lane], excused: Collection[Lane] = ()
) -> None:
    """Refuse an unknown port, and a lane with no direct service unless a port of it is closed."""
    for lane in lanes:
        try:
            for code in lane:
                refuse_port_name(code, instance.ports)
                known_name("port", code, instance.port_index)
        except InputError as error:
            raise InputError(f"{_listed([lane])} cannot be kept direct: {error}") from None
    served = {*direct_in(network, lanes), *excused}
    if lacking := [lane for lane in lanes if lane not in served]:
        closed = {port_code(instance.ports[at].code) for at in instance.routes.closed_ports()}
        if lacking := [lane for lane in lacking if closed.isdisjoint(lane)]:
            raise InputError(
                f"there is no direct service to keep for {_listed(lacking)}: no service of the "
                "network calls at both ports. Correct or remove it, in --keep-direct or keep_direct"
            )


def still_direct(network: Network, lanes: Sequence[Lane]) -> tuple[Lane, ...]:
    """The lanes that a repaired network serves directly, with a warning for the others."""
    served = direct_in(network, lanes)
    if lost := [lane for lane in lanes if lane not in served]:
        _log.warning(
            "no direct service is left to keep for %s, and a redesign need not restore one",
            _listed(lost),
        )
    return served


def _listed(lanes: Sequence[Lane]) -> str:
    return ", ".join("-".join(lane) for lane in lanes)
