"""Every command that redesigns takes the limits on edits and the lanes to keep direct."""

import shutil

import pytest

from lsndp import InputError, read_network
from lsndp.formats import write_instance, write_network
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.budget import Budget
from lsndp.store.database.designs import current_design
from lsndp.store.database.runs import Reason
from tests.builders import network, service, tiny_instance
from tests.cli.command import in_process, in_process_json
from tests.feeds import HEADER

QUICK = ("--iterations", 1500, "--threads", 1)
TIMED = ("--time-limit", 0.5, "--threads", 1)
LIMITS = ("--max-edits", 1, "--edit-cost", 10, "--keep-direct", "b-c")


@pytest.fixture
def line(tmp_path, monkeypatch):
    """Only A-B has cargo, so the loop's calls at C and D lose money."""
    monkeypatch.chdir(tmp_path)
    write_instance(tiny_instance([("A", "B", 80, 2000)]), tmp_path / "line")
    write_network(network(service("ABCD", 3)), tmp_path / "now.json")
    return tmp_path / "line"


def operations(line, text):
    (line / "instance.toml").write_text(f"format = 2\n[operations]\n{text}")


def ports(found):
    return ["".join(sorted(each["calls"])) for each in found["services"]]


def test_design_and_diff_count_the_edits(line):
    command = "design", line, "--start-from", "now.json", "--out", "next.json", *QUICK
    assert in_process_json(*command)["edits"] == 2
    found = in_process_json(*command, *LIMITS)
    assert (found["changes"], found["edits"], ports(found)) == (1, 1, ["ABC"])
    assert "1 edit in all" in in_process("diff", line, "now.json", "next.json").stdout
    in_process("report", line, "next.json", "--previous", "now.json", "--out", "report.html")
    assert "1 call added, dropped or moved" in (line.parent / "report.html").read_text()


@pytest.mark.parametrize("flag", [("--max-edits", 1), ("--keep-direct", "B-C")])
def test_trade_off_and_compare_obey_each_limit(line, flag):
    """A-C-B earns just what A-B-C does, so only the cost of its second edit rules it out."""
    flag = (*flag, "--edit-cost", 10)
    steps = in_process_json("trade-off", line, "--start-from", "now.json", *flag, *TIMED)["steps"]
    assert (steps[0]["edits"], steps[-1]["edits"]) == (0, 1)
    (line.parent / "fuel.toml").write_text("bunker_usd_per_tonne = 700\n")
    rows = in_process_json("compare", line, "now.json", "fuel.toml", *flag, *QUICK)["scenarios"]
    assert [row["edits"] for row in rows] == [1, 1]


@pytest.mark.parametrize("keys", ["max_edits = 1", 'keep_direct = [["B", "C"]]'])
def test_propose_and_backtest_obey_the_instances_file(line, keys):
    weeks = "".join(f"A,B,80,2000,2026-W0{week}\n" for week in (1, 2))
    (line / "demand.csv").write_text(HEADER.rstrip() + ",week\n" + weeks)
    operations(line, keys)
    quick = ("--edit-cost", 10, *QUICK)
    assert in_process_json("propose", line, "now.json", "--out", "next.json", *quick)["edits"] == 1
    assert len(read_network("next.json").services[0].calls) == 3
    rows = in_process_json("backtest", line, "now.json", *quick)["weeks"]
    assert sorted(row["edits"] for row in rows) == [0, 1, 1]
    dear = in_process_json(
        "propose", line, "now.json", "--out", "n.json", "--edit-cost", 1e9, *QUICK
    )
    assert dear["edits"] == 0


def test_a_run_stores_its_limits_and_a_what_if_obeys_them_without_the_folder(store, line):
    operations(line, 'keep_direct = ["A B"]\nmax_edits = 5')
    in_process("load", line, "now.json")
    assert ports(in_process_json("run", line, *LIMITS, *TIMED)) == ["ABC"]
    terms = current_design(store.database, "line").run.terms
    assert (terms.max_edits, terms.edit_cost_usd) == (1, 10)
    assert terms.keep_direct == (("A", "B"), ("B", "C"))
    shutil.rmtree(line)
    assert ports(in_process_json("what-if", "line", *TIMED)) == ["ABC"]


def test_the_job_refuses_a_new_lane_that_is_not_direct_and_outlives_a_closure(store, line, caplog):
    def night(key, lanes=("B-C",), **keys):
        settings = InstanceSettings(source="line", keep_direct=list(lanes), **keys)
        run = begin_run(store, key, settings, Reason.NIGHTLY)
        found = redesign(store, run, Budget(0.1), threads=1)[0].network
        return ["".join(sorted(each.calls)) for each in found.services]

    in_process("load", line, "now.json")
    assert night("1") == ["ABC"]
    for lane, cause in (("A-D", "no direct service to keep for A-D"), ("A-X", "unknown port 'X'")):
        with pytest.raises(InputError, match=cause):
            night("2", [lane])
    assert night("3", scenario={"close_ports": ["C"]}) == ["AB"]
    caplog.clear()
    assert night("4") == night("5") == ["AB"]
    assert "no direct service is left to keep for B-C" in caplog.text
