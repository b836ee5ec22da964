"""The HTML by which a value shows itself in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape

_MOST_ROWS = 60


def html_table(caption: str, header: Sequence[str], rows: Sequence[Iterable[object]]) -> str:
    """A captioned table in which every cell is text. A long one is cut short, and says so."""
    body = [_row("td", row) for row in rows[:_MOST_ROWS]]
    if (more := len(rows) - _MOST_ROWS) > 0:
        body.append(f'<tr><td colspan="{len(header)}">and {more:,} more</td></tr>')
    return (
        f'<table><caption style="text-align: left">{escape(caption)}</caption>'
        f"<thead>{_row('th', header)}</thead><tbody>{''.join(body)}</tbody></table>"
    )


def counted(count: int, thing: str) -> str:
    """Such as ``1 port`` or ``1,200 demands``."""
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def _row(tag: str, cells: Iterable[object]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"
