"""The account of the network, and of each service."""

from collections.abc import Iterator, Sequence

from lsndp.results import explain, sharing
from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.lines import (
    CARBON,
    CARGO_LINES,
    EMPTY_LIFTS,
    IMBALANCE,
    LAY_UP,
    LINES,
    OF_DELAYS,
    PARTNERS,
    PENALTY,
    PROFIT,
    PROFIT_BEFORE_PENALTY,
    SERVICE_COSTS,
    SPARE_INCOME,
    STATEMENT,
)
from lsndp.results.tables.common import (
    CARRIED,
    CO2,
    REJECTED,
    SERVICE_NAME,
    WORTH,
    WORTH_CASH,
    WORTH_COLUMNS,
)
from lsndp.results.tables.of_cargo import paths
from lsndp.results.tables.of_network import services
from lsndp.solver.evaluation import Costs, Evaluation

_LAST_LINES = (EMPTY_LIFTS, IMBALANCE, PARTNERS)
_OF_NO_SERVICE = (PENALTY, LAY_UP, SPARE_INCOME, IMBALANCE)


@table(
    "The weekly account, in one row. Each cost is positive.",
    PROFIT,
    CARRIED,
    REJECTED,
    *CARGO_LINES,
    *SERVICE_COSTS,
    SPARE_INCOME,
    Column("late_share", Kind.NUMBER, "0 to 1", "The share of the carried FFE that is late."),
    CARBON,
    LAY_UP,
    CO2,
    PROFIT_BEFORE_PENALTY,
    *_LAST_LINES,
    *OF_DELAYS,
    key=(),
)
def account(evaluation: Evaluation) -> Iterator[Row]:
    carried_ffe = evaluation.carried_ffe.sum()
    late_ffe = sum(path["ffe"] for path in paths.records(evaluation) if path["late"])
    yield {
        **vars(evaluation.costs),
        "profit_usd": evaluation.profit_usd,
        "profit_before_penalty_usd": evaluation.profit_before_penalty_usd,
        **{each.name: evaluation.delays and getattr(evaluation, each.name) for each in OF_DELAYS},
        "carried_ffe": carried_ffe,
        "rejected_ffe": evaluation.rejected_ffe.sum(),
        "late_share": min(late_ffe / carried_ffe, 1) if late_ffe else 0,
        "co2_tonnes": sum(service.co2_tonnes for service in evaluation.services),
    }


@table(
    "Each service's profit and loss, and last what belongs to no service. Each line adds up to "
    f"the network's. {sharing.RULE}",
    Column("service", Kind.OPTIONAL_INTEGER, "", "Numbered from 1, and missing in the last row."),
    SERVICE_NAME,
    *(line for line in STATEMENT if line not in _LAST_LINES),
    WORTH,
    WORTH_CASH,
    *_LAST_LINES,
    key=("service",),
)
def service_accounts(
    evaluation: Evaluation, worth_usd: Sequence[explain.Worth] = ()
) -> Iterator[Row]:
    shares = sharing.shares_usd(evaluation)
    both = zip(services.records(evaluation, worth_usd), shares, strict=True)
    rows = [{**service, **share} for service, share in both]
    rest = {line.name: vars(evaluation.costs)[line.name] for line in _OF_NO_SERVICE}
    for row in (*rows, dict.fromkeys(("service", "service_name", *WORTH_COLUMNS)) | rest):
        lines = {line.name: row.get(line.name, 0.0) for line in LINES}
        profit_usd = Costs(**lines).profit_usd
        yield {
            **row,
            **lines,
            "profit_usd": profit_usd,
            "profit_before_penalty_usd": profit_usd + lines["penalty_usd"],
        }
