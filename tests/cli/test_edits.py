"""``lsndp train --start-from``, and designing with what it writes."""

import subprocess
import sys

import pytest

from lsndp import design, read_instance, write_network
from lsndp.agent.editing import edit_checkpoint
from tests.cli.command import in_process, in_process_json
from tests.models import with_edit_policy


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    path = tmp_path_factory.mktemp("in service") / "network.json"
    in_process("design", "example", "--iterations=3000", "--threads=1", "--out", path)
    return path


def test_it_trains_on_the_network_under_its_limits(network, tmp_path):
    command = ("train", "example", "--start-from", network, "--out", tmp_path, "--updates=1")
    printed = in_process_json(
        *command, "--max-changes=2", "--lock=1", "--threads=1", "--device=cpu"
    )
    saved = edit_checkpoint.load(tmp_path).manifest
    assert (printed["policy"], printed["episodes"], printed["rival"]) == ("edits", 1, "search")
    assert (printed["trial"], printed["promoted"]) == (saved.trial.model_dump(mode="json"), False)
    assert (printed["evidence"], printed["device"]) == (saved.evidence.model_dump(), "cpu")
    assert (saved.recipe.max_changes, saved.recipe.locked) == (2, (1,))


def test_it_says_when_the_time_was_too_short(network, tmp_path):
    command = ("train", "example", "--start-from", network, "--out", tmp_path, "--time-limit=0.1")
    text = in_process(*command).stdout
    assert "There was no time to try it against the search alone" in text
    assert "Searches will not use it yet" in text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--max-changes=1"], "limits on changes need --start-from"),
        (["--start-from={}", "--policy=encoder"], "cannot be given with --start-from"),
        (["--start-from={}", "--flow=priced"], "cannot be given with --start-from"),
        (["--start-from={}", "--preset=cpu"], "cannot be given with --start-from"),
        (["--start-from={}", "--lock=99"], "has no service '99' to lock"),
    ],
)
def test_options_that_do_not_fit_are_refused(network, tmp_path, options, message):
    given = [option.format(network) for option in options]
    error = in_process("train", "example", "--out", tmp_path, *given, status=1).exception
    assert message in str(error)


def test_a_limited_design_uses_the_edit_policy_and_never_loads_torch(network, tmp_path):
    given = ["--model", with_edit_policy(tmp_path), "--start-from", network, "--max-changes=1"]
    command = [
        "-m",
        "lsndp",
        "design",
        "example",
        "--iterations=99",
        "--out",
        tmp_path / "new.json",
    ]
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *command, *given],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "with the model's edit policy" in done.stdout
    assert "safetensors" in done.stderr
    assert " torch" not in done.stderr
    assert "is not used" not in done.stderr


def test_a_network_with_a_timetable_is_trained_on_under_the_scheduled_rules(tmp_path):
    instance = read_instance("example", rules="scheduled")
    timetabled = design(instance, iterations=3000, threads=1).evaluation.network
    write_network(timetabled, file := tmp_path / "network.json")

    text = in_process("train", "example", "--start-from", file, "--out", tmp_path, "--updates=0")

    assert "under the scheduled rules" in text.stdout
    assert edit_checkpoint.load(tmp_path).manifest.recipe.rules == "scheduled"
