"""A network's map, drawn with matplotlib."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from lsndp.report.map import Map, MappedPort, colour, draw
from lsndp.results import tables
from lsndp.results.columns import grouped
from lsndp.results.wording import class_label
from lsndp.solver import Evaluation

_SEA, _LAND, _INK = "#d3e4f0", "#f5f2e9", "#1d2733"
_MARGIN = 1.2
_MOST_ASPECT = 2.5
_LEGEND_ENTRY_INCHES = 1.6
_LABEL_PLACES = (
    ((4, 0), "left", "center"),
    ((-4, 0), "right", "center"),
    ((0, 4), "center", "bottom"),
    ((0, -4), "center", "top"),
)


def plot(evaluation: Evaluation, ax: Axes | None) -> Axes:
    """Draw the map on ``ax``, or on a new figure of the map's own shape."""
    services, legs = tables.services.rows(evaluation), tables.legs.rows(evaluation)
    shapes = draw(tables.ports.rows(evaluation), legs, evaluation.instance.fleet)
    left, top, width, height = _view(shapes)
    if ax is None:
        from matplotlib import pyplot

        inches = min(11 / width, 7 / height)
        across = max(inches * width, 8)
        legend_inches = 0.2 * math.ceil(len(services) / _legend_columns(across))
        size = (across, inches * height + 0.6 + legend_inches)
        _, ax = pyplot.subplots(figsize=size, layout="constrained")
    ax.set(xlim=(left, left + width), ylim=(top + height, top), xticks=[], yticks=[])
    ax.set(aspect="equal", facecolor=_SEA)
    heading = f"{evaluation.instance.name}: {evaluation.profit_usd:z,.0f} USD a week"
    ax.set_title(heading, parse_math=False)

    rings = [ring + np.array([turn, 0]) for turn in (-360, 0, 360) for ring in shapes.land]
    land = Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings))
    # add_patch would walk every point of the coast to widen the limits.
    ax.add_artist(PathPatch(land, facecolor=_LAND, linewidth=0, zorder=0))

    routes = []
    for service, own in zip(services, grouped(legs, "service").values(), strict=True):
        route = LineCollection(
            shapes.pieces(own),
            colors=colour(service["service"]),
            linewidths=1.4,
            linestyles="dotted" if service["partner"] else "solid",
            alpha=0.75,
            label=f"{service['service']} {class_label(service)}",
        )
        routes.append(ax.add_collection(route, autolim=False))
    if routes:
        legend = ax.legend(
            handles=routes,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=_legend_columns(ax.bbox.width / ax.figure.dpi),
            fontsize=8,
            frameon=False,
        )
        for text in legend.get_texts():
            text.set_parse_math(False)

    ax.scatter(
        [place.x for place in shapes.places],
        [place.y for place in shapes.places],
        s=14,
        c=[_INK if place.calls else "white" for place in shapes.places],
        edgecolors=_INK,
        linewidths=0.7,
        zorder=3,
    )
    _label(ax, shapes.places)
    return ax


def _legend_columns(inches: float) -> int:
    return max(1, round(inches / _LEGEND_ENTRY_INCHES))


def _view(shapes: Map) -> tuple[float, float, float, float]:
    """The map's box with a margin, but no more than the world and no thin strip."""
    left, top, width, height = shapes.box
    wide, high = _MARGIN * width, _MARGIN * height
    wide = min(max(wide, high), 360)
    high = max(high, wide / _MOST_ASPECT)
    return left + (width - wide) / 2, top + (height - high) / 2, wide, high


def _label(ax: Axes, places: list[MappedPort]) -> None:
    """Put each name in the first free place beside its port, if there is one."""
    # A name's extent is only known once the figure is laid out.
    figure = ax.get_figure(root=True)
    assert figure is not None
    figure.draw_without_rendering()
    spots = ax.transData.transform([(place.x, place.y) for place in places])
    radius = 2 * figure.dpi / 72
    taken = [Bbox([spot - radius, spot + radius]) for spot in spots]
    for place in places:
        for offset, across, down in _LABEL_PLACES:
            name = ax.annotate(
                place.name,
                (place.x, place.y),
                offset,
                textcoords="offset points",
                ha=across,
                va=down,
                fontsize=8,
                color=_INK,
                parse_math=False,
                in_layout=False,
                path_effects=[withStroke(linewidth=2, foreground="white")],
            )
            box = name.get_window_extent()
            inside = ax.bbox.contains(*box.min) and ax.bbox.contains(*box.max)
            if inside and not box.count_overlaps(taken):
                taken.append(box)
                break
            name.remove()
