"""What results show in Jupyter. Every text is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape

from lsndp.results import tables
from lsndp.results.columns import Table
from lsndp.solver.evaluation import Evaluation

_ALIGNMENTS = {"<": "left", ">": "right"}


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
    return f"{instance.name}: {instance.rules} rules, {instance.case} case, {evaluation.flow} flow"


def counted(count: int, noun: str) -> str:
    """Plain text, such as ``1 service`` or ``2 services``."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def block(*parts: str) -> str:
    """Join pieces of HTML. The classes keep MathJax from reading a name with ``$`` as a formula."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def paragraph(lead: str, text: str) -> str:
    """Text that opens in bold."""
    return f"<p><b>{escape(lead)}</b> {escape(text)}</p>"


def folded(heading: str, html: str, *, shown: bool) -> str:
    """A piece of HTML that the reader can open and close."""
    return f"<details{' open' * shown}><summary>{escape(heading)}</summary>{html}</details>"


def grid(header: Sequence[str], rows: Sequence[Sequence[str]], alignments: str) -> str:
    """A table, or nothing if it has no rows. A column is aligned by ``<`` or ``>``."""

    def line(tag: str, cells: Sequence[str]) -> str:
        aligned = (
            f'<{tag} style="text-align: {_ALIGNMENTS[side]}">{escape(cell)}</{tag}>'
            for cell, side in zip(cells, alignments, strict=True)
        )
        return f"<tr>{''.join(aligned)}</tr>"

    head, body = line("th", header), "".join(line("td", cells) for cells in rows)
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>" if rows else ""
