"""The pages of the reference that are written from the code: ``python -m tools.pages``.

Each opens with text that is written by hand, down to a mark. What follows the mark is replaced.
"""

from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
MARK = "<!-- `make reference` writes the rest of this page. -->\n"


def is_current(name: str, generated: str) -> bool:
    """Whether a page of the manual ends in this text."""
    return (DOCS / name).read_text("utf-8") == _updated(name, generated)


def write(name: str, generated: str) -> None:
    """Replace what follows a page's mark."""
    (DOCS / name).write_text(_updated(name, generated), "utf-8")


def _updated(name: str, generated: str) -> str:
    opening, _ = (DOCS / name).read_text("utf-8").split(MARK)
    return f"{opening}{MARK}\n{generated}\n"
