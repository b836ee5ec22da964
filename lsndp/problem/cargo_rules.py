"""Which optional rules on cargo are in use, and whether a partner's service can be sailed."""

import math

from lsndp.problem.demand import BLANKS
from lsndp.problem.errors import InputError
from lsndp.problem.instance import Instance
from lsndp.problem.network import Network
from lsndp.problem.partner import Partner
from lsndp.problem.rules import Rules
from lsndp.problem.week import WEEK_HOURS

_FASTEST_KNOTS = 50
"""Far beyond any container ship, so that only a mistyped leg is refused."""
_COLUMNS: dict[str, dict[str, object]] = {
    "ports": {"moves_per_hour": None, "pilot_hours": 0, "cabotage": ""},
    "fleet": {"reefer_plugs_ffe": None, "light_draft_m": None},
}


def rules_in_use(instance: Instance, *networks: Network) -> list[str]:
    """The names of the columns, parameters and keys that state one. A customer is only a label."""
    demands = instance.demands._columns()
    used = [name for name in demands if name in BLANKS and name != "customer"]
    for table, blanks in _COLUMNS.items():
        rows = getattr(instance, table)
        used += [n for n, blank in blanks.items() if any(getattr(r, n) != blank for r in rows)]
    for name in ("max_transshipments", "imbalance_usd_per_ffe"):
        used += [name] * (getattr(instance.parameters, name) is not None)
    used += ["partners"] * bool(instance.partners)
    used += ["stays"] * any(each.stays for network in networks for each in network.services)
    return list(dict.fromkeys(used))


def refuse_rules(what: str, instance: Instance, *networks: Network) -> None:
    """Refuse any of them, for the relaxed rules and the greedy flow, which are the paper's."""
    if used := rules_in_use(instance, *networks):
        raise InputError(
            f"{what} cannot keep {', '.join(used)}, which {instance.name} uses: "
            "choose the standard, timed or scheduled rules, and the exact or priced flow"
        )


def partner_fault(instance: Instance, partner: Partner) -> str | None:
    """The end of a sentence that says why a partner's service cannot be sailed, if so."""
    if partner.suspended:
        return "cannot keep its timetable with a canal closed"
    index, stays = instance.port_index, instance._stays(partner)
    for origin, destination, hours in partner._legs():
        miles = instance.routes.distance_nm[:, index[origin], index[destination]].min()
        if math.isinf(miles):
            return f"has no route from {origin} to {destination}"
        if miles > _FASTEST_KNOTS * hours:
            return (
                f"has {hours:g} hours for the {miles:g} miles from {origin} to {destination}, "
                "which no ship can sail"
            )
    total = sum(partner.hours) + sum(stays)
    if not (weeks := round(total / WEEK_HOURS)) or abs(total - weeks * WEEK_HOURS) > 1e-6:
        return f"takes {total:g} hours with its stays, which is not a whole number of weeks"
    times = (partner.start_hour, *partner.hours, *stays)
    if instance.rules is Rules.SCHEDULED and any(each % 1 for each in times):
        return "has a timetable that is not in whole hours"
    return None
