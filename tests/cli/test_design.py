"""``lsndp design``."""

import json
import os
import signal
import subprocess
import sys
import time
from itertools import islice

import pytest

from lsndp import evaluate, read_instance, read_network
from lsndp.formats.instances.sources import bundled_network
from lsndp.planning.budget import Budget
from tests.cli.command import in_process, in_process_json, lsndp_json


def test_the_file_earns_what_is_printed_and_can_be_started_from(tmp_path):
    out = tmp_path / "new folder" / "network.json"
    common = ("design", "example", "--out", out, "--case", "low")

    first = in_process_json(*common, "--iterations", 500)
    rescored = evaluate(read_instance("example", case="low"), read_network(out))
    again = in_process(*common, "--start-from", out, "--no-search")

    assert (first["source"], first["origin"], first["interrupted"]) == ("search", None, False)
    assert first["profit_usd"] == pytest.approx(rescored.profit_usd)
    assert f"{first['profit_usd']:,.0f}\n" in again.stdout
    assert again.stdout.endswith(f"{out}, unchanged.\n")


def test_the_time_limit_is_used_and_kept(tmp_path):
    """It is kept if the CPU time is within it. That, unlike the clock, is immune to other work."""
    effort, before_s = ("--time-limit", 3, "--threads", 1), os.times().children_user
    result = lsndp_json("design", "example", "--out", tmp_path / "n.json", *effort)
    assert result["seconds"] > 2
    assert os.times().children_user - before_s < 3.75


@pytest.mark.parametrize(("limit_s", "said"), [(2, ["6 s more than its limit of 2"]), (8, [])])
def test_a_limit_that_start_up_has_passed_is_said(tmp_path, monkeypatch, caplog, limit_s, said):
    """After 7.5 s a search still gets a tenth of the limit. So 8 s are passed by too little."""
    monkeypatch.setattr(Budget, "spent_s", lambda _: 7.5)
    caplog.set_level("INFO", "lsndp")
    in_process("design", "example", "--out", tmp_path / "n.json", "--time-limit", limit_s)
    assert [each.partition("about ")[2] for each in caplog.messages if "limit" in each] == said


def stopped(signals, *arguments):
    """Run a command, and send it these signals once its search reports progress."""
    script = "import lsndp.cli.progress as p; p._PLAIN_INTERVAL_S = 0; import lsndp.__main__"
    with subprocess.Popen(
        [sys.executable, "-c", script, *map(str, arguments), "--threads", "1", "--json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A suite started in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert len(list(islice(filter(lambda line: " s: " in line, process.stderr), 3))) == 3
        for each in signals:
            process.send_signal(each)
            time.sleep(0.005)
        output, messages = process.communicate(timeout=60)
    assert process.returncode == 0, messages
    return json.loads(output), messages


@pytest.mark.parametrize(
    "signals", [[signal.SIGINT], [signal.SIGTERM] * 2], ids=["Ctrl-C", "as timeout sends it"]
)
def test_a_signal_writes_the_best_network_so_far(tmp_path, signals):
    out = tmp_path / "network.json"

    result, messages = stopped(signals, "design", "example", "--out", out, "--time-limit", 100)

    assert result["interrupted"]
    assert "best network so far" in messages
    assert result["services"]
    written = evaluate(read_instance("example"), read_network(out))
    assert result["profit_usd"] == pytest.approx(written.profit_usd)


def test_sigterm_writes_the_best_timetable_so_far(tmp_path):
    out, given = tmp_path / "network.json", bundled_network("regional")
    arguments = "retime", "regional", given, "--out", out, "--time-limit", 100

    result, _ = stopped([signal.SIGTERM], *arguments)

    written = evaluate(read_instance("regional"), read_network(out))
    assert (result["interrupted"], result["profit_usd"]) == (
        True,
        pytest.approx(written.profit_usd),
    )


def test_sigterm_with_nothing_to_keep_still_ends_the_process_by_that_signal():
    script = (
        "import signal; from lsndp.cli.signals import sigterm_as_ctrl_c\n"
        "with sigterm_as_ctrl_c(): signal.raise_signal(signal.SIGTERM)"
    )
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (ended.returncode, ended.stderr) == (-signal.SIGTERM, b"")


@pytest.mark.parametrize(
    ("out", "cause"),
    [(".", "it is a folder"), ("pipe", "not an ordinary file"), ("file/n.json", "is not a folder")],
)
def test_an_unwritable_file_is_refused_before_the_search(tmp_path, out, cause):
    (tmp_path / "file").touch()
    os.mkfifo(tmp_path / "pipe")

    refusal = str(in_process("design", "example", "--out", tmp_path / out, status=1).exception)

    assert refusal.startswith(f"{tmp_path / out}: cannot be written")
    assert cause in refusal
