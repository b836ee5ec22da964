"""An evaluation, put into words for people and into JSON for programs."""

from lsndp.report.document import as_json
from lsndp.report.text import summary

__all__ = ["as_json", "summary"]
