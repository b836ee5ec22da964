"""What each box pays on its way, and each service's share of what the cargo earns."""

from collections.abc import Sequence

from lsndp.problem import Partner, Port
from lsndp.results.sailings import sailings
from lsndp.solver.evaluation import Evaluation, Ride

RULE = (
    "The revenue and handling of cargo are shared among the services that carry it, in proportion "
    "to the miles that it sails on each."
)


class Tariff:
    """What one FFE pays on a network, in USD."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._instance = evaluation.instance
        self._services = [sailing.stated for sailing in sailings(evaluation)]

    def lifts_usd(self, demand: int) -> float:
        """At the origin and the destination of the demand at this position."""
        ports, demands = self._instance.ports, self._instance.demands
        ends = demands.origin[demand], demands.destination[demand]
        return sum(ports[end].lift_usd_per_ffe for end in ends)

    def transshipments_usd(self, rides: Sequence[Ride]) -> float:
        """Between the rides of a path."""
        return sum(self._port(r, r.board_call).transshipment_usd_per_ffe for r in rides[1:])

    def slot_usd(self, ride: Ride) -> float:
        """For boarding, if the vessel is a partner's."""
        service = self._services[ride.service]
        return service.slot_usd_per_ffe if isinstance(service, Partner) else 0.0

    def empty_lifts_usd(self, ride: Ride) -> float:
        """At both ends of a ride."""
        ends = (self._port(ride, call) for call in (ride.board_call, ride.alight_call))
        return self._instance.parameters.empty_lift_share * sum(p.lift_usd_per_ffe for p in ends)

    def _port(self, ride: Ride, call: int) -> Port:
        code = self._services[ride.service].calls[call]
        return self._instance.ports[self._instance.port_index[code]]


def shares_usd(evaluation: Evaluation) -> list[dict[str, float]]:
    """Each service's revenue and handling, by `RULE`, and the lifts of the empties on it."""
    tariff, rates_usd = Tariff(evaluation), evaluation.instance.demands.revenue_usd_per_ffe
    legs_nm = [[leg.distance_nm for leg in sailing.legs] for sailing in sailings(evaluation)]

    def sailed_nm(ride: Ride) -> float:
        own, board, alight = legs_nm[ride.service], ride.board_call, ride.alight_call
        return sum(own[board:alight] if board < alight else own[board:] + own[:alight])

    shares = [{"revenue_usd": 0.0, "handling_usd": 0.0, "empty_lifts_usd": 0.0} for _ in legs_nm]
    for path in evaluation.paths:
        handling_usd = tariff.lifts_usd(path.demand) + tariff.transshipments_usd(path.rides)
        miles = [sailed_nm(ride) for ride in path.rides]
        weights = miles if any(miles) else [1.0] * len(miles)
        for ride, weight in zip(path.rides, weights, strict=True):
            ffe = path.ffe * weight / sum(weights)
            shares[ride.service]["revenue_usd"] += ffe * rates_usd[path.demand]
            shares[ride.service]["handling_usd"] += ffe * handling_usd
    for each in evaluation.empties:
        shares[each.ride.service]["empty_lifts_usd"] += each.ffe * tariff.empty_lifts_usd(each.ride)
    return shares
