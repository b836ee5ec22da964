"""A network on the ports of ``tests/builders.py`` that meets every optional rule on cargo.

A Small vessel with 10 plugs sails A-B, and stays 8 hours at A, whose cranes then make 80 moves. A
partner sails B-C for 5,000 USD and 20 an FFE. The cranes at C make 36 moves at each call. A Large
vessel sails C-D, which are in one cabotage zone, and enters D with a quarter of its load. A box
that is left over costs 1,500, and an empty pays 100 in lifts for each ride.

| Demand           | Offered | Rate  | Penalty | Carried | Held back by            |
| A-B, reefer      | 40      | 2,000 | 5,000   | 10      | plugs                   |
| A-C              | 20      | 3,000 | 1,000   | 20      |                         |
| A-C, direct only | 5       | 3,000 | 1,000   | 0       | too many transshipments |
| A-B              | 100     | 500   | 1,000   | 12      | the cranes at A         |
| C-D              | 7       | 3,000 | 1,000   | 0       | cabotage                |

The cranes at C have time to send back 16 of the 20 boxes, so 4 pile up. The cheap cargo from A to
B fills what is left of the 80 moves: 42 laden out and 38 empties in. An FFE of it earns
500 - 200 + 1,000, less 100 to bring its box back, by two moves. So a move at A is worth 600, of
which 100 is cash. A box is worth 0 at A, -100 - 600 at B, and -1,500 at C.
"""

from dataclasses import replace

import numpy as np

from lsndp import Network
from lsndp.problem import Partner
from tests.builders import LARGE, SMALL, service, tiny_instance, with_parameters, with_ports

SCRIPT = "</script><script>document.title='run'</script>"
FORMULA = "=1+1"
PARTNER = "=<script>P"


def _instance():
    offers = [
        ("AB", 40, 2000),
        ("AC", 20, 3000),
        ("AC", 5, 3000),
        ("AB", 100, 500),
        ("CD", 7, 3000),
    ]
    fleet = replace(SMALL, reefer_plugs_ffe=10), replace(LARGE, light_draft_m=8)
    instance = tiny_instance([(*lane, ffe, usd) for lane, ffe, usd in offers], fleet=fleet)
    demands = replace(
        instance.demands,
        customer=np.array([SCRIPT, FORMULA, FORMULA, "", ""], object),
        reefer=np.array([True, False, False, False, False]),
        rejection_usd_per_ffe=np.array([5000, np.nan, np.nan, np.nan, np.nan]),
        max_transshipments=np.array([np.nan, np.nan, 0, np.nan, np.nan]),
    )
    partner = Partner(PARTNER, ("B", "C"), (60, 60), 0, 50, 5000, 20)
    instance = replace(instance, demands=demands, partners=(partner,))
    instance = with_ports(instance, "A", moves_per_hour=10)
    instance = with_ports(instance, "C", moves_per_hour=1.5, cabotage="X")
    instance = with_ports(instance, "D", pilot_hours=2, cabotage="X")
    return with_parameters(instance, imbalance_usd_per_ffe=1500)


INSTANCE = _instance()
NETWORK = Network((replace(service("AB", 1), stays=(8, 40)), service("CD", 1, "Large")), (PARTNER,))
EARLIER = Network((replace(service("AB", 1), stays=(4, 44)), NETWORK.services[1]))
"""With no partner and 40 moves at A, it carries 10 reefers and 10 other FFE, and their boxes."""
