"""The tables, read from the database so that the migrations are their only definition."""

import sqlalchemy as sa

SCHEMA = "lsndp_private"
"""Keeps the tables, and Alembic's own, apart from whatever else a user's database holds."""


class Tables:
    """Every table of the current schema."""

    def __init__(self, connection: sa.Connection) -> None:
        metadata = sa.MetaData(schema=SCHEMA)
        metadata.reflect(connection)
        found = {table.name: table for table in metadata.tables.values()}
        self.instances = found["instances"]
        self.feeds = found["feeds"]
        self.arrivals = found["arrivals"]
        self.runs = found["runs"]
        self.models = found["models"]
        self.designs = found["designs"]
        self.in_service_log = found["in_service_log"]
        self.due_entries, self.in_service = (
            sa.Table(view, metadata, autoload_with=connection)
            for view in ("due_entries", "in_service")
        )
        self.proposals = found["proposals"]
        self.decisions = found["decisions"]
        self.earnings = found["earnings"]
        self.fleet = found["fleet"]
        self.services = found["services"]
        self.service_accounts = found["service_accounts"]
        self.calls = found["calls"]
        self.timetable = found["timetable"]
        self.demands = found["demands"]
        self.paths = found["paths"]
        self.customers = found["customers"]
        self.empties = found["empties"]
        self.boxes = found["boxes"]
        self.margins = found["margins"]
        self.service_delays = found["service_delays"]
        self.call_delays = found["call_delays"]
        self.lane_delays = found["lane_delays"]
        self.connections = found["connections"]
        self.ports = found["ports"]
        self.changes = found["changes"]
        self.candidates = found["candidates"]
        self.standing_scenarios = found["standing_scenarios"]
        self.failures = found["failures"]
