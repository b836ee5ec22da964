"""For the same inputs, every way to a design's profit gives the same figure, to the dollar."""

import csv
import re
import tomllib
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

from lsndp import Case, InfeasibleNetworkError, Instance, Network, Rules, Scenario, evaluate
from lsndp.formats import read_network, write_instance, write_network
from lsndp.formats.scenario_file import write_scenario
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings
from lsndp.pipeline.versioned import undisrupted
from lsndp.planning.budget import Budget
from lsndp.planning.start import start_under
from lsndp.problem.parameters import value_text
from lsndp.store.database.runs import Reason
from tests.builders import network, service, tiny_instance
from tests.cli.command import in_process, in_process_json
from tests.oracle.generate import random_instance
from tests.oracle.generate_timed import committed, with_network
from tests.postgres import query

SEEDS = [pytest.param(seed, marks=[pytest.mark.slow] * (seed != 2)) for seed in range(24)]


@dataclass(frozen=True)
class Drawn:
    """``instance`` is what the folder and the settings should give, and was never in a file."""

    instance: Instance
    network: Network
    scenario: Scenario
    settings: InstanceSettings

    @property
    def flags(self) -> list[str]:
        flags = ["--case", self.settings.case]
        flags += ["--rules", self.settings.rules] if self.settings.rules else []
        for name, value in self.settings.parameters.items():
            flags += ["--set", f"{name}={value_text(value)}"]
        return flags


def draw(seed: int, folder: Path) -> Drawn:
    """Twelve seeds meet each set of rules in each case. Two networks in three count no vessels.

    The rules and each parameter are either in ``instance.toml``, or flags that overrule it.
    """
    rng = np.random.default_rng(seed)
    rules, case = list(Rules)[seed % 4], list(Case)[seed % 3]
    base = committed(rng, random_instance(rng, rules, most_ports=6))
    base = base.with_parameters(bunker_usd_per_tonne=rng.choice([15.5, 150, 2500]))
    instance, drawn = with_network(rng, base.in_case(case))
    if seed % 3 != seed // 12:
        drawn = Network(tuple(replace(each, vessels=None) for each in drawn.services))
    flagged = {name: value for name, value in vars(base.parameters).items() if rng.random() < 0.5}
    rules_flag = rules if rng.random() < 0.5 else None
    in_files = replace(base, ports=instance.ports, demands=instance.demands)
    shares = {"buffer_share", "demand_noise", "empty_lift_share", "delay_chance", "min_on_time"}
    in_files = in_files.with_parameters(**dict.fromkeys(flagged.keys() - shares, 7))
    write_instance(in_files.with_rules(list(Rules)[seed % 4 - 1] if rules_flag else rules), folder)
    settings = InstanceSettings(source=str(folder), rules=rules_flag, case=case, parameters=flagged)
    return Drawn(instance, drawn, draw_scenario(rng, instance, drawn), settings)


def draw_scenario(rng: np.random.Generator, instance: Instance, sailed: Network) -> Scenario:
    """One that the network can be repaired for."""
    codes = list(instance.port_index)
    while True:
        parts = {
            "close_canals": [str(rng.choice(["suez", "panama"]))],
            "close_ports": [str(rng.choice(codes))],
            "vessels": {"Small": int(rng.integers(-6, 3)), "Large": -int(rng.integers(5))},
            "bunker_usd_per_tonne": float(rng.choice([0, 40, 1900.25])),
            "scale_demand": {str(code): rng.uniform(0, 3) for code in rng.choice(codes, 2)},
            "carbon_price": {str(rng.choice(codes)): 300.0, "": 85.5},
        }
        scenario = Scenario(**{name: part for name, part in parts.items() if rng.random() < 0.6})
        try:
            start_under(instance.under(scenario), sailed)
        except InfeasibleNetworkError:
            continue
        return scenario


def figures(url: str, folder: Path, design_id: int, flags: list) -> dict[str, float]:
    """A design's profit by each way to it. ``flags`` tell `evaluate` what it was made for."""
    file, table, page = (folder.with_name(f"{design_id}.{end}") for end in ("json", "csv", "html"))
    design = "--design", design_id
    (row,) = query(url, "select profit_usd from design_history where design_id = %s", design_id)
    found = {
        "row": row.profit_usd,
        "replay": in_process_json("replay", design_id)["replayed_profit_usd"],
        "export": in_process_json("export", folder, *design, "--out", file)["profit_usd"],
        "exported network": in_process_json("evaluate", folder, file, *flags)["profit_usd"],
    }
    in_process("export", folder, *design, "--out", table, "--table", "history")
    with table.open(encoding="utf-8-sig") as opened:
        found["exported table"] = float(next(csv.DictReader(opened))["profit_usd"])
    in_process("report", folder, *design, "--out", page)
    return found | {"report": reported_usd(page)}


def reported_usd(page: Path) -> float:
    figure = re.search(r'id="profit"[^>]*>([^<]+)', page.read_text("utf-8"))[1]
    return float(figure.replace(",", "").replace("\N{MINUS SIGN}", "-"))


def assert_all_are(expected_usd: float, found: dict[str, float]) -> None:
    assert found == pytest.approx(dict.fromkeys(found, expected_usd), abs=0.51, rel=0)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_load_a_what_if_and_a_night_agree_with_evaluate(store, tmp_path, seed):
    url, folder = store.database.url, tmp_path / "line"
    file, scenario_file = tmp_path / "network.json", tmp_path / "scenario.toml"
    drawn = draw(seed, folder)
    write_network(drawn.network, file)
    write_scenario(drawn.scenario, scenario_file)
    disruption, disrupted = ["--scenario", scenario_file], drawn.instance.under(drawn.scenario)
    assert drawn.network.services

    printed = {
        name: in_process_json(name, folder, file, *drawn.flags)["profit_usd"]
        for name in ("evaluate", "load")
    }
    expected_usd = evaluate(drawn.instance, drawn.network).profit_usd
    assert_all_are(expected_usd, printed | figures(url, folder, 1, drawn.flags))

    flags = drawn.flags + disruption
    repaired = in_process_json("evaluate", folder, file, *flags)["profit_usd"]
    only_repairs = "--max-changes", 0, "--time-limit", 0.1, "--threads", 1
    what_if = in_process_json("what-if", folder, *disruption, *only_repairs)["profit_usd"]
    assert_all_are(repaired, {"what-if": what_if} | figures(url, folder, 2, flags))

    settings = drawn.settings.model_copy(
        update={"scenario": tomllib.loads(scenario_file.read_text())}
    )
    run = begin_run(store, "night", settings, Reason.NIGHTLY)
    night, _ = redesign(store, run, Budget(0.1), threads=1)
    assert_all_are(evaluate(disrupted, night.network).profit_usd, figures(url, folder, 3, flags))
    (before,) = query(url, "select previous_profit_usd from current_designs")
    assert_all_are(repaired, before._asdict())
    stored = undisrupted(store, run)
    assert (stored.ports, stored.fleet) == (drawn.instance.ports, drawn.instance.fleet)
    assert np.array_equal(stored.routes.distance_nm, drawn.instance.routes.distance_nm)


@pytest.mark.parametrize(("price", "vessels"), [(10, 1), (600, 2)])
def test_vessels_that_a_network_leaves_out_follow_the_bunker_price(store, tmp_path, price, vessels):
    """One vessel sails A-C's 2,880 miles in 144 hours, at 20 knots, and burns 667 tonnes.

    Two sail at the least speed, 10 knots, and burn 167. The second costs 7,000 USD, so it pays
    at any price above about 14 USD a tonne.
    """
    folder, file = tmp_path / "tiny", tmp_path / "network.json"
    write_instance(tiny_instance([("A", "C", 80, 2000)]), folder)
    write_network(network(service("AC")), file)
    flags = ["--set", "call_hours=12", "--set", f"bunker_usd_per_tonne={price}"]

    loaded = in_process_json("load", folder, file, *flags)
    in_process("export", folder, "--out", tmp_path / "exported.json")

    assert read_network(tmp_path / "exported.json").services[0].vessels == vessels
    assert loaded["profit_usd"] == in_process_json("evaluate", folder, file, *flags)["profit_usd"]
