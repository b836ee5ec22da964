"""A network under the scheduled rules whose times can be worked out on paper."""

from dataclasses import replace

import numpy as np

from lsndp import evaluate
from tests.builders import LARGE, SMALL, network, service, tiny_instance


def timetabled_relay(name="West"):
    """Score two shuttles that meet at B, with carbon at 10 USD and one owned vessel laid up.

    The first is at A from hour 30 to 54 and at B from 102 to 126. The second is at B from 150 to
    174 and at C from 234 to 258. So A to C takes 48 + 72 + 60 hours, or 7.5 days, and one of its
    two demands allows only 7. The legs of the first burn 2 x 24 x (15 / 12)^3 and
    3 x 24 x (10 / 12)^3 tonnes, those of the second 120 in all, and the four stays 8.
    """
    demands = [("A", "C", 60, 3000), ("A", "C", 20, 3000)]
    fleet = replace(SMALL, owned_vessels=3), LARGE
    instance = tiny_instance(demands, rules="scheduled", fleet=fleet)
    instance = replace(
        instance,
        ports=tuple(replace(port, carbon_usd_per_tonne=10) for port in instance.ports),
        demands=replace(instance.demands, transit_days=np.array([7.5, 7])),
    )
    west = replace(service("AB", 1), hours=(48, 72), start_hour=30, name=name)
    east = replace(service("BC", 1), hours=(60, 60), start_hour=150)
    return evaluate(instance, network(west, east))
