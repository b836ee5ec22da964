"""Our own services and the partners' in one list, as rides and tables number them."""

from typing import NamedTuple

from lsndp.problem import Partner, Service
from lsndp.solver.evaluation import Evaluation, Leg


class Sailing(NamedTuple):
    """A service as it is stated, and its legs as they are sailed."""

    stated: Service | Partner
    legs: tuple[Leg, ...]


def sailings(evaluation: Evaluation) -> list[Sailing]:
    """Our own, and then the partners'. ``Ride.service`` is a position in this list."""
    own = zip(evaluation.network.services, evaluation.services, strict=True)
    return [
        *(Sailing(stated, sailed.legs) for stated, sailed in own),
        *(Sailing(taken.partner, taken.legs) for taken in evaluation.partners),
    ]


def called_ports(evaluation: Evaluation) -> list[str]:
    """The codes of the ports at which any of them calls, in the instance's order."""
    called = {code for stated, _ in sailings(evaluation) for code in stated.calls}
    return [port.code for port in evaluation.instance.ports if port.code in called]
