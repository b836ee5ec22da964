"""Sharing what the cargo earns among the services that carry it."""

from lsndp.solver.evaluation import Evaluation, Ride

RULE = (
    "The revenue and handling of cargo are shared among the services that carry it, in proportion "
    "to the miles that it sails on each."
)


def cargo_shares_usd(evaluation: Evaluation) -> list[tuple[float, float]]:
    """Each service's revenue and handling, by `RULE`."""
    instance, services = evaluation.instance, evaluation.network.services
    ports, demands = instance.ports, instance.demands
    legs_nm = [[leg.distance_nm for leg in service.legs] for service in evaluation.services]

    def sailed_nm(ride: Ride) -> float:
        own, board, alight = legs_nm[ride.service], ride.board_call, ride.alight_call
        return sum(own[board:alight] if board < alight else own[board:] + own[:alight])

    revenue_usd, handling_usd = [0.0] * len(services), [0.0] * len(services)
    for path in evaluation.paths:
        ends = demands.origin[path.demand], demands.destination[path.demand]
        hubs = (services[ride.service].calls[ride.board_call] for ride in path.rides[1:])
        handling_usd_per_ffe = sum(ports[end].lift_usd_per_ffe for end in ends) + sum(
            ports[instance.port_index[hub]].transshipment_usd_per_ffe for hub in hubs
        )
        miles = [sailed_nm(ride) for ride in path.rides]
        weights = miles if any(miles) else [1.0] * len(miles)
        for ride, weight in zip(path.rides, weights, strict=True):
            ffe = path.ffe * weight / sum(weights)
            revenue_usd[ride.service] += ffe * demands.revenue_usd_per_ffe[path.demand]
            handling_usd[ride.service] += ffe * handling_usd_per_ffe
    return list(zip(revenue_usd, handling_usd, strict=True))
