"""The planning commands under the timed and scheduled rules, with a carrier's commitments."""

import json
import shutil
from dataclasses import replace

import pytest

from lsndp import (
    InfeasibleNetworkError,
    InputError,
    Network,
    Service,
    design,
    read_instance,
    read_network,
    write_network,
)
from lsndp.formats import write_instance
from tests.cli.command import in_process, in_process_json, lsndp

QUICK = ("--iterations", 1500, "--threads", 1)
IN_SERVICE = Network(
    [
        Service("Mainliner_4500", ["CNSHA", "SGSIN", "NLRTM", "SGSIN"], 9, name="AE1"),
        Service("Feeder_700", ["NLRTM", "NOOSL"], 1, name="Oslo shuttle"),
        Service("Feeder_700", ["SGSIN", "THBKK"], 1, name="<Thai>"),
    ]
)


@pytest.fixture(scope="module")
def line(example, tmp_path_factory):
    """The example with a window at Rotterdam, a call owed to Oslo and two owned feeders."""
    terms = {"NLRTM": {"berth_windows": [(6, 100)]}, "NOOSL": {"required_calls": 1}}
    ports = [replace(port, **terms.get(port.code, {})) for port in example.ports]
    fleet = [replace(example.fleet[0], owned_vessels=2), *example.fleet[1:]]
    folder = tmp_path_factory.mktemp("line")
    write_instance(replace(example, ports=ports, fleet=fleet), folder)
    write_network(IN_SERVICE, folder / "untimed.json")
    return folder


@pytest.fixture(scope="module", params=["timed", "scheduled"])
def sailed(request, line):
    """The instance with its rules, a network with a timetable, and what that earns."""
    instance, file = (line, "--rules", request.param), line / f"{request.param}.json"
    found = in_process_json("retime", *instance, line / "untimed.json", "--out", file, *QUICK)
    return instance, file, found["profit_usd"]


def names(file):
    return [service.name for service in read_network(file).services]


def test_retime_writes_what_it_scored_and_never_does_worse(sailed, tmp_path):
    instance, file, profit_usd = sailed
    assert in_process_json("evaluate", *instance, file)["profit_usd"] == pytest.approx(profit_usd)
    found = [(s.name, s.calls, s.vessels) for s in read_network(file).services]
    assert found == [(s.name, s.calls, s.vessels) for s in IN_SERVICE.services]
    again = in_process_json("retime", *instance, file, "--out", tmp_path / "n", "--seed", 9, *QUICK)
    assert again["profit_usd"] >= profit_usd - 0.01


def test_retime_takes_the_scheduled_rules_and_no_untimed_ones(line, tmp_path):
    command = ("retime", line, line / "untimed.json", "--out", tmp_path / "n.json", *QUICK)
    assert in_process_json(*command)["rules"] == "scheduled"
    refusal = in_process(*command, "--rules", "standard", status=1).exception
    assert isinstance(refusal, InputError)
    assert "give timed or scheduled" in str(refusal)


@pytest.mark.parametrize(
    "command",
    [
        "evaluate NETWORK",
        "evaluate NETWORK --close-canal suez",
        "design --start-from NETWORK --out OUT --iterations 1",
        "trade-off --start-from NETWORK",
        "diff NETWORK NETWORK",
        "report NETWORK --out OUT",
    ],
)
def test_a_network_with_no_timetable_is_never_given_one_unasked(line, command, tmp_path):
    files = {"NETWORK": line / "untimed.json", "OUT": tmp_path / "out"}
    name, *rest = (files.get(word, word) for word in command.split())
    refusal = in_process(name, line, *rest, "--rules", "scheduled", status=1).exception
    assert isinstance(refusal, InfeasibleNetworkError)
    assert "lsndp retime" in str(refusal)


def test_a_limited_redesign_keeps_the_other_timetables_and_the_names(sailed, tmp_path):
    instance, file, profit_usd = sailed
    out, limits = tmp_path / "next.json", ("--max-changes", 1, "--lock", "ae1")
    found = in_process_json(
        "design", *instance, "--start-from", file, "--out", out, *limits, *QUICK
    )

    old, new = read_network(file).services, read_network(out).services
    assert found["changes"] == 1 <= len(found["changed"])
    assert found["profit_usd"] > profit_usd
    assert old[0] in new
    assert sum(service in new for service in old) >= 2
    assert in_process_json("diff", *instance, file, out)["changed"] == found["changed"]


def test_a_design_from_nothing_keeps_the_commitments(sailed, tmp_path):
    instance, out = sailed[0], tmp_path / "new.json"
    found = in_process_json("design", *instance, "--out", out, *QUICK)
    assert any("NOOSL" in service.calls for service in read_network(out).services)
    scored = in_process_json("evaluate", *instance, out)
    assert scored["profit_usd"] == pytest.approx(found["profit_usd"])


def test_a_closed_port_needs_no_call(sailed):
    instance, file, _ = sailed
    found = in_process_json("evaluate", *instance, file, "--close-port", "NOOSL", "--explain")
    assert len(found["services"]) == 2
    assert "closed" in found["repairs"][0]


def test_a_repair_opens_a_service_for_a_required_call(sailed, tmp_path):
    """Without Rotterdam the Oslo shuttle is gone, and with two calls each no other has room."""
    instance, out = (*sailed[0], "--set", "max_calls=2"), tmp_path / "next.json"
    file, closed = tmp_path / "feeders.json", ("--close-port", "NLRTM")
    write_network(Network(read_network(sailed[1]).services[1:]), file)

    repairs = in_process_json("evaluate", *instance, file, *closed, "--explain")["repairs"]
    start = ("--start-from", file, *closed, "--lock", "<Thai>")
    found = in_process_json("design", *instance, *start, "--max-changes", 0, "--out", out, *QUICK)

    assert found["repairs"] == repairs
    assert "closed" in repairs[0]
    assert "opened" in repairs[1]
    assert names(out) == ["<Thai>", "Hamburg-Oslo"]
    assert read_network(out).services[0] == read_network(file).services[1]
    assert in_process_json("diff", *instance, file, out, *closed)["changed"] == []
    in_process("report", *instance, out, "--previous", file, *closed, "--out", tmp_path / "r.html")


def test_each_step_of_a_trade_off_is_feasible_and_named(sailed, tmp_path):
    instance, file, _ = sailed
    suez = ("--close-canal", "suez")
    effort = ("--time-limit", 0.5, "--threads", 1)
    found = in_process_json(
        "trade-off", *instance, "--start-from", file, "--lock", 2, *suez, "--out", tmp_path, *effort
    )
    assert found["repairs"] != []
    assert names(tmp_path / "changes-0.json") == names(file)
    last = tmp_path / "changes-unlimited.json"
    assert read_network(file).services[1] in read_network(last).services
    scored = in_process_json("evaluate", *instance, last, *suez)
    assert scored["profit_usd"] == pytest.approx(found["profit_usd"])


def test_carbon_at_one_price_costs_what_dearer_fuel_would(sailed):
    """100 USD on each of 3.114 tonnes of CO2 adds 311.40 USD to a tonne of fuel."""
    instance, file, _ = sailed
    prices = ("--carbon-price", 5, "--carbon-price", 100)
    carbon = in_process_json("evaluate", *instance, file, *prices)
    fuel = in_process_json("evaluate", *instance, file, "--bunker-price", 911.4)
    assert carbon["profit_usd"] == pytest.approx(fuel["profit_usd"])
    regional = in_process_json("evaluate", *instance, file, "--carbon-price", "CN=0", *prices)
    assert regional["profit_usd"] > carbon["profit_usd"]


@pytest.mark.parametrize("text", ["=80", "NL", "NL=", "NL=80 EUR"])
def test_a_malformed_carbon_price_is_refused(line, text):
    result = in_process("evaluate", line, line / "untimed.json", "--carbon-price", text, status=1)
    assert "is not of the form 80 or NL=80" in str(result.exception)


def test_the_standard_rules_say_once_what_they_ignore(line, tmp_path):
    timed = [replace(each, start_hour=3) for each in IN_SERVICE.services]
    write_network(Network(timed), file := tmp_path / "n.json")
    out = tmp_path / "new.json"
    said = lsndp("design", line, "--start-from", file, "--out", out, *QUICK).stderr
    assert said.count("ignore the network's hours") == said.count("ignore berth_windows") == 1
    assert not any("start_hour" in each for each in json.loads(out.read_text())["services"])


def test_validate_refuses_a_stay_that_no_window_holds(line):
    command = ("validate", line, "--set", "call_hours=100")
    assert "NLRTM" in str(in_process(*command, "--rules", "scheduled", status=1).exception)


@pytest.fixture(scope="module")
def unnamed(line, tmp_path_factory):
    """The same line with no rules named, and no penalty."""
    folder = shutil.copytree(line, tmp_path_factory.mktemp("unnamed") / "line")
    (folder / "instance.toml").unlink()
    return folder


def test_with_no_rules_named_berth_windows_get_a_network_its_first_timetable(unnamed, tmp_path):
    given, out = unnamed / "untimed.json", tmp_path / "new.json"
    (fuel := tmp_path / "fuel.toml").write_text("bunker_usd_per_tonne = 900")
    limited = ("--max-changes", 0, "--close-canal", "suez", "--out", out, *QUICK)
    made = in_process_json("design", unnamed, "--start-from", given, *limited)
    steps = in_process_json("trade-off", unnamed, "--start-from", given, "--time-limit", 0.1)
    compared = in_process_json("compare", unnamed, given, fuel, "--iterations", 10)

    for found in (made, steps, compared):
        assert (found["rules"], found["timetabled"]) == ("scheduled", True)
    assert (made["changes"], made["gain_usd"]) == (0, 0)
    assert made["repairs"] != []
    assert names(out) == names(given)
    scored = in_process_json("evaluate", unnamed, out, "--close-canal", "suez")
    assert scored["profit_usd"] == pytest.approx(made["profit_usd"])
    kept = design(read_instance(unnamed), start_from=IN_SERVICE, max_changes=0, iterations=10)
    assert kept.evaluation.network.has_timetable
    assert "given a timetable" in kept.repairs[0]


def test_with_no_rules_named_a_timetable_is_kept_to(tmp_path):
    file, out = tmp_path / "today.json", tmp_path / "new.json"
    write_network(IN_SERVICE, file)
    effort = ("--iterations", 100, "--threads", 1)
    untimed = in_process_json("design", "example", "--start-from", file, "--out", out, *effort)
    assert (untimed["rules"], untimed["late_share"]) == ("timed", 0)
    assert untimed["gain_usd"] == pytest.approx(untimed["gain_cash_usd"])

    in_process("retime", "example", file, "--out", file, *effort)
    (fuel := tmp_path / "fuel.toml").write_text("bunker_usd_per_tonne = 900")
    for command in (
        ("design", "example", "--start-from", file, "--out", out, *effort),
        ("trade-off", "example", "--start-from", file, "--time-limit", 0.1),
        ("compare", "example", file, fuel),
    ):
        found = in_process_json(*command)
        assert (found["rules"], found["timetabled"]) == ("scheduled", False)
