"""What the first commands do with the database of d2f238b; `test_stored` lists its designs."""

import shlex
from pathlib import Path

import pytest

from lsndp import InputError
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.budget import Budget
from lsndp.store import open_store
from lsndp.store.database.runs import Reason, read_run
from tests.cli.command import in_process, in_process_json
from tests.postgres import query

pytestmark = pytest.mark.parametrize("release", ["d2f238b"], indirect=True)


def test_a_command_that_only_reads_leaves_the_schema_and_says_how_to_upgrade(released):
    for command in (
        ["status"],
        ["replay", 2],
        ["export", "north", "--out", "out.json"],
        ["report", "north", "--out", "out.html"],
        ["diff", "north", 1, 2],
        ["prune", "--keep-days", 0, "--dry-run"],
    ):
        assert "Run `lsndp db migrate`" in str(in_process(*command, status=1).exception)
    assert query(released, "table lsndp_private.alembic_version") == [("0007",)]


def test_an_old_design_keeps_its_terms_and_the_next_run_moves_to_the_new(upgraded, caplog):
    log = "select design_id, decision from in_service_history where instance = 'north'"
    assert query(upgraded, f"{log} order by entry_id")[2:] == [(4, "designed"), (2, "restored")]
    (old,) = query(upgraded, "select * from current_designs where instance = 'north'")

    command = in_process("replay", 2, "--out", "replayed").stdout.rpartition("lsndp ")[2]
    assert in_process_json(*shlex.split(command))["profit_usd"] == pytest.approx(old.profit_usd)
    in_process("take-over", "north")
    what_if = in_process_json("what-if", "north", "--max-changes", 0, "--time-limit", 0.1)
    assert (what_if["rules"], what_if["profit_usd"]) == ("standard", pytest.approx(old.profit_usd))

    store, settings = open_store(), InstanceSettings(source="north", max_changes=0)
    first, _ = redesign(store, begin_run(store, "1", settings, Reason.NIGHTLY), Budget(0.1))
    values = 'rejection_usd_per_ffe = 1000.0, max_calls = "off"'
    keys = f'`rules = "standard"` and `parameters = {{ {values} }}`'
    assert f"To keep the old, put {keys} in instance.toml" in caplog.text
    assert (first.previous_design_id, first.run.rules) == (2, "timed")
    assert first.profit_usd == first.profit_before_penalty_usd
    assert first.stages.gain_usd == pytest.approx(0)
    caplog.clear()
    begin_run(store, "2", settings, Reason.NIGHTLY)
    assert "this run replaces" not in caplog.text

    Path("north/instance.toml").write_text("\n".join(keys.split("`")[1::2]))
    kept = begin_run(store, "3", settings, Reason.NIGHTLY)
    since = {"demand_noise": 0.2, "empty_lift_share": 0.5, "roll_weeks": 2, "changeover_weeks": 1}
    since |= {"delay_chance": 0, "delay_hours": 18, "late_usd_per_ffe_day": 100}
    since |= dict.fromkeys(("max_transshipments", "imbalance_usd_per_ffe", "min_on_time"))
    assert (kept.rules, vars(kept.parameters)) == (old.rules, old.parameters | since)


def test_a_run_that_an_earlier_release_began_is_not_finished_without_its_limits(upgraded):
    store = open_store()
    query(upgraded, "delete from lsndp_private.designs where design_id = 4")
    (unfinished,) = query(upgraded, "select run_id from lsndp_private.runs where rules = 'timed'")
    with pytest.raises(InputError, match="did not record its locks and limits"):
        redesign(store, read_run(store.database, unfinished.run_id), Budget(0.1))
