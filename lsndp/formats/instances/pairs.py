"""The columns of the tables that have a row for a pair of ports: demand and distances."""

from lsndp.formats.instances import units
from lsndp.formats.tables.columns import Column, Kind, Wording
from lsndp.formats.tables.matrices import Matrix

_PORT = "port ports code un locode unlocode"
ORIGIN = Column("origin", wording=Wording("origin,origins,orig,from,pol,load,loading,port", _PORT))
DESTINATION = Column(
    "destination", wording=Wording("destination,destinations,dest,to,pod,discharge,port", _PORT)
)

DISTANCE = Column(
    "distance_nm",
    Kind.AMOUNT,
    measure=units.NAUTICAL_MILES,
    wording=Wording("distance,distances,dist", "sea sailing route", bare=True),
)
MAX_DRAFT = Column(
    "max_draft_m",
    Kind.NUMBER,
    required=False,
    measure=units.METRES,
    wording=Wording("max draft,max draught,maximum draft,maximum draught,draft limit"),
    dash="",
)

DEMAND_PIVOT = Matrix("origin", "destination", "ffe_per_week")
DISTANCE_MATRIX = Matrix(
    "origin",
    "destination",
    "distance_nm",
    is_distance=True,
    warning="a matrix names no canals, so each distance is taken to be by open sea, with no fee; "
    "if some pass a canal, list the routes with a column via",
)
