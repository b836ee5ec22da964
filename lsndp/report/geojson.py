"""A design's ports and legs as GeoJSON."""

from collections.abc import Mapping, Sequence
from typing import Any

from lsndp.problem import Via
from lsndp.seaways.lines import cut_at_date_line, seaways

_Rows = Sequence[Mapping[str, Any]]


def feature_collection(ports: _Rows, legs: _Rows) -> dict[str, Any]:
    """The properties are the rows of the views ``design_ports`` and ``design_legs``."""
    place = {port["port"]: (port["longitude"], port["latitude"]) for port in ports}
    features = [_feature("Point", place[port["port"]], port) for port in ports]
    voyages = [(place[leg["origin"]], place[leg["destination"]], Via(leg["via"])) for leg in legs]
    lines = seaways(voyages)
    for leg, voyage in zip(legs, voyages, strict=True):
        line = lines[voyage]
        pieces = [[(round(x, 5), round(y, 5)) for x, y in part] for part in cut_at_date_line(line)]
        features.append(_feature("MultiLineString", pieces, leg))
    return {"type": "FeatureCollection", "features": features}


def _feature(kind: str, coordinates: object, row: Mapping[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": dict(row)}
