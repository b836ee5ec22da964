"""Text, JSON, HTML and maps, drawn from the result tables."""

from lsndp.report.document import as_json
from lsndp.report.text import summary

__all__ = ["as_json", "summary"]
