"""No command loses what a file holds, or passes over a file that it is given."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from lsndp import InputError, read_network, write_network
from tests.cli.command import in_process, in_process_json

CASES = Path(__file__).parents[1] / "cases"
DESIGN = "design line --iterations 10 --threads 1 --out"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(CASES / "two-scenarios", tmp_path / "case"))


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def refusal(command):
    before = contents()
    error = in_process(*command.split(), status=1).exception
    assert isinstance(error, InputError)
    assert contents() == before
    return str(error)


def add_sheet(file):
    book = openpyxl.load_workbook(file)
    book.create_sheet("my notes")["A1"] = "Ask sales"
    book.save(file)


def test_two_scenario_files_are_combined():
    terms = "evaluate line network.csv --rules standard --set rejection_usd_per_ffe=1000"
    two = in_process_json(*f"{terms} --scenario first.toml --scenario second.toml".split())
    assert round(two["profit_usd"]) == 61_505
    assert two == in_process_json(*f"{terms} --scenario both.toml".split())


@pytest.mark.parametrize(
    "command",
    [
        "evaluate line network.csv --demand a.csv --demand=b.csv",
        f"{DESIGN} o.json --start-from a.json --start-from b.json",
        "report line network.csv --out a.html --out b.html",
    ],
)
def test_a_second_file_is_refused_where_one_is_used(command):
    assert "takes one file, but is given 2 times" in in_process(*command.split(), status=2).output


@pytest.mark.parametrize(
    "command",
    [
        f"{DESIGN} line/fleet.csv",
        f"{DESIGN} line/Demand.xlsx",
        f"{DESIGN} line/../line/instance.toml",
        "retime line network.csv --iterations 10 --out line/ports.csv",
        "perturb line --out line/demand.csv",
        "distances line --out line/distances.csv",
        "export line network.csv --out line/ports.csv --table ports",
        "report line network.csv --out line/ports.csv",
    ],
)
def test_a_table_of_the_instance_is_not_replaced(command):
    assert "would take the place of the instance's" in refusal(command)


def test_a_table_is_known_behind_a_link():
    Path("link").symlink_to("line")
    assert "instance's demand" in refusal("perturb line --out link/demand.csv")


@pytest.mark.parametrize(
    "command",
    [
        "perturb line --demand feed.csv --out feed.csv",
        f"{DESIGN} first.toml --scenario first.toml",
        "report line network.csv --out network.csv",
        "export line network.csv --out network.csv --table legs",
    ],
)
def test_an_input_is_not_replaced_by_something_else(command):
    shutil.copy("line/demand.csv", "feed.csv")
    assert "is an input;" in refusal(command)


def test_a_workbooks_other_sheets_are_not_lost():
    network = read_network("network.csv")
    for _ in range(2):
        write_network(network, "plan.xlsx")
    add_sheet("plan.xlsx")
    for command in (
        DESIGN,
        "export line network.csv --out",
        "distances line --out",
        "perturb line --out",
        "report line network.csv --out",
    ):
        assert "has sheets that would be lost" in refusal(f"{command} plan.xlsx")
    with pytest.raises(InputError, match=r"would be lost \(my notes\)"):
        write_network(network, "plan.xlsx")


def test_one_workbook_of_results_replaces_another_until_a_sheet_is_added():
    in_process(*f"{DESIGN} other.json".split())
    for network in ("network.csv", "other.json"):
        in_process("export", "line", network, "--out", "results.xlsx")
    assert "would be lost" in refusal(f"{DESIGN} results.xlsx")
    add_sheet("results.xlsx")
    assert "(my notes)" in refusal("export line other.json --out results.xlsx")


@pytest.mark.parametrize("name", ["timetable.json", "timetable.csv"])
def test_a_timetable_is_not_stripped(name):
    in_process(*f"retime line network.csv --iterations 10 --threads 1 --out {name}".split())
    for command in (
        f"{DESIGN} {name}",
        f"{DESIGN} {name} --start-from {name} --rules standard",
        f"export line network.csv --out {name}",
        f"perturb line --out {name}",
        f"report line network.csv --out {name}",
    ):
        assert "has a timetable, which would be lost" in refusal(command)
    in_process(*f"{DESIGN} {name} --start-from {name}".split())
    assert read_network(name).has_timetable
