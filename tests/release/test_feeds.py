"""The feeds and versions that a release stored."""

import pytest

from lsndp.pipeline.feeds.reading import table_of
from lsndp.pipeline.settings import InstanceSettings
from lsndp.store import open_store
from lsndp.store.database.arrivals import read_arrival
from tests.cli.command import in_process
from tests.postgres import query


def test_they_are_backed_up_before_the_upgrade_and_each_feed_gets_its_table(released, tmp_path):
    revision, backup = query(released, "table lsndp_private.alembic_version"), tmp_path / "backup"
    backup.mkdir()
    for command in (["verify"], ["push", backup], ["verify", backup]):
        in_process("versions", *command)
    assert query(released, "table lsndp_private.alembic_version") == revision

    store = open_store()
    for (flagged,) in query(
        released, "select arrival_id from feed_history where status = 'flagged'"
    ):
        in_process("feeds", "accept", flagged)
    stored = "select * from feed_history where feed_md5 is not null"
    for row in query(released, stored):
        arrival = read_arrival(store.database, row.arrival_id)
        table = table_of(store, InstanceSettings(source=row.instance), arrival)
        assert table.size[:2] == pytest.approx((row.lanes, row.offered_ffe))

    assert {bool(row.table_md5 and row.offered_usd) for row in query(released, stored)} == {True}
    assert query(released, "select * from feed_findings where finding ~ 'otherwise'") == []
