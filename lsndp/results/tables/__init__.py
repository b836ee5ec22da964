"""The result tables, from which DataFrames, SQL, exports, JSON, text and the report are drawn.

Each table has the columns of the SQL view ``design_NAME``, less ``instance`` and ``design_id``. The
account's are in ``design_history``. To add a column, declare it in this package, see that the
table's records hold it, and add it to the database in a migration. It goes last, and takes no name
that a released view has, since that would make a user's join ambiguous.
"""

from lsndp.results.columns import ResultTable
from lsndp.results.tables.of_boxes import boxes, empties, margins
from lsndp.results.tables.of_cargo import cargo, customers, paths, rejected
from lsndp.results.tables.of_delays import call_delays, connections, lane_delays, service_delays
from lsndp.results.tables.of_money import account, service_accounts
from lsndp.results.tables.of_network import changes, fleet, legs, ports, services, timetable

__all__ = [
    "OF_AN_EVALUATION",
    "account",
    "boxes",
    "call_delays",
    "cargo",
    "changes",
    "connections",
    "customers",
    "empties",
    "fleet",
    "lane_delays",
    "legs",
    "margins",
    "paths",
    "ports",
    "rejected",
    "service_accounts",
    "service_delays",
    "services",
    "timetable",
]

OF_AN_EVALUATION: tuple[ResultTable[...], ...] = (
    account,
    services,
    legs,
    cargo,
    paths,
    rejected,
    fleet,
    ports,
    timetable,
    service_accounts,
    customers,
    empties,
    boxes,
    margins,
    service_delays,
    call_delays,
    lane_delays,
    connections,
)
"""Every table but `changes`, which takes two networks."""
