"""Candidates: what each of a run's searches found, kept until the run publishes one of them."""

from dataclasses import asdict, dataclass

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.formats.networks.json_file import json_text
from lsndp.problem import Network
from lsndp.store.database.connection import Database
from lsndp.store.database.designs import network_in
from lsndp.store.database.publishing import Provenance
from lsndp.store.database.runs import Run


@dataclass(frozen=True)
class Candidate:
    """A network, with what its search can tell of how it came about."""

    network: Network
    provenance: Provenance

    @property
    def seed(self) -> int:
        """That of its search."""
        assert self.provenance.seed is not None
        return self.provenance.seed

    @property
    def profit_usd(self) -> float:
        """By the exact flow, on the run's instance."""
        assert self.provenance.best_found_profit_usd is not None
        return self.provenance.best_found_profit_usd


def record_candidate(database: Database, run: Run, candidate: Candidate) -> None:
    """Keep a candidate, unless the run already has one from its seed."""
    row = insert(database.tables.candidates).values(
        run_id=run.run_id,
        seed=candidate.seed,
        network=json_text(candidate.network),
        provenance=asdict(candidate.provenance),
    )
    with database.transaction() as connection:
        connection.execute(row.on_conflict_do_nothing())


def candidates_of(database: Database, run: Run) -> list[Candidate]:
    """Return a run's candidates, in the order of their seeds."""
    query = sa.select(database.tables.candidates).filter_by(run_id=run.run_id).order_by("seed")
    with database.transaction() as connection:
        rows = connection.execute(query).all()
    return [Candidate(network_in(row.network), Provenance(**row.provenance)) for row in rows]
