"""The commands that need no database."""

import os
import pty
import subprocess
import sys

import pytest

from lsndp.formats import read_instance, write_network
from lsndp.problem import Network, Service
from lsndp.solver import evaluate
from tests.cli.command import in_process, in_process_json, lsndp, lsndp_json

HEAVY = {"torch", "great_expectations", "dvc", "sqlalchemy", "airflow", "pandas"}


@pytest.fixture
def network(example):
    return Network((Service(example.fleet[-1].name, ("CNSHA", "NLRTM")),))


@pytest.fixture
def network_file(network, tmp_path):
    write_network(network, tmp_path / "network.json")
    return tmp_path / "network.json"


def test_evaluate_prints_the_account_as_text_or_json(network, network_file):
    profit = evaluate(read_instance("example"), network).profit_usd

    document = lsndp_json("evaluate", "example", network_file)

    assert document["profit_usd"] == pytest.approx(profit)
    assert sum(path["ffe"] for path in document["paths"]) == pytest.approx(document["carried_ffe"])
    assert lsndp("evaluate", "example", network_file).stdout.endswith(f"{profit:,.0f}\n")


def test_evaluate_reproduces_the_papers_table(published_networks):
    network = published_networks / "Baltic-brouer-simple.json"
    document = lsndp_json("evaluate", "Baltic", network, "--rules", "relaxed", "--flow", "greedy")
    assert document["profit_usd"] == pytest.approx(260_948, abs=2)


def test_bad_input_gives_a_message_and_no_output(example, tmp_path):
    path = tmp_path / "network.json"
    assert str(path) in lsndp("evaluate", "example", path, status=1).stderr

    write_network(Network((Service(example.fleet[-1].name, ("CNSHA", "NLRTM"), 1),)), path)
    refused = lsndp("evaluate", "example", path, "--json", status=1)
    assert refused.stderr.startswith("error: the network is infeasible")
    assert refused.stdout == ""


def test_of_two_networks_the_infeasible_one_is_named(example, network_file, tmp_path):
    bad, out = tmp_path / "bad.json", ("--out", tmp_path / "report.html")
    write_network(Network((Service(example.fleet[-1].name, ("CNSHA", "NLRTM"), 1),)), bad)
    for arguments in (
        ("report", "example", network_file, "--previous", bad, *out),
        ("report", "example", bad, "--previous", network_file, *out),
        ("diff", "example", network_file, bad),
    ):
        error = in_process(*arguments, status=1).exception
        assert str(error).startswith(f"{bad}: the network is infeasible")


def test_validate_gives_its_verdict_as_json(example, tmp_path):
    assert in_process_json("validate", "example")["demands"] == len(example.demands)

    feed = tmp_path / "feed.csv"
    feed.write_text("origin,destination,ffe_per_week,revenue_usd_per_ffe\nCNSHA,NLRTM,5,\n")
    verdict = in_process_json("validate", "example", "--demand", feed, status=1)
    assert verdict["valid"] is False
    assert verdict["problems"] == [{"line": 2, "cause": "revenue_usd_per_ffe is blank"}]


@pytest.mark.parametrize(
    "arguments",
    ["--help", "evaluate example network.json", "design example --iterations 10 --out new.json"],
)
def test_light_commands_import_nothing_heavy(arguments, network_file):
    command = [sys.executable, "-X", "importtime", "-m", "lsndp", *arguments.split()]
    finished = subprocess.run(
        command, cwd=network_file.parent, capture_output=True, text=True, check=True
    )
    imported = {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & HEAVY


def test_progress_is_a_bar_on_a_terminal_and_leaves_standard_output_alone():
    script = """
from lsndp.cli.progress import progress
with progress("Searching", 60) as update:
    update("best [profit] 12")
    print("result")
"""
    screen, terminal = pty.openpty()
    try:
        output = subprocess.check_output(
            [sys.executable, "-c", script], stderr=terminal, env=os.environ | {"TERM": "xterm"}
        )
        shown = os.read(screen, 65536)
    finally:
        os.close(screen)
        os.close(terminal)

    assert output == b"result\n"
    assert b"Searching" in shown
    assert b"best [profit] 12" in shown
