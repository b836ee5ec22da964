"""``lsndp design``."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

from lsndp import evaluate, read_instance, read_network
from tests.cli.command import lsndp, lsndp_json


def test_the_file_earns_what_is_printed_and_can_be_started_from(tmp_path):
    out = tmp_path / "new folder" / "network.json"
    common = ("design", "example", "--out", out, "--case", "low")

    first = lsndp_json(*common, "--iterations", 500)
    rescored = evaluate(read_instance("example", case="low"), read_network(out))
    again = lsndp(*common, "--start-from", out, "--no-search")

    assert (first["source"], first["origin"], first["interrupted"]) == ("search", None, False)
    assert first["profit_usd"] == pytest.approx(rescored.profit_usd)
    assert f"{first['profit_usd']:,.0f}\n" in again.stdout
    assert again.stdout.endswith(f"{out}, unchanged.\n")


def test_the_time_limit_is_used_and_kept(tmp_path):
    result = lsndp_json("design", "example", "--out", tmp_path / "n.json", "--time-limit", 2)
    assert 1.5 < result["seconds"] < 2.5


def test_ctrl_c_writes_the_best_network_so_far(example, tmp_path):
    out = tmp_path / "network.json"
    arguments = ["design", "example", "--out", out, "--time-limit", "100", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "lsndp", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A suite started in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().startswith("Designing")
        time.sleep(1.5)
        process.send_signal(signal.SIGINT)
        output, messages = process.communicate(timeout=20)

    result = json.loads(output)
    assert (process.returncode, result["interrupted"]) == (0, True)
    assert "best network so far" in messages
    assert result["services"]
    assert result["profit_usd"] == pytest.approx(evaluate(example, read_network(out)).profit_usd)


@pytest.mark.parametrize(
    ("out", "cause"),
    [(".", "it is a folder"), ("pipe", "not an ordinary file"), ("file/n.json", "is not a folder")],
)
def test_an_unwritable_file_is_refused_before_the_search(tmp_path, out, cause):
    (tmp_path / "file").touch()
    os.mkfifo(tmp_path / "pipe")

    refused = lsndp("design", "example", "--out", tmp_path / out, status=1)

    assert refused.stderr.startswith(f"error: {tmp_path / out}: cannot be written")
    assert cause in refused.stderr
