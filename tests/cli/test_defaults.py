"""What a user gets with no flag: cargo on time, a profit in cash, and timetables kept."""

import logging
from dataclasses import replace
from pathlib import Path

import pytest

import lsndp
from lsndp.formats.instances.linerlib import NAMES
from lsndp.formats.instances.writing import write_instance
from tests.builders import network, service, tiny_instance, with_limits, with_ports
from tests.cli.command import in_process, in_process_json

UNTIMED = network(service("AB", 1), service("BC", 1))
TIMETABLE = network(
    service("AB", 1, hours=(60, 60), start_hour=0), service("BC", 1, hours=(60, 60), start_hour=0)
)


@pytest.fixture(autouse=True)
def line(tmp_path, monkeypatch):
    """From A to C takes 168 hours with a connection of 48, and 228 by the timetable."""
    monkeypatch.chdir(tmp_path)
    demands = [("A", "C", 80, 3000), ("C", "A", 10, 3000)]
    write(with_limits(tiny_instance(demands), 170, 100))
    lsndp.write_network(UNTIMED, "untimed.json")
    lsndp.write_network(TIMETABLE, "timetable.json")


def write(instance):
    write_instance(instance, Path("line"))
    Path("line/instance.toml").unlink()


def test_late_cargo_is_refused_and_the_profit_is_cash():
    found = in_process_json("evaluate", "line", "untimed.json")
    assert (found["rules"], found["carried_ffe"], found["late_share"]) == ("timed", 80, 0)
    assert found["profit_usd"] == found["profit_before_penalty_usd"]


def test_a_timetable_is_kept_to_unless_other_rules_are_named(caplog):
    found = in_process_json("evaluate", "line", "timetable.json")
    assert (found["rules"], found["carried_ffe"]) == ("scheduled", 0)
    assert lsndp.evaluate(lsndp.read_instance("line"), TIMETABLE).carried_ffe.sum() == 0
    assert "ignore" not in caplog.text
    named = in_process_json("evaluate", "line", "timetable.json", "--rules", "timed")
    assert (named["rules"], named["carried_ffe"]) == ("timed", 80)
    assert "the timed rules ignore the network's start_hour" in caplog.text


def test_tables_and_scenarios_follow_the_network_too():
    built = lsndp.Instance.from_tables(**lsndp.read_instance("line").to_tables())
    dear = built.under(lsndp.Scenario(bunker_usd_per_tonne=900)).with_parameters(call_hours=24)
    assert [lsndp.evaluate(dear, each).instance.rules for each in (UNTIMED, TIMETABLE)] == [
        "timed",
        "scheduled",
    ]
    assert built.parameters.rejection_usd_per_ffe == 0


@pytest.mark.parametrize(
    "command",
    [
        "diff line untimed.json timetable.json",
        "diff line timetable.json untimed.json",
        "report line timetable.json --previous untimed.json --out report.html",
    ],
)
def test_two_networks_are_judged_by_the_same_rules(command):
    message = str(in_process(*command.split(), status=1).exception)
    assert message.startswith("untimed.json: ")
    assert "`lsndp retime` makes one, and --rules timed does without" in message


def test_berth_windows_are_not_ignored():
    write(with_ports(tiny_instance(), "A", berth_windows=((100, 140),)))
    refused = in_process("evaluate", "line", "untimed.json", status=1)
    assert "every service needs a timetable" in str(refused.exception)
    found = lsndp.design(lsndp.read_instance("line"), iterations=300, threads=1).evaluation
    calls = found.tables.timetable.query("port == 'A'")
    assert len(calls)
    assert (calls.arrival_hour % 168).between(100, 116).all()


def test_a_given_service_may_be_longer_than_those_that_are_built():
    instance, long = lsndp.read_instance("line"), network(service("AB" * 11, 11))
    roomy = replace(instance, fleet=[replace(instance.fleet[0], vessels=11)])
    assert len(lsndp.evaluate(roomy, long).network.services[0].calls) == 22
    with pytest.raises(lsndp.InfeasibleNetworkError, match="22 calls, but max_calls is 20"):
        lsndp.evaluate(roomy.with_parameters(max_calls=20), long)


def test_init_names_no_rules():
    in_process("init", "new")
    instance = lsndp.read_instance("new")
    assert (instance.rules_named, instance.parameters) == (
        False,
        lsndp.Parameters(delay_chance=0.4),
    )


@pytest.mark.parametrize("name", ["example", "regional", *NAMES])
def test_a_bundled_or_linerlib_instance_draws_no_warning(name, request, caplog):
    if name in NAMES:
        request.getfixturevalue("linerlib")
    with caplog.at_level(logging.WARNING):
        instance = lsndp.read_instance(name)
    assert len(caplog.messages) == (name == "WorldSmall")
    if name in NAMES:
        assert instance.parameters == lsndp.Parameters(rejection_usd_per_ffe=1000, max_calls=None)


def test_the_version_is_printed():
    assert in_process("--version").stdout == f"lsndp {lsndp.__version__}\n"
