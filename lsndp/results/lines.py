"""The lines of the weekly account, with their labels and signs."""

from dataclasses import dataclass

from lsndp.results.columns import Column, Kind, Row

USD = "USD per week"


@dataclass(frozen=True)
class Line(Column):
    """A line of the account. ``sign`` is 1 for income and -1 for a cost."""

    label: str
    sign: int


def _line(name: str, label: str, sign: int, description: str, rule: str | None = None) -> Line:
    return Line(name, Kind.NUMBER, USD, description, label, sign, rule=rule)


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
REVENUE = _line("revenue_usd", "Revenue", 1, "What the carried cargo pays.")
CARGO_LINES = (
    REVENUE,
    _line("handling_usd", "Handling", -1, "Loading, unloading and transshipment."),
    PENALTY,
)
CARBON = _line("carbon_usd", "Carbon", -1, "The price of the CO2 emitted.")
LAY_UP = _line("lay_up_usd", "Lay-up", -1, "The daily cost of owned vessels that do not sail.")
EMPTY_LIFTS = _line(
    "empty_lifts_usd",
    "Empty lifts",
    -1,
    "Loading and discharging empties.",
    "imbalance_usd_per_ffe",
)
IMBALANCE = _line(
    "imbalance_usd",
    "Surplus boxes",
    -1,
    "For the boxes that pile up in ports.",
    "imbalance_usd_per_ffe",
)
PARTNERS = _line(
    "partners_usd",
    "Partners' slots",
    -1,
    "Their weekly charges and their fees per FFE.",
    "partners",
)
RECOVERY_FUEL = _line(
    "recovery_fuel_usd",
    "Recovery fuel",
    -1,
    "The fuel and carbon that late vessels burn to catch up.",
    "delay_chance",
)
LATENESS = _line(
    "lateness_usd", "Lateness", -1, "For cargo that delays take past its limit.", "delay_chance"
)
EXPECTED_PROFIT = _line(
    "expected_profit_usd",
    "Expected profit, USD per week",
    1,
    "The profit less recovery fuel and lateness, if delays are on.",
    "delay_chance",
)
ARRIVALS_ON_TIME, CARGO_ON_TIME = (
    Column(name, Kind.NUMBER, "0 to 1", f"The share of {text}.", rule="delay_chance")
    for name, text in (
        ("arrivals_on_time", "our arrivals that are at most 24 hours late"),
        ("cargo_on_time", "the FFE carried that pass their limit by at most 24 hours"),
    )
)
OF_DELAYS = (EXPECTED_PROFIT, RECOVERY_FUEL, LATENESS, ARRIVALS_ON_TIME, CARGO_ON_TIME)
"""The account's columns that are missing unless delays are on."""
TOTALS = (PROFIT_BEFORE_PENALTY.label, PROFIT.label, EXPECTED_PROFIT.label)
_OPTIONAL = (CARBON, LAY_UP, SPARE_INCOME, PARTNERS, EMPTY_LIFTS, IMBALANCE)
LINES = (*CARGO_LINES, *SERVICE_COSTS, *_OPTIONAL)
"""The lines that add up to the profit."""
STATEMENT = (
    *(line for line in LINES if line != PENALTY),
    PROFIT_BEFORE_PENALTY,
    PENALTY,
    PROFIT,
)
"""The lines and both profits, in the order in which they are shown."""


def statement(*accounts: Row) -> list[tuple[str, list[float]]]:
    """Accounts as they are shown: each line's label and amounts, with costs negative.

    The last three are the profit before the penalty, the penalty and the profit. A line that most
    networks lack, such as carbon, is left out where there is none.
    """
    return [
        (line.label, [line.sign * row[line.name] for row in accounts])
        for line in STATEMENT
        if line not in _OPTIONAL or any(row[line.name] for row in accounts)
    ]


def whole_statement(*accounts: Row) -> list[tuple[str, list[float]]]:
    """The same for networks, followed by what delays cost if any has them on."""
    return statement(*accounts) + [
        (line.label, [line.sign * usd for usd in amounts])
        for line, amounts in delay_lines(*accounts)
    ]


def delay_lines(*accounts: Row) -> list[tuple[Line, list[float]]]:
    """Both costs and the expected profit, if delays are on in any. Where off, they cost nothing."""
    if all(row[EXPECTED_PROFIT.name] is None for row in accounts):
        return []
    fuel, late = ([row[line.name] or 0.0 for row in accounts] for line in (RECOVERY_FUEL, LATENESS))
    expected = [row[PROFIT.name] - a - b for row, a, b in zip(accounts, fuel, late, strict=True)]
    return [(RECOVERY_FUEL, fuel), (LATENESS, late), (EXPECTED_PROFIT, expected)]


def measures(*accounts: Row) -> list[tuple[str, list[float]]]:
    """What is not money in the accounts, as it is shown. A row of zeros is left out."""
    found = {
        "Carried, FFE": [row["carried_ffe"] for row in accounts],
        "Late, FFE": [row["carried_ffe"] * row["late_share"] for row in accounts],
        "CO2, tonnes": [row["co2_tonnes"] for row in accounts],
    }
    for label, column in (("Arrivals", ARRIVALS_ON_TIME), ("Cargo", CARGO_ON_TIME)):
        if all(row[column.name] is not None for row in accounts):
            found[f"{label} on time, %"] = [100 * row[column.name] for row in accounts]
    return [(label, values) for label, values in found.items() if any(values)]


def figure_form(label: str) -> str:
    """The format of a line's or a measure's figures. Only a percentage has a decimal."""
    return "z,.1f" if label.endswith("%") else "z,.0f"
