"""What goes into service, and on which terms, on the ports of `tests.builders`."""

import getpass
import shutil
from dataclasses import replace

import pytest

from lsndp import InputError, Rules
from lsndp.formats import write_instance, write_network
from lsndp.pipeline.jobs import searching as step
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings, settings_for
from lsndp.pipeline.standing import closures_of, terms_of
from lsndp.planning.budget import Budget
from lsndp.problem.terms import Terms
from lsndp.store.database.arrivals import newest_feed
from lsndp.store.database.designs import current_design
from lsndp.store.database.models import current_model
from lsndp.store.database.runs import Reason
from tests.builders import network, service, tiny_instance
from tests.cli.command import in_process, in_process_json
from tests.feeds import HEADER, drop
from tests.postgres import query

QUICK = ("--time-limit", 0.3, "--threads", 1)
LOG = "select design_id, decision, decided_by, ended_at is null from in_service_history order by 1"


@pytest.fixture
def line(store, tmp_path, monkeypatch):
    """A folder that names no rules. Its network has a loop that loses money, and misses a lane."""
    monkeypatch.chdir(tmp_path)
    write_instance(tiny_instance([("A", "B", 80, 2000), ("C", "D", 100, 3000)]), tmp_path / "line")
    (tmp_path / "line" / "instance.toml").unlink()
    write_network(network(service("AB", 1), service("ABC", 2)), tmp_path / "network.json")
    return tmp_path / "line"


def operations(line, text):
    (line / "instance.toml").write_text(f"format = 2\n[operations]\n{text}")


def serve(store, text):
    drop(store.workspace.root, "settings.toml", f'[[instances]]\nsource = "../line"\n{text}')


def night(store, key, **keys):
    run = begin_run(store, key, InstanceSettings(source="line", **keys), Reason.NIGHTLY)
    return redesign(store, run, Budget(0.1), threads=1)[0]


def rotations(design):
    return {"".join(sorted(each.calls)) for each in design.network.services}


def refusal(*arguments):
    return str(in_process(*arguments, status=1).exception)


def test_a_trial_changes_neither_the_design_nor_the_feed_nor_the_model(store, line, caplog):
    database, other = (
        store.database,
        drop(line.parent, "other.csv", HEADER + "A,B,99,2000\nC,D,90,3000"),
    )
    first = in_process_json("run", line, *QUICK)
    assert (first["rules"], first["profit_usd"]) == ("timed", first["profit_before_penalty_usd"])
    design, feed = current_design(database, "line"), newest_feed(database, "line")
    model = current_model(database, design.run)

    text = in_process("run", line, "--case", "high", "--demand", other, *QUICK).stdout
    assert "Design 2 is a trial, so design 1 stays in service" in text
    trial = in_process_json("run", line, "--rules", "standard", *QUICK)
    assert (trial["trial"], trial["became_current"], trial["rules"]) == (True, False, "standard")

    assert (current_design(database, "line"), newest_feed(database, "line")) == (design, feed)
    assert current_model(database, design.run) == model
    assert current_model(database, replace(design.run, rules=Rules.STANDARD)) is None
    assert query(database.url, "select count(*) from model_history where promoted") == [(1,)]
    assert [each.message for each in caplog.records if each.levelname == "WARNING"] == []

    same = in_process_json("run", line, "--rules", "timed", "--set", "call_hours=23", *QUICK)
    assert (same["trial"], same["previous_design_id"]) == (False, 1)
    decision, me = "kept" if same["kept"] else "designed", getpass.getuser()
    assert query(database.url, LOG) == [(1, "designed", me, False), (4, decision, me, True)]


def test_rules_follow_the_network_until_a_file_names_them(store, line, caplog):
    write_network(network(service("AB", 1, hours=(60, 60), start_hour=5)), line / "timetable.json")
    assert in_process_json("load", line, line / "timetable.json")["rules"] == "scheduled"
    assert night(store, "nightly/1", max_changes=0).network.services[0].start_hour == 5
    assert in_process_json("what-if", line, "--max-changes", 0, *QUICK)["rules"] == "scheduled"
    assert in_process_json("load", line, "network.json")["rules"] == "timed"

    assert (
        "for this design alone"
        in in_process("load", line, "network.json", "--rules", "standard").stdout
    )
    caplog.clear()
    assert night(store, "nightly/2").run.rules is Rules.TIMED
    assert 'To keep the old, put `rules = "standard"` in instance.toml' in caplog.text

    (line / "instance.toml").write_text('rules = "standard"')
    assert night(store, "nightly/3").run.rules is Rules.STANDARD
    assert query(store.database.url, LOG)[-1][::2] == (7, "nightly/3")


@pytest.mark.parametrize("where", ["instance.toml", "settings"])
def test_commands_obey_the_instances_locks_limits_and_closures(store, line, where):
    """Unbound, a search closes A-B-C and opens C-D. Here D is closed, and the loop is locked."""
    keys = 'locked = ["B C A"]\nmax_changes = 1\nscenario = { close_ports = ["D"] }\n'
    operations(line, keys) if where == "instance.toml" else serve(store, keys)
    write_network(network(service("ABD", 2), service("ABC", 2)), line.with_name("network.json"))

    loaded = in_process_json("load", line, "network.json")
    assert (len(loaded["repairs"]), loaded["scenario"]) == (1, "D closed")
    for command in ("what-if", "run"):
        found = in_process_json(command, line, *QUICK)
        assert [each["calls"] for each in found["services"]] == [["A", "B", "C"]]
        assert found["scenario"] == "D closed"
    assert current_design(store.database, "line").run.terms == Terms(0.005, 0, 1, 0, ("B C A",))

    shutil.rmtree(line)
    (kept,) = in_process_json("what-if", "line", *QUICK)["services"]
    assert kept["calls"] == ["A", "B", "C"]
    assert in_process_json("export", "line", "--out", "out.json")["design_id"] == 3


def test_a_run_has_the_settings_and_a_typed_limit_wins(store, line, monkeypatch):
    devices, design = [], step.design
    monkeypatch.setattr(
        step, "design", lambda *a, **k: devices.append(k["device"]) or design(*a, **k)
    )
    keys = "device = 'cpu'", "min_gain_usd = 1e9", "change_cost_usd = 7"
    serve(store, "\n".join([*keys, "parameters = { call_hours = 20 }"]))
    assert in_process_json("load", line, "network.json")["parameters"]["call_hours"] == 20

    found = in_process_json(
        "run", line, "--change-cost", 0, "--max-changes", 5, "--lock", 1, *QUICK
    )

    assert (found["kept"], found["parameters"]["call_hours"]) == (True, 20)
    assert devices == ["cpu"]
    assert current_design(store.database, "line").run.terms == Terms(0.005, 1e9, 5, 0, ("1",))


def test_the_margin_is_no_share_of_a_rate_that_only_means_must_carry(store, line):
    """Half a percent of 80 FFE at a billion would be more than C-D can ever earn."""
    (line / "demand.csv").write_text(HEADER + "A,B,80,1000000000\nC,D,100,3000\n")
    in_process("load", line, "network.json")
    assert night(store, "night").stages.gain_usd > 100_000


def test_both_files_hold_and_what_both_name_counts_once(store, line):
    both = "scenario.vessels = { Small = -1 }\n"
    operations(line, both + 'scenario.close_ports = ["D"]\nlocked = ["A B"]\nmax_changes = 2')
    serve(store, both + 'locked = ["North"]\nmax_changes = 3\nchange_cost_usd = 9')
    settings = settings_for(str(line))

    assert terms_of(settings) == Terms(0.005, 0, 2, 9, ("A B", "North"))
    assert str(closures_of(settings)) == "D closed, -1 Small"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("max_changes = 3", r"max_changes belongs under the heading \[operations\]"),
        ("[operations]\nmax_change = 3", "did you mean max_changes"),
        ('[operations]\nlocked = ["2"]', "'2' is not a rotation"),
        ('[operations]\nscenario.close_port = ["D"]', "did you mean close_ports"),
        ("operations = 3", r"\[operations\] is refused"),
    ],
)
def test_a_mistake_under_operations_is_refused_by_any_command(own_folder, text, cause):
    (own_folder / "instance.toml").write_text(text)
    with pytest.raises(InputError, match=rf"(?s)instance\.toml.*{cause}"):
        raise in_process("distances", own_folder, "--out", own_folder / "x.csv", status=1).exception


def test_a_lock_that_matches_no_service_is_an_error(store, line):
    with pytest.raises(InputError, match="no service 'A B' to lock, because no network is in"):
        night(store, "too early", locked=["A B"])
    in_process("load", line, "network.json")
    operations(line, 'locked = ["A B", "A D"]')

    cause = "has no service 'A D' to lock. .* Its services are 'A B', 'A B C'"
    with pytest.raises(InputError, match=f"design 1 of line {cause}"):
        night(store, "night")
    for command in (["run"], ["what-if"], ["load", "network.json"]):
        assert "has no service 'A D' to lock" in refusal(command[0], line, *command[1:])
    assert len(query(store.database.url, "table design_history")) == 1


def test_a_lock_follows_its_service_through_a_repair_night_after_night(store, line):
    """Without B the loop is A-C, which carries nothing, so only the lock keeps it."""
    operations(line, 'locked = ["A B C"]')
    in_process("load", line, "network.json")

    assert "AC" in rotations(night(store, "strike", scenario={"close_ports": ["B"]}))
    assert "AC" in rotations(night(store, "over"))
    in_process("export", line, "--out", "network.json")
    in_process("load", line, "network.json")
    assert "AC" in rotations(night(store, "reloaded"))

    night(store, "closed", scenario={"close_ports": ["A", "C"]})
    with pytest.raises(InputError, match="no service 'A B C' to lock: a forced repair closed it"):
        night(store, "after")
