"""The job from the command line, with nothing configured but the workspace."""

import subprocess

import pytest

from lsndp.formats import demand_path
from tests.cli.command import in_process_json, lsndp, lsndp_json
from tests.postgres import query


def test_a_run_publishes_a_profit_that_export_and_evaluate_confirm(workspace, tmp_path):
    feed = tmp_path / "tonight.csv"
    feed.write_text("".join(demand_path("example").read_text().splitlines(keepends=True)[:-1]))

    first = lsndp("run", "--demand", feed, "--case", "high", "--time-limit", 1)

    assert "4/4 Designing and publishing\n" in first.stderr
    assert "warning" not in first.stderr
    assert "Design 1 is now the current design of example" in first.stdout
    assert "the instance's first" in first.stdout
    commands = first.stdout.partition("Try:\n")[2].splitlines()
    assert len(commands) == 3
    for command in commands:
        assert "(0 rows)" not in subprocess.check_output(command, shell=True, text=True)

    url = lsndp("db", "url").stdout.strip()
    (stored,) = query(url, "table current_designs")
    feed.write_text("origin,destination,ffe_per_week,revenue_usd_per_ffe\nCNSHA,CNSHA,1,1\n")
    refused = lsndp("run", "--demand", feed, status=1)
    assert f"{feed} is refused:\n  - line 2: origin and destination" in refused.stderr
    assert query(url, "table current_designs") == [stored]

    assert "has stopped" in lsndp("db", "stop").stderr
    network = tmp_path / "network.json"
    exported = in_process_json("export", "example", "--out", network, "--demand-out", feed)
    evaluated = lsndp_json("evaluate", "example", network, "--demand", feed, "--case", "high")
    assert exported["profit_usd"] == stored.profit_usd
    assert evaluated["profit_usd"] == pytest.approx(stored.profit_usd, abs=0.01)

    expected = ("export", "example", "--out", network, "--rules", "timed", "--case")
    in_process_json(*expected, "high", "--demand", feed)
    other = lsndp(*expected, "low", "--demand", demand_path("example"), status=1)
    assert f"is for the high case, not low; version {stored.feed_md5} of tonight" in other.stderr


def test_a_trial_under_the_timed_rules_changes_the_bundled_network_within_limits(database_url):
    limits = "--max-changes", 1, "--lock", "Biscay"
    result = in_process_json("run", "regional", "--rules", "timed", "--time-limit", 2, *limits)

    loaded, stored = query(database_url, "table design_history order by design_id")
    assert (loaded.rules, stored.rules) == ("scheduled", "timed")
    assert (loaded.became_current, stored.became_current, stored.trial) == (True, False, True)
    assert (stored.changes, stored.late_share) == (1, 0)
    assert not any("Biscay" in sentence for sentence in result["changed"])
    assert result["changed"]
    assert result["profit_usd"] > result["previous_profit_usd"] == stored.previous_profit_usd


@pytest.mark.real_time
def test_linerlibs_feed_reaches_the_users_own_database(linerlib, database_url, workspace):
    result = in_process_json("run", "Baltic", "--seed", 5, "--time-limit", 3)

    (stored,) = query(database_url, "table current_designs")
    assert (stored.instance, stored.seed, stored.feed_file) == ("Baltic", 5, "Demand_Baltic.csv")
    for name in ("design_id", "profit_usd", "source", "feed_md5", "model_md5"):
        assert getattr(stored, name) == result[name]
    assert query(database_url, "table lsndp_private.designs")[0].design_seconds > 3 / 2
    assert lsndp("db", "url").stdout == f"{database_url}\n"
    assert not (workspace / "postgres").exists()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["run", "Baltik"], 1, "unknown instance 'Baltik'"),
        (["run", "--time-limit", "nan"], 2, "must be a finite number of seconds"),
        (["export", "example", "--out", "unwritten.json"], 1, "there is no database"),
        (["db", "stop"], 0, "is not running"),
    ],
)
def test_a_command_with_nothing_to_do_makes_no_workspace(workspace, arguments, status, message):
    assert message in lsndp(*arguments, status=status).stderr
    assert not workspace.exists()
