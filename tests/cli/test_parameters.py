"""Every declared parameter, through every route. A new one is covered without a change here."""

import json
from dataclasses import replace

import pytest

import lsndp
from lsndp import InputError, Parameters, Rules
from lsndp.agent.checkpoint import read_manifest
from lsndp.agent.records import instance_sha256
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings, read_settings
from lsndp.pipeline.versioned import instance_of
from lsndp.planning.budget import Budget
from lsndp.store.database.designs import read_design
from lsndp.store.database.runs import Reason
from tests.cli.command import in_process, in_process_json
from tests.feeds import new_run
from tests.postgres import query

OTHER = {
    name: 40 if each.whole else (each.default or 0) * 1.25 + 1
    for name, each in Parameters._declarations().items()
}
# The largest buffer holds every vessel to its least speed, where a call's length costs nothing.
OTHER["buffer_share"] = 0.125
OTHER |= {"empty_lift_share": 0.25, "delay_chance": 0.25, "min_on_time": 0.5}
FLAGS = [word for name, value in OTHER.items() for word in ("--set", f"{name}={value}")]
TOML = "".join(f"{name} = {value}\n" for name, value in OTHER.items())


@pytest.fixture(scope="module")
def other(example):
    """The example with no parameter at its default, built without any of the routes."""
    return replace(example, parameters=Parameters(**OTHER)).with_rules("scheduled")


@pytest.fixture(scope="module")
def network(other, tmp_path_factory):
    path = tmp_path_factory.mktemp("parameters") / "network.json"
    lsndp.write_network(lsndp.design(other, iterations=3000, threads=1).evaluation.network, path)
    return path


def profit(instance, network):
    """What the instance gives for a network or its file."""
    if not isinstance(network, lsndp.Network):
        network = lsndp.read_network(network)
    return pytest.approx(lsndp.evaluate(instance, network).profit_usd, abs=0.01)


@pytest.fixture(params=["--set", "instance.toml"])
def source(request, own_folder):
    """The words that name the example with the other parameters."""
    if request.param == "--set":
        return [own_folder, *FLAGS]
    (own_folder / "instance.toml").write_text(f"[parameters]\n{TOML}")
    return [own_folder]


@pytest.mark.parametrize("name", ["bunker_usd_per_tonne", "rejection_usd_per_ffe"])
def test_each_cost_shows_in_the_profit_that_these_tests_compare(other, network, name):
    without = other.with_parameters(**{name: getattr(Parameters(), name)})
    assert lsndp.evaluate(without, lsndp.read_network(network)).profit_usd != profit(other, network)


def test_their_timetable_holds_only_with_their_stays(other, network):
    with pytest.raises(lsndp.InfeasibleNetworkError, match="hours with its stays"):
        profit(other.with_parameters(call_hours=24), network)


def test_the_penalty_for_carrying_nothing_is_the_demand_times_its_price(example, tmp_path):
    lsndp.write_network(lsndp.Network(), empty := tmp_path / "empty.json")
    found = in_process_json("evaluate", "example", empty, "--set", "rejection_usd_per_ffe=7")
    assert found["profit_usd"] == pytest.approx(-7 * example.demands.ffe_per_week.sum())


def test_they_reach_every_planning_command(source, other, network, tmp_path):
    expected, out = profit(other, network), tmp_path / "out"

    found = in_process_json("evaluate", *source, network)
    assert (found["profit_usd"], found["parameters"]) == (expected, OTHER)
    assert "call_hours=31" in in_process("evaluate", *source, network).stdout
    assert in_process_json("diff", *source, network, network)["profit_usd"] == expected
    steps = in_process_json("trade-off", *source, "--start-from", network, "--time-limit", 0.1)
    assert steps["steps"][0]["profit_usd"] == expected
    designed = in_process_json("design", *source, "--iterations", 50, "--out", out)
    assert designed["profit_usd"] == profit(other, out)
    in_process("report", *source, network, "--out", out)
    assert f"{expected.expected:,.0f}" in out.read_text()
    assert "call_hours=31" in out.read_text()


def test_a_checkpoint_records_the_parameters_that_it_was_trained_under(example, other, tmp_path):
    in_process("train", "example", *FLAGS, "--updates", 0, "--no-imitate", "--out", tmp_path)
    recorded = read_manifest(tmp_path).run.recipe.instance_sha256
    assert recorded == instance_sha256(other) != instance_sha256(example)


def test_they_are_stored_with_a_design_and_replayed(store, source, other, network, tmp_path):
    loaded = in_process_json("load", *source, network)
    (source[0] / "instance.toml").write_text("[parameters]\ncall_hours = 1\n")

    assert (loaded["profit_usd"], loaded["parameters"]) == (profit(other, network), OTHER)
    for view in ("current_designs", "design_history", "design_lineage"):
        assert query(store.database.url, f"select parameters from {view}") == [(OTHER,)]
    replayed = in_process_json("replay", 1, "--out", tmp_path / "replay")
    assert replayed["replayed_profit_usd"] == profit(other, network)
    assert lsndp.read_instance(tmp_path / "replay" / "instance").parameters == other.parameters
    assert in_process_json("diff", "my line", 1, 1)["profit_usd"] == profit(other, network)
    export = ("export", "my line", "--out", tmp_path / "exported.json")
    in_process(*export, *FLAGS)
    refused = in_process(*export, "--set", "call_hours=24", status=1).exception
    assert "is for call_hours=31, not call_hours=24" in str(refused)


def test_a_what_if_sets_them_over_those_of_the_current_design(store, example, other, network):
    """Even over the price in its scenario, which would otherwise hide the one asked for."""
    settings = InstanceSettings(
        source="example", rules="scheduled", scenario={"bunker_usd_per_tonne": 100}
    )
    current = begin_run(store, "night", settings, Reason.NIGHTLY)
    redesign(store, current, Budget(0.2))

    found = in_process_json("what-if", "example", *FLAGS, "--time-limit", 0.2)

    stored = read_design(store.database, 2).network
    assert found["profit_usd"] == profit(other, stored)
    assert in_process_json("replay", 2)["replayed_profit_usd"] == pytest.approx(found["profit_usd"])
    sql = "select what_if, bunker_usd_per_tonne from design_history order by design_id"
    assert query(store.database.url, sql) == [(False, 100), (True, OTHER["bunker_usd_per_tonne"])]


def write_settings(workspace, **keys):
    lines = [f"{key} = {value}" for key, value in keys.items()]
    (workspace / "settings.toml").write_text("\n".join(["[[instances]]", *lines]))
    return read_settings().instances[0]


def test_the_settings_file_gives_them_to_a_run(store, workspace, other):
    table = "{" + ", ".join(TOML.splitlines()) + "}"
    settings = write_settings(workspace, source='"example"', parameters=table)
    run = begin_run(store, "night", settings, Reason.NIGHTLY)
    assert run.parameters == instance_of(store, run).parameters == other.parameters


def test_the_order_of_precedence(store, workspace, own_folder):
    """Default, then instance.toml, then the settings or --set, then a scenario."""
    (own_folder / "instance.toml").write_text(
        'rules = "relaxed"\n[parameters]\n'
        "call_hours = 1\nrejection_usd_per_ffe = 1\nbunker_usd_per_tonne = 1\n"
    )
    expected = Parameters(call_hours=1, rejection_usd_per_ffe=2, bunker_usd_per_tonne=3)
    keys = {
        "source": json.dumps(str(own_folder)),
        "parameters": "{rejection_usd_per_ffe = 2, bunker_usd_per_tonne = 2}",
        "scenario": "{bunker_usd_per_tonne = 3}",
    }
    flags = ["--set", "rejection_usd_per_ffe=2", "--set", "bunker_usd_per_tonne=2"]
    flags += ["--bunker-price", 3, "--iterations", 100, "--out", workspace / "out.json"]

    for rules, key, flag in [
        (Rules.RELAXED, {}, []),
        (Rules.STANDARD, {"rules": '"standard"'}, ["--rules", "standard"]),
    ]:
        run = begin_run(store, rules, write_settings(workspace, **keys, **key), Reason.NIGHTLY)
        instance = instance_of(store, run)
        assert (run.rules, run.parameters) == (instance.rules, instance.parameters)
        assert (run.rules, run.parameters) == (rules, expected)
        found = in_process_json("design", own_folder, *flags, *flag)
        assert found["profit_usd"] == profit(instance, workspace / "out.json")


def test_the_network_in_service_is_repaired_and_rescored_under_new_ones(store, caplog):
    """With three days at each call, its vessels can no longer keep the week."""
    old, _ = redesign(store, new_run(store, "old"), Budget(0.3))
    slow = lsndp.read_instance("example").with_parameters(call_hours=72)
    with pytest.raises(lsndp.InfeasibleNetworkError):
        lsndp.evaluate(slow, old.network)

    run = new_run(store, "new", parameters={"call_hours": 72}, min_gain_usd=1e12)
    new, _ = redesign(store, run, Budget(0.3))

    assert "is for call_hours=24; this run replaces it with one for call_hours=72" in caplog.text
    assert (new.kept, new.became_current) == (True, True)
    assert new.profit_usd == profit(slow, new.network)
    assert query(store.database.url, "select bool_and(forced) from current_changes") == [(True,)]
    assert instance_of(store, old.run).parameters == Parameters()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("call_hour=3", "unknown parameter 'call_hour': did you mean call_hours?"),
        ("call_hours", "is not of the form NAME=VALUE"),
        ("call_hours=", "call_hours must be a number (hours), not ''"),
        ("call_hours=1,5", "call_hours must be a number (hours), not '1,5'"),
        ("call_hours=off", "call_hours must be a number (hours), not 'off'"),
        ("call_hours=nan", "call_hours must be a finite number"),
    ],
)
@pytest.mark.parametrize("command", ["validate", "run", "what-if"])
def test_a_bad_assignment_is_refused_before_any_work(workspace, command, text, cause):
    error = in_process(command, "example", "--set", text, status=1).exception
    assert isinstance(error, InputError)
    assert cause in str(error)
    assert not workspace.exists()
