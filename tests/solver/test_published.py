"""The evaluator against the networks and profits that others have published."""

import csv
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest

from lsndp.formats import read_instance, read_network
from lsndp.problem import InfeasibleNetworkError, Network
from lsndp.solver import evaluate, violations
from tests import oracle

instance_of = cache(read_instance)


@pytest.fixture(scope="module")
def logs(linerlib):
    return linerlib / "results" / "BrouerDesaulniersPisinger2014"


def test_every_expected_profit_is_reproduced(published_networks):
    with (published_networks / "expected.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    found, expected = {}, {}
    for row in rows:
        case = (row["network"], row["instance"], row["rules"], row["flow"])
        instance = instance_of(row["instance"], rules=row["rules"])
        network = read_network(published_networks / row["network"])
        found[case] = evaluate(instance, network, row["flow"]).profit_usd
        expected[case] = float(row["profit_usd_per_week"])
    assert rows
    assert found == pytest.approx(expected, rel=1e-6, abs=2)


def test_every_expected_profit_under_transit_limits_is_reproduced(published_networks):
    with (published_networks / "expected-on-time.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["rules"] for row in rows} == {"timed", "scheduled"}
    for row in rows:
        feed = published_networks.parent / "feeds" / f"{row['instance']}.csv"
        demand = feed if feed.exists() else None
        instance = instance_of(row["instance"], rules=row["rules"], demand=demand)
        network = read_network(published_networks / row["network"])
        found = evaluate(instance, network)
        expected = pytest.approx(float(row["profit_usd_per_week"]), rel=1e-6, abs=2)
        assert found.profit_usd == expected, row
        assert oracle.broken_rules(instance, network) == []
        assert oracle.profit_usd(instance, network, oracle.retrace(found)[0]) == expected, row


def test_every_expected_profit_with_empties_is_reproduced(published_networks):
    with (published_networks / "expected-empties.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        feed = published_networks.parent / "feeds" / f"{row['instance']}.csv"
        instance = instance_of(row["instance"], rules=row["rules"], demand=feed)
        instance = instance.with_parameters(imbalance_usd_per_ffe=1500)
        found = evaluate(instance, read_network(published_networks / row["network"]))
        assert found.profit_usd == pytest.approx(float(row["profit_usd"]), rel=1e-6, abs=2), row


def test_a_carriers_profit_is_reproduced_with_each_rule_left_out(published_networks, tmp_path):
    """Each column, parameter or key is deleted from a copy of the files, as a user would."""
    folder = published_networks.parent / "carrier"
    with (folder / "expected.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 5
    for number, row in enumerate(rows):
        name, line = row["left_out"], tmp_path / str(number)
        line.mkdir()
        for path in (folder / "line").glob("*.csv"):
            table = pd.read_csv(path, dtype=str, keep_default_na=False)
            table.drop(columns=name, errors="ignore").to_csv(line / path.name, index=False)
        settings = (folder / "line" / "instance.toml").read_text()
        if name == "imbalance_usd_per_ffe":
            settings = settings.replace(name, f"# {name}")
        (line / "instance.toml").write_text(settings)
        network = read_network(folder / "network.json")
        network = replace(network, partners=()) if name == "partners" else network
        found = evaluate(read_instance(line, rules=row["rules"]), network)
        assert found.profit_usd == pytest.approx(float(row["profit_usd"]), rel=1e-6, abs=2), row


def test_table_1_of_dutta_lin_and_jin(published_networks):
    network = read_network(published_networks / "Baltic-brouer-simple.json")
    costs = evaluate(instance_of("Baltic", rules="relaxed"), network, "greedy").costs
    fuel_usd = costs.sailing_fuel_usd + costs.idle_fuel_usd
    assert [
        costs.revenue_usd,
        costs.handling_usd,
        costs.penalty_usd,
        costs.charter_usd,
        fuel_usd + costs.port_calls_usd + costs.canal_fees_usd,
        costs.spare_vessel_income_usd,
        costs.profit_usd,
    ] == pytest.approx([3_687_260, 2_109_876, 389_000, 245_176, 689_083, 6_823, 260_948], abs=1)


def test_the_published_mediterranean_network_cannot_be_sailed(published_networks):
    network = read_network(published_networks / "Mediterranean-brouer.json")
    with pytest.raises(InfeasibleNetworkError) as error:
        evaluate(read_instance("Mediterranean"), network)
    assert error.value.violations == (
        "service 2 makes 8 calls a week with 1 vessel, which leaves no hours to sail",
    )


def test_the_baltic_log_is_reproduced_but_for_its_erratum(logs):
    """The log charges no fuel while the third service waits: 120 hours less 894 miles at 10."""
    baltic = instance_of("Baltic", rules="standard")
    evaluation = evaluate(baltic, read_network(logs / "Baltic_best_base.log", baltic))
    waiting_usd = (120 - 89.4) / 24 * 2.4 * 600
    assert evaluation.profit_usd == pytest.approx(246_605 - waiting_usd, abs=1)
    assert evaluation.costs.idle_fuel_usd == pytest.approx(19_020 + waiting_usd)
    speeds = [service.speed_knots for service in evaluation.services]
    assert speeds == pytest.approx([11.1944, 15.4954, 10], abs=1e-4)


@pytest.mark.parametrize(
    ("name", "log"),
    [
        ("WAF", "WAF_base_best"),
        ("Pacific", "Corrected_Pacific_base_pid_18529_7"),
        ("WorldSmall", "WorldSmall_Best_Base"),
        ("EuropeAsia", "EuropeAsia_pid_26674_12"),
    ],
)
def test_each_service_has_the_miles_speed_and_costs_in_its_log(logs, name, log):
    path, instance = logs / f"{log}.log", instance_of(name, rules="standard")
    services = evaluate(instance, read_network(path, instance), "greedy").services
    lines = [line.strip() for line in path.read_text(errors="replace").splitlines()]
    for field, label in {
        "distance_nm": "voyage distance",
        "speed_knots": "speed",
        "port_calls_usd": "Port call cost",
        "charter_usd": "Total TC cost",
    }.items():
        logged = [float(line.split()[-1]) for line in lines if line.startswith(label)]
        assert [getattr(each, field) for each in services] == pytest.approx(logged, rel=1e-5)


def test_linerlibs_example_rotations_are_checked_like_any_network(linerlib):
    """The second has a class that Baltic lacks. The first has weeks to spare, so it crawls."""
    baltic = instance_of("Baltic", rules="standard")
    network = read_network(linerlib / "data" / "rots.json")
    assert violations(baltic, network) == ["service 2 uses the unknown vessel class Panamax_1200"]
    (first,) = evaluate(baltic, Network(network.services[:1])).services
    assert (first.vessels, first.speed_knots, first.charter_usd) == (3, 10, 3 * 7 * 5000)
