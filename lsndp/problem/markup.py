"""The pieces of HTML by which values show themselves in Jupyter. Every text is escaped here."""

from collections.abc import Sequence
from html import escape

_ALIGNMENTS = {"<": "left", ">": "right"}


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
