"""Commas inside numbers, which move the rest of a row of CSV into the next columns.

Such a row is usually too long. It is not if the header ends in a column that the row leaves out:
``780,2,350`` then reads as a rate of 2 and 350 days. So a row that is longer than most, or that
ends in an unlikely number, is read both ways and compared with the other rows.
"""

import logging
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

from lsndp.formats.diagnostics import Source, located
from lsndp.formats.tables.columns import Column, Kind
from lsndp.formats.tables.numbers import rough_value
from lsndp.formats.tables.rows import Row, cell_at

_THOUSANDS = re.compile(r"[^\d,.]{0,4}[1-9]\d{0,2},\d{3}(\.\d+)?[^\d,.]{0,4}")
_DECIMALS = re.compile(r"[^\d,.]{0,4}\d+,\d\d?[^\d,.]{0,4}")
_FEW_THOUSAND = re.compile(r"[^\d,.]{0,4}[1-9],\d{3}(\.\d+)?[^\d,.]{0,4}")
_LARGE = re.compile(r"\s*\d{3,}(\.\d+)?\s*")

logger = logging.getLogger(__name__)


def ends_oddly(row: list[str], small: Sequence[int]) -> bool:
    """Whether a row's last cell has three digits or more, in one of the ``small`` columns."""
    return len(row) - 1 in small and _LARGE.fullmatch(row[-1]) is not None


def stray_commas(
    source: Source,
    suspects: Sequence[Row],
    sound: Sequence[list[str]],
    usual: int,
    columns: Mapping[int, Column],
) -> Iterator[tuple[int, str]]:
    """The line and cause of each suspect that fits the ``sound`` rows far better without a comma.

    ``usual`` is how many cells most rows have. The first that is only doubtful gets a warning.
    """
    numbers = [at for at, column in columns.items() if column.kind is not Kind.TEXT]
    typical = {}
    for at in numbers:
        if values := [abs(value) for row in sound if (value := rough_value(cell_at(row, at)))]:
            typical[at] = median(values)

    def misfit(row: list[str]) -> float:
        """How many powers of ten the row's numbers lie from the typical ones, in all."""
        total = 0.0
        for at in numbers:
            value = rough_value(cell_at(row, at))
            if value is None:
                total += math.inf if cell_at(row, at).strip() else 0
            elif value and at in typical:
                total += abs(math.log10(abs(value)) - math.log10(typical[at]))
            elif at not in typical and not columns[at].required:
                total += abs(value) >= 100
        return total

    has_warned = False
    for line, row in suspects:
        is_long = len(row) > usual
        readings = [
            (misfit([*row[:at], number, *row[at + 2 :]]), at, text)
            for at in numbers
            for text, number in _joined(row, at, is_long)
        ]
        if not readings:
            continue
        fit, at, text = min(readings)
        gain = misfit(row) - fit
        cause = (
            f"{columns[at].name} is {row[at].strip()}, but may be {text} split at its comma, "
            "which moves the cells after it"
        )
        ends_the_row = at == len(row) - 2 and _FEW_THOUSAND.fullmatch(text)
        if gain >= (1 if is_long or ends_the_row else 3):
            remedy = "write the number without a comma, or, if the row is right, as "
            yield line, f"{cause}: {remedy}{row[at].strip()}.0"
        elif not has_warned and (gain >= 1 or (is_long and gain > -0.1)):
            logger.warning("%s: %s", located(source, line), cause)
            has_warned = True


def _joined(row: list[str], at: int, is_long: bool) -> Iterator[tuple[str, str]]:
    """The number that two neighbouring cells would make, as it was written and plainly."""
    text = f"{cell_at(row, at).strip()},{cell_at(row, at + 1).strip()}"
    if _THOUSANDS.fullmatch(text):
        yield text, text.replace(",", "")
    if is_long and _DECIMALS.fullmatch(text):
        yield text, text.replace(",", ".")
