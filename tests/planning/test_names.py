"""A service's name, hours and start hour: their checks, their file and their way through."""

import json
from dataclasses import replace

import numpy as np
import pytest

from lsndp import (
    InputError,
    Network,
    Scenario,
    Service,
    design,
    evaluate,
    read_network,
    write_network,
)
from lsndp.problem.change_limits import numbers_of
from lsndp.solver import completed
from lsndp.solver.changes import count_changes, counterparts
from lsndp.solver.repair import repair
from lsndp.solver.rewriting import written_like
from tests.builders import tiny_instance, with_ports
from tests.cli.command import in_process, in_process_json

NAMED = Network([Service("Small", "CD", 1, name="East"), Service("Small", "AB", 2, name="West")])


def names(network):
    return [service.name for service in network.services]


def test_a_file_reads_back_with_whole_hours_as_integers(tmp_path):
    file = tmp_path / "network.json"
    hours = np.array([52, 67.5], dtype=np.float32)
    network = Network([Service("Small", "AB", hours=hours, start_hour=np.int64(0), name='Ø "1"')])
    write_network(network, file)
    assert file.read_text("utf-8") == (
        '{"format": 3, "services": [\n  {"name": "Ø \\"1\\"", "vessel_class": "Small", '
        '"calls": ["A", "B"], "hours": [52, 67.5], "start_hour": 0}\n]}\n'
    )
    assert read_network(file) == network


@pytest.mark.parametrize(
    ("version", "keys", "cause"),
    [
        (1, {"hours": [1, 2]}, 'service 1: has hours, so the file must say "format": 2'),
        (2, {"hours": [1]}, "service 1: hours has 1 leg, but there are 2 calls"),
        (2, {"hours": [1, "2"]}, "service 1: hours must be a list of numbers"),
        (2, {"hours": [1, -2]}, "service 1: each of hours must be a finite number, 0 or more"),
        (2, {"hours": [1, 10**400]}, "service 1: each of hours must be a finite number"),
        (2, {"start_hour": float("nan")}, "service 1: start_hour must be a finite number"),
        (2, {"start_hour": 168}, "service 1: start_hour must be from 0 .* to 167, not 168"),
        (2, {"start_hour": True}, "service 1: start_hour must be a number, not true"),
        (2, {"name": " "}, "service 1: name must be text of 1 to 100"),
        (2, {"name": "\ud800"}, "service 1: name must be text of 1 to 100"),
        (2, {"name": "X"}, "services 1 and 2 are both named 'X'"),
    ],
)
def test_a_bad_value_is_named(version, keys, cause, tmp_path):
    services = [{"vessel_class": "Small", "calls": ["A", "B"], **keys}] * 2
    (file := tmp_path / "n.json").write_text(json.dumps({"format": version, "services": services}))
    with pytest.raises(InputError, match=f"n.json: {cause}"):
        read_network(file)


@pytest.mark.parametrize("hours", ["12", 60, {1, 2}, np.array(3)])
def test_hours_must_be_a_list(hours):
    with pytest.raises(InputError, match="hours must be a list of numbers"):
        Service("Small", "AB", hours=hours)


def test_a_name_may_hold_joiners():
    name = "\u0646\u06cc\u0645\u200c\u0631\u0648\u0632"
    assert Service("Small", "AB", name=name).name == name


def test_names_survive_scoring_and_repair_and_are_no_change():
    instance = tiny_instance()
    stated = completed(instance, NAMED)
    assert names(evaluate(instance, NAMED).network) == names(stated) == ["East", "West"]
    assert names(repair(instance.under(Scenario(close_ports="D")), NAMED).network) == ["West"]
    assert count_changes(stated, Network([replace(s, name=None) for s in stated.services])) == 0


def test_an_altered_service_keeps_its_name():
    """East carries nothing, so it is closed. West's cargo needs a Large vessel."""
    instance = tiny_instance([("A", "B", 400, 2000)])
    found = design(instance, start_from=NAMED, iterations=2000, threads=1).evaluation.network
    assert [(s.name, s.vessel_class) for s in found.services] == [("West", "Large")]


def test_a_new_service_is_named_only_in_a_network_with_names():
    """The locked services do not sail from A to C, where the cargo is."""
    instance = tiny_instance([("A", "C", 400, 3000)])
    start = Network([replace(NAMED.services[0], name="port a-port c")])
    found = design(instance, start_from=start, locked=["Port A-Port C"], iterations=2000, threads=1)
    assert set(names(found.evaluation.network)) == {"port a-port c", "Port A-Port C 2"}
    start = Network([replace(NAMED.services[0], name=None)])
    found = design(instance, start_from=start, locked=[1], iterations=2000, threads=1)
    assert names(found.evaluation.network) == [None, None]
    with pytest.raises(InputError, match="has no service 'North' to lock"):
        design(instance, start_from=NAMED, locked=["North"], iterations=1)


def test_a_service_that_a_repair_opens_is_named():
    instance = with_ports(tiny_instance(), "D", required_calls=1)
    large = Network([Service("Large", "AB", 1, name="West")])
    first, second = names(repair(instance, large).network)
    assert first == "West"
    assert second.endswith("-Port D")


def test_a_name_pairs_services_however_much_they_differ():
    swapped = Network([Service("Large", "AB", 1, name="east"), Service("Small", "CD", 3)])
    assert counterparts(NAMED, swapped) == {1: 1}


def test_a_shuttle_that_grows_into_a_long_loop_keeps_its_name():
    shuttle, loop = (
        Service("Small", "AB", 1, name="West"),
        Network([Service("Small", "ABCDEFGH", 4)]),
    )
    assert counterparts(Network([shuttle]), loop) == {1: 1}
    assert counterparts(Network([replace(shuttle, name=None)]), loop) == {}


def test_of_two_equal_services_the_locked_one_keeps_its_name():
    instance = tiny_instance()
    twins = completed(instance, Network([Service("Small", "AB", 1, name=name) for name in "XY"]))
    found = completed(instance, Network([Service("Small", "AB", 1)]))
    assert names(written_like(instance, twins, found, locked={2})) == ["Y"]


def test_sheets_and_names_go_through_the_commands(tmp_path):
    today, plan = tmp_path / "today.csv", tmp_path / "plan.xlsx"
    today.write_text("service,vessel_class,vessels,rotation\nDUB,Feeder_700,1,Rotterdam > Dublin\n")
    flags = ("--start-from", today, "--lock", "dub", "--threads", 1)
    made = in_process_json("design", "example", *flags, "--iterations", 500, "--out", plan)
    found = {each.name: each for each in read_network(plan).services}
    assert found["DUB"].calls in (("NLRTM", "IEDUB"), ("IEDUB", "NLRTM"))
    assert len(found) > 1
    assert None not in found
    assert in_process_json("evaluate", "example", plan)["profit_usd"] == made["profit_usd"]
    in_process("trade-off", "example", *flags, "--time-limit", 0.1, "--out", tmp_path)
    assert names(read_network(tmp_path / "changes-0.csv")) == ["DUB"]


def test_a_service_is_found_by_its_name_unless_that_is_anothers_number():
    assert numbers_of(NAMED, " west") == numbers_of(NAMED, "b > a > b") == {2}
    numbered = Network([replace(NAMED.services[0], name="2"), replace(NAMED.services[1], name="7")])
    assert numbers_of(numbered, "7") == {2}
    with pytest.raises(InputError, match="the name of service 1 and the number of another"):
        numbers_of(numbered, "2")


@pytest.mark.parametrize(("rules", "warnings"), [("standard", 1), ("relaxed", 1), ("timed", 0)])
def test_ignored_hours_are_warned_of_once(rules, warnings, caplog):
    instance = tiny_instance(rules=rules)
    given = Network([Service("Small", "AB", 1, hours=[50, 70])])
    evaluate(instance, evaluate(instance, given).network)
    assert caplog.text.count("ignore the network's hours") == warnings
    design(instance, start_from=given, iterations=100, threads=1)
    assert caplog.text.count("ignore the network's hours") == 2 * warnings
