"""An evaluation as plain text."""

from collections.abc import Sequence

import numpy as np

from lsndp.problem import Via
from lsndp.results.explain import NEGLIGIBLE_FFE, late_share
from lsndp.solver.evaluation import Costs, Evaluation, SailedService

_REJECTIONS_SHOWN = 3
CANALS = {Via.SUEZ: "(Suez)", Via.PANAMA: "(Panama)", Via.BOTH: "(Suez, Panama)"}


def summary(evaluation: Evaluation) -> str:
    """Return the services, the cargo, the fleet and the weekly account, ending on the profit."""
    instance = evaluation.instance
    title = f"{instance.name}: {instance.rules} rules, {instance.case} case, {evaluation.flow} flow"
    return "\n\n".join(
        [title, _services(evaluation), _cargo_and_fleet(evaluation), _account(evaluation)]
    )


def history(source: str, origin: str | None, previous: str, *, searched: bool = True) -> str:
    """Say what made a network. ``previous`` names the network that was there to start from."""
    if source == "loaded":
        return "loaded from a file"
    starts = {"policy": "the policy's proposal", "previous": previous}
    if source in starts:
        return starts[source] + (
            ", on which the search gained too little" if searched else ", unchanged"
        )
    return f"found by the search, starting from {starts.get(origin or '', 'nothing')}"


def _services(evaluation: Evaluation) -> str:
    if not evaluation.services:
        return "No services."
    rows = [("#", "Class", "Vessels", "Knots", "Peak load", "Calls")]
    rows += [
        (
            str(number),
            service.vessel_class,
            _vessels(service.vessels),
            f"{service.speed_knots:.1f}",
            f"{max(leg.load_ffe for leg in service.legs) / service.capacity_ffe:.0%}",
            _calls(service),
        )
        for number, service in enumerate(evaluation.services, 1)
    ]
    return table(rows, "><>>><")


def _calls(service: SailedService) -> str:
    return " ".join(
        f"{leg.origin} {CANALS[leg.via]}" if leg.via in CANALS else leg.origin
        for leg in service.legs
    )


def _cargo_and_fleet(evaluation: Evaluation) -> str:
    ports, demands = evaluation.instance.ports, evaluation.instance.demands
    offered, carried = demands.ffe_per_week.sum(), evaluation.carried_ffe.sum()
    share = f" ({carried / offered:.1%})" if offered else ""
    rows = [("Carried", f"{carried:,.0f} of {offered:,.0f} FFE{share}")]
    if late := late_share(evaluation):
        rows.append(("Late", f"{late:.1%} of that, by the feed's transit times"))

    rejected = evaluation.rejected_ffe
    largest = [d for d in np.argsort(-rejected, kind="stable") if rejected[d] > NEGLIGIBLE_FFE]
    if largest:
        lanes = [
            f"{ports[demands.origin[d]].code}-{ports[demands.destination[d]].code} "
            f"{rejected[d]:,.0f}"
            for d in largest[:_REJECTIONS_SHOWN]
        ]
        if more := len(largest) - len(lanes):
            lanes.append(f"and {more} more")
        rows.append(("Rejected", f"{rejected.sum():,.0f} FFE: {', '.join(lanes)}"))

    fleet = (f"{u.vessel_class} {_vessels(u.used)} of {u.available}" for u in evaluation.fleet)
    rows.append(("Fleet", ", ".join(fleet)))
    return table(rows, "<<")


def account_lines(costs: Costs, *, spare_income: bool) -> list[tuple[str, float]]:
    """The lines of the account by name, with costs negative, ending on the profit."""
    lines = [
        ("Revenue", costs.revenue_usd),
        ("Handling", -costs.handling_usd),
        ("Rejection penalty", -costs.penalty_usd),
        ("Charter", -costs.charter_usd),
        ("Sailing fuel", -costs.sailing_fuel_usd),
        ("Idle fuel", -costs.idle_fuel_usd),
        ("Port calls", -costs.port_calls_usd),
        ("Canal fees", -costs.canal_fees_usd),
    ]
    if spare_income:
        lines.append(("Spare-vessel income", costs.spare_vessel_income_usd))
    return [*lines, ("Profit, USD per week", costs.profit_usd)]


def _account(evaluation: Evaluation) -> str:
    costs = evaluation.costs
    lines = account_lines(costs, spare_income=bool(costs.spare_vessel_income_usd))
    return table([(name, f"{usd:z,.0f}") for name, usd in lines], "<>")


def _vessels(count: float) -> str:
    return f"{count:.2f}".removesuffix(".00")


def table(rows: Sequence[Sequence[str]], alignments: str) -> str:
    """Align columns, each to the left by ``<`` or to the right by ``>``."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            f"{cell:{align}{width}}"
            for cell, align, width in zip(row, alignments, widths, strict=True)
        ).rstrip()
        for row in rows
    )
