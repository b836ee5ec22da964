"""What a planner does: disrupt, redesign and compare."""

import pytest

from benchmarks.runs import best_network_path
from lsndp import design, read_network, write_network
from lsndp.problem import Via
from tests.cli.command import in_process, in_process_json

QUICK = ("--iterations", 4000, "--threads", 1)


@pytest.fixture(scope="module")
def in_service(example, tmp_path_factory):
    file = tmp_path_factory.mktemp("network") / "in service.json"
    write_network(design(example, iterations=20_000, threads=1).evaluation.network, file)
    return file


def test_with_suez_closed_a_redesign_beats_the_repaired_network(linerlib, tmp_path):
    name, out = "WorldSmall_Fixed_Sep", tmp_path / "new.json"
    old, closed = best_network_path(name), ("--close-canal", "suez")

    repaired = in_process_json("evaluate", name, old, *closed)
    found = in_process_json("design", name, "--start-from", old, *closed, "--out", out, *QUICK)

    assert found["repairs"] == repaired["repairs"] != []
    assert found["profit_usd"] > repaired["profit_usd"]
    assert not {Via.SUEZ, Via.BOTH} & {via for s in read_network(out).services for via in s.via}
    again = in_process_json("evaluate", name, out)
    assert again["profit_usd"] == pytest.approx(found["profit_usd"])


def test_flags_add_to_a_scenario_file_and_repairs_are_listed_apart(in_service, tmp_path):
    (file := tmp_path / "slump.toml").write_text('[scale_demand]\n"North Europe" = 0.3')
    scenario = ("--scenario", file, "--close-port", "LKCMB", "--bunker-price", 900)
    limits = ("--start-from", in_service, "--max-changes", 1, "--out", tmp_path / "new.json")

    found = in_process_json("design", "example", *scenario, *limits, *QUICK)
    compared = in_process_json("diff", "example", in_service, tmp_path / "new.json", *scenario)

    assert found["scenario"].startswith("LKCMB closed, bunker at 900 USD a tonne, demand of North")
    assert "drops the call" in found["repairs"][0]
    assert found["changes"] == 1
    for key in ("repairs", "changes", "changed", "profit_usd"):
        assert compared[key] == found[key]
    text = in_process("design", "example", *scenario, *limits, *QUICK).stdout
    assert text.index("Forced repairs:") < text.index("Chosen changes:")


def test_the_trade_off_never_falls_and_keeps_to_each_limit(in_service, tmp_path):
    options = ("--scale-demand", "CN=3", "--time-limit", 1, "--lock", 1, "--out", tmp_path)
    steps = in_process_json("trade-off", "example", "--start-from", in_service, *options)["steps"]

    assert [step["max_changes"] for step in steps] == [0, 1, 2, 4, 8, None]
    assert all(step["changes"] <= step["max_changes"] for step in steps[:-1])
    gains = [step["gain_usd"] for step in steps]
    assert gains == sorted(gains) != [0] * 6
    last = read_network(tmp_path / "changes-unlimited.json")
    assert read_network(in_service).services[0] in last.services


def test_evaluate_explains_and_samples(in_service, tmp_path):
    as_designed = ("--rules", "standard", "--set", "rejection_usd_per_ffe=1000")
    asked = ("evaluate", "example", in_service, *as_designed, "--explain", "--samples", 9)
    found = in_process_json(*asked)
    assert found["sampled"]["p5_usd"] < found["sampled"]["mean_usd"] < found["sampled"]["p95_usd"]
    assert all(service["worth_usd"] > 0 for service in found["services"])
    assert all(path["transit_days"] > 0 for path in found["paths"])
    assert "Profit lost without it" in in_process(*asked).stdout
    in_process(
        "report", "example", in_service, "--close-canal", "suez", "--out", tmp_path / "r.html"
    )
    assert "Forced repairs" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--vessels", "Feeder_700=2"], "is not of the form Feeder_450=+2"),
        (["--scale-demand", "1.5"], "is not of the form CN=1.2"),
        (["--lock", "99"], "has no service '99' to lock"),
        (["--scenario", "missing.toml"], "missing.toml: cannot be read"),
    ],
)
def test_a_bad_flag_is_refused(in_service, tmp_path, flags, message):
    arguments = ("design", "example", "--start-from", in_service, "--out", tmp_path / "new.json")
    assert message in str(in_process(*arguments, *flags, status=1).exception)


def test_a_disruption_does_not_excuse_a_mistake_in_the_network(in_service, tmp_path):
    (file := tmp_path / "typo.json").write_text(in_service.read_text().replace("CNSHA", "CNSHX"))
    refused = in_process("evaluate", "example", file, "--close-canal", "suez", status=1)
    assert "unknown port CNSHX" in str(refused.exception)


def test_design_gives_the_bound_and_the_gap_when_asked(tmp_path):
    arguments = ("design", "example", "--out", tmp_path / "new.json", *QUICK)

    found = in_process_json(*arguments, "--bound")

    assert found["gap_usd"] == found["upper_bound_usd"] - found["profit_usd"] > 0
    assert "No network can earn more than" in in_process(*arguments, "--bound").stdout
    assert in_process_json(*arguments)["upper_bound_usd"] is None
