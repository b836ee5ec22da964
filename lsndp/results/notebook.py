"""What results show in Jupyter."""

from collections.abc import Iterable

from lsndp.problem.markup import block, counted, folded, grid, paragraph
from lsndp.results import tables
from lsndp.results.columns import ResultTable
from lsndp.results.lines import whole_statement
from lsndp.results.wording import (
    class_label,
    customer_label,
    in_cash,
    late_warning,
    moment,
    service_label,
    title,
)
from lsndp.solver.evaluation import Evaluation


def evaluation_html(evaluation: Evaluation) -> str:
    """The profit and the cargo, with the account, the services and any timetable below."""
    (account,) = tables.account.rows(evaluation)
    carried_ffe = account["carried_ffe"]
    offered_ffe = carried_ffe + account["rejected_ffe"]
    lines = [(label, f"{usd:z,.0f}") for label, (usd,) in whole_statement(account)]
    services = [
        (
            service_label(row),
            class_label(row),
            "" if row["partner"] else f"{round(row['vessels'], 2):g}",
            f"{row['speed_knots']:.1f}",
            " ".join(row["calls"]),
        )
        for row in tables.services.rows(evaluation)
    ]
    calls = [
        (
            service_label(call),
            call["port"],
            str(call["arrival_day"]),
            moment(call, "arrival"),
            moment(call, "departure"),
        )
        for call in tables.timetable.rows(evaluation)
    ]
    timetable = grid(("Service", "Port", "Day", "Arrives", "Departs"), calls, "<<><<")
    customers = [
        (customer_label(row), f"{row['offered_ffe']:,.0f}", f"{row['carried_ffe']:,.0f}")
        for row in tables.customers.rows(evaluation)
    ]
    warning = late_warning(evaluation, account)
    return block(
        paragraph(
            f"{account['profit_usd']:z,.0f} USD a week"
            f"{in_cash(account['profit_usd'], account['profit_before_penalty_usd'])}.",
            f"{title(evaluation)}. Carries {carried_ffe:,.0f} of {offered_ffe:,.0f} FFE, "
            f"and emits {account['co2_tonnes']:,.0f} tonnes of CO2.",
        ),
        paragraph(*warning) if warning else "",
        grid(("Account", "USD"), lines, "<>"),
        folded(
            counted(len(services), "service"),
            grid(("Service", "Class", "Vessels", "Knots", "Calls"), services, "<<>><"),
            shown=len(services) <= 10,
        ),
        folded(
            "Customers",
            grid(("Customer", "Offered, FFE", "Carried"), customers, "<>>"),
            shown=False,
        )
        if customers
        else "",
        folded("Timetable, UTC", timetable, shown=False) if calls else "",
    )


def columns_html(declared: Iterable[ResultTable[...]]) -> str:
    """Each table's columns, with their units and meanings."""
    return block(
        *(
            folded(
                f"{table.name}: {table.description}",
                grid(
                    ("Column", "Unit", "Meaning"),
                    [(column.name, column.unit, column.description) for column in table.columns],
                    "<<<",
                ),
                shown=False,
            )
            for table in declared
        )
    )
