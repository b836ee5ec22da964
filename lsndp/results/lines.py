"""The lines of the weekly account, with their labels and signs."""

from dataclasses import dataclass

from lsndp.results.columns import Column, Kind

USD = "USD per week"


@dataclass(frozen=True)
class Line(Column):
    """A line of the account. ``sign`` is 1 for income and -1 for a cost."""

    label: str
    sign: int


def _line(name: str, label: str, sign: int, description: str) -> Line:
    return Line(name, Kind.NUMBER, USD, description, label, sign)


PROFIT = _line("profit_usd", "Profit, USD per week", 1, "Income less every cost and the penalty.")
PROFIT_BEFORE_PENALTY = _line(
    "profit_before_penalty_usd",
    "Profit before the penalty",
    1,
    "The profit without the rejection penalty, which is not cash.",
)
PENALTY = _line("penalty_usd", "Rejection penalty", -1, "The penalty for rejected cargo.")
SPARE_INCOME = _line(
    "spare_vessel_income_usd",
    "Spare-vessel income",
    1,
    "From chartering out unused vessels. Only the relaxed rules have it.",
)
SERVICE_COSTS = (
    _line("charter_usd", "Charter", -1, "The hire of the vessels."),
    _line("sailing_fuel_usd", "Sailing fuel", -1, "Fuel burnt at sea."),
    _line("idle_fuel_usd", "Idle fuel", -1, "Fuel burnt in port and while waiting."),
    _line("port_calls_usd", "Port calls", -1, "The ports' charges for the calls."),
    _line("canal_fees_usd", "Canal fees", -1, "The fees for passing Suez and Panama."),
)
CARGO_LINES = (
    _line("revenue_usd", "Revenue", 1, "What the carried cargo pays."),
    _line("handling_usd", "Handling", -1, "Loading, unloading and transshipment."),
    PENALTY,
)
CARBON = _line("carbon_usd", "Carbon", -1, "The price of the CO2 emitted.")
LAY_UP = _line("lay_up_usd", "Lay-up", -1, "The daily cost of owned vessels that do not sail.")
LINES = (*CARGO_LINES, *SERVICE_COSTS, CARBON, LAY_UP, SPARE_INCOME)
"""The lines that add up to the profit."""
STATEMENT = (
    *(line for line in LINES if line != PENALTY),
    PROFIT_BEFORE_PENALTY,
    PENALTY,
    PROFIT,
)
"""The lines and both profits, in the order in which they are shown."""
