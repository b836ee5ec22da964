"""Phrases that the summary, the report and the notebook share."""

from collections.abc import Iterable

from lsndp.problem.parameters import assignments_text
from lsndp.results.columns import Row, grouped
from lsndp.solver.evaluation import Evaluation

PARTNER = "Partner"
_MUCH_LATE_SHARE = 0.05


def title(evaluation: Evaluation) -> str:
    """On what, and how, a network was scored."""
    instance = evaluation.instance
    terms = f"{instance.rules} rules, {instance.case} case, {evaluation.flow} flow"
    changed = assignments_text(instance.parameters._changed())
    return f"{instance.name}: {terms}" + (f", {changed}" if changed else "")


def late_warning(evaluation: Evaluation, account: Row) -> tuple[str, ...]:
    """Two sentences if much of the cargo is late, and otherwise none."""
    if account["late_share"] < _MUCH_LATE_SHARE:
        return ()
    return (
        f"{account['late_share']:.0%} of the carried cargo arrives late, and the "
        f"{evaluation.instance.rules} rules count its revenue in full.",
        "Use --rules timed to carry only cargo that arrives on time.",
    )


def floor_warning(evaluation: Evaluation) -> tuple[str, ...]:
    """A sentence if fewer arrivals are on time than ``min_on_time`` asks, and otherwise none."""
    if not evaluation._below_floor:
        return ()
    share, floor = evaluation.arrivals_on_time, evaluation.instance.parameters.min_on_time
    return (f"{share:.2%} of arrivals are on time, which is below the floor of {floor:.2%}.",)


def in_cash(usd: float, cash_usd: float | None) -> str:
    """To follow an amount: how much of it is cash, or nothing if all is."""
    if cash_usd is None or abs(usd - cash_usd) < 0.5:
        return ""
    return f" ({cash_usd:z,.0f} in cash, before the rejection penalty)"


def service_label(service: Row) -> str:
    """A service's number, with its name if it has one."""
    if service["service"] is None:
        return "No service"
    return f"{service['service']} {service['service_name'] or ''}".rstrip()


def class_label(service: Row) -> str:
    """A service's class of vessel, which a partner's lacks."""
    return service["vessel_class"] or PARTNER


def peak_load(legs: Iterable[Row]) -> float:
    """The greatest share of a leg's own capacity that is used."""
    return max(leg["load_ffe"] / leg["capacity_ffe"] for leg in legs)


def port_labels(ports: Iterable[Row]) -> dict[str, str]:
    """Each port's name by its code. Ports of the same name are told apart by their codes."""
    return {
        port["port"]: f"{name} ({port['port']})" if len(own) > 1 else name
        for name, own in grouped(ports, "name").items()
        for port in own
    }


def customer_label(row: Row) -> str:
    """What to call a row of the table of customers."""
    return row["customer"] or "No customer"


def lane_label(demand: Row) -> str:
    """Such as ``DEBRV-DKAAR``, or with a customer and plugs ``DEBRV-DKAAR (Acme, reefer)``."""
    marks = ", ".join(filter(None, (demand["customer"], "reefer" * demand["reefer"])))
    return f"{demand['origin']}-{demand['destination']}" + (f" ({marks})" if marks else "")


def moment(call: Row, event: str) -> str:
    """The ``arrival`` or ``departure`` in a row of the timetable, such as ``Tue 06:00``."""
    return f"{call[f'{event}_weekday']} {call[f'{event}_time']}"


def days_apart(best_days: float, limit_days: float) -> tuple[str, str]:
    """A transit time and its limit, with the fewest decimals that tell them apart."""
    places = next((n for n in range(1, 8) if round(best_days, n) != round(limit_days, n)), 1)
    return f"{best_days:.{places}f}", f"{limit_days:.{places}f}"
