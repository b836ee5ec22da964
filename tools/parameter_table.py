"""Rewrite the manual's table of parameters: ``python -m tools.parameter_table``."""

from pathlib import Path

from lsndp.problem.parameters import Parameters, value_text

PAGE = Path(__file__).parents[1] / "docs" / "parameters.md"
_HEADER = "| Parameter | Meaning | Unit | Range | Default |\n|---|---|---|---|--:|\n"


def updated(page: str) -> str:
    """Return the page with the rows of its table made anew."""
    before, table = page.split(_HEADER)
    rows = "".join(
        f"| `{each.name}` | {each.description} | {each.unit} | {each.range} "
        f"| {value_text(each.default)} |\n"
        for each in Parameters._declarations().values()
    )
    return before + _HEADER + rows + "\n" + table.partition("\n\n")[2]


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text("utf-8")), "utf-8")
