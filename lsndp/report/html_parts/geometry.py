"""The map's shapes in whole units, which keeps the page small."""

from collections.abc import Iterable

import numpy as np

from lsndp.problem.arrays import Floats

UNITS_PER_DEGREE = 200


def units(degrees: Floats | Iterable[float]) -> list[int]:
    """The numbers in a flat list."""
    return np.round(UNITS_PER_DEGREE * np.ravel(np.array(degrees))).astype(int).tolist()


def steps(line: Floats) -> list[int]:
    """A line's first point, and then the step to each of the others: x, y, dx, dy and so on."""
    flat = units(line)
    return flat[:2] + [after - before for before, after in zip(flat, flat[2:], strict=False)]


def svg_path(lines: Iterable[Floats]) -> str:
    """Lines as the ``d`` of an SVG path."""
    drawn = (f"M{x} {y}l{' '.join(map(str, rest))}" for x, y, *rest in map(steps, lines))
    return "".join(drawn).replace(" -", "-")
