"""What results show in Jupyter."""

from collections.abc import Iterable

from lsndp.problem.markup import block, counted, folded, grid, paragraph
from lsndp.problem.parameters import assignments_text
from lsndp.results import tables
from lsndp.results.columns import Table
from lsndp.solver.evaluation import Evaluation


def evaluation_html(evaluation: Evaluation) -> str:
    """The profit and the cargo, with the account and the services below."""
    (account,) = tables.account.rows(evaluation)
    carried_ffe = account["carried_ffe"]
    offered_ffe = carried_ffe + account["rejected_ffe"]
    lines = [(label, f"{usd:z,.0f}") for label, (usd,) in tables.statement(account)]
    services = [
        (
            str(row["service"]),
            row["vessel_class"],
            f"{round(row['vessels'], 2):g}",
            f"{row['speed_knots']:.1f}",
            " ".join(row["calls"]),
        )
        for row in tables.services.rows(evaluation)
    ]
    return block(
        paragraph(
            f"{account['profit_usd']:z,.0f} USD a week.",
            f"{title(evaluation)}. Carries {carried_ffe:,.0f} of {offered_ffe:,.0f} FFE.",
        ),
        grid(("Account", "USD"), lines, "<>"),
        folded(
            counted(len(services), "service"),
            grid(("Service", "Class", "Vessels", "Knots", "Calls"), services, "><>><"),
            shown=len(services) <= 10,
        ),
    )


def columns_html(declared: Iterable[Table[...]]) -> str:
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


def title(evaluation: Evaluation) -> str:
    """Plain text that says on what, and how, a network was scored."""
    instance = evaluation.instance
    terms = f"{instance.rules} rules, {instance.case} case, {evaluation.flow} flow"
    changed = assignments_text(instance.parameters.changed())
    return f"{instance.name}: {terms}" + (f", {changed}" if changed else "")
