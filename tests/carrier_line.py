"""The instance of ``tests/builders.py`` with every optional rule on cargo, and one vessel.

Our shuttle between A and B meets a partner's between B and C. Each week they carry:

| Cargo                              | FFE      | Rate  | Handling | Why not more            |
| Acme's reefers, A to B             | 20 of 30 | 3,000 | 200      | The vessel has 20 plugs |
| `CUSTOMER`'s contract, A to C      | 40 of 40 | 2,500 | 250      |                         |
| Acme's, A to C, which goes direct  | 0 of 10  | 2,500 |          | It would change at B    |
| B to A                             | 10 of 10 | 1,500 | 200      |                         |

That is 175,000 in revenue, 16,000 in handling and 20,000 in penalties. A box left over costs 500,
so 40 empties ride from C to B and 50 from B to A, for 100 each: 9,000. The partner takes 5,000, and
20 for each of the 80 boxes that board: 6,600. With `SHUTTLE_USD`, the profit is `PROFIT_USD`.
"""

from dataclasses import replace

import numpy as np

from lsndp.problem import Network, Partner
from tests.builders import SMALL, service, tiny_instance, with_ports

PROFIT_USD = 39_600
CUSTOMER = "=O'Brien; -- 100% Å"
LINK = Partner("O'Brien Link", ("B", "C"), (60, 60), 120, 50, 5000, 20, stays=(20, 28))
SHUTTLE = replace(service("AB", 1, hours=(60, 60), start_hour=0), name="Shuttle", stays=(30, 18))
ALONE, WITH_LINK = Network((SHUTTLE,)), Network((SHUTTLE,), (LINK.name,))


def carrier_line(rules="scheduled"):
    rows = [("A", "B", 30, 3000), ("A", "C", 40, 2500), ("A", "C", 10, 2500), ("B", "A", 10, 1500)]
    vessel = replace(SMALL, vessels=1, reefer_plugs_ffe=20, light_draft_m=5, cabotage=("EU",))
    tiny = with_ports(tiny_instance(rows, rules=rules, fleet=[vessel]), "A", moves_per_hour=5)
    tiny = with_ports(with_ports(tiny, "CD", cabotage="CN", pilot_hours=2), "B", cabotage="EU")
    demands = replace(
        tiny.demands,
        customer=["Acme", CUSTOMER, "Acme", ""],
        rejection_usd_per_ffe=[np.nan, 2000, np.nan, np.nan],
        max_transshipments=[np.nan, np.nan, 0, np.nan],
        reefer=[True, False, False, False],
    )
    tiny = replace(tiny, demands=demands, partners=(LINK,))
    return tiny.with_parameters(imbalance_usd_per_ffe=500)
