import pickle
from dataclasses import replace

import pytest
from matplotlib.figure import Figure

import lsndp
from lsndp import InfeasibleNetworkError, design, evaluate
from lsndp.planning.start import start_under
from lsndp.problem import Scenario
from tests.builders import SMALL, network, service, tiny_instance, with_route


def test_a_repair_is_listed_even_if_the_file_names_no_canal():
    base = with_route(tiny_instance(), "AD", "suez", 700)
    start = start_under(base.under(Scenario(("suez",))), network(service("AD")))
    assert "no longer passes Suez" in start.forced[0]


def test_services_keep_the_planners_numbers_after_one_is_closed():
    old = network(service("CD", 1), service("AB", 1), service("BC", 1))
    instance = tiny_instance().under(Scenario(close_ports=("D",)))
    start = start_under(instance, old, ["2"])
    new = evaluate(instance, network(service("AB", 1), service("BC", 2)))
    assert start.locked == {1}
    assert start.chosen(new) == ["Service 3 (Small, now 2) has 2 vessels, not 1."]


WITHOUT_D = Scenario(close_ports="D")
IN_SERVICE = network(service("CD", 1), service("BC", 2), service("AB", 2))


@pytest.mark.parametrize(
    "then",
    [
        lambda instance: pickle.loads(pickle.dumps(instance)),
        lambda instance: instance.under(Scenario(bunker_usd_per_tonne=700)),
        lambda instance: instance.with_parameters(call_hours=20).with_rules("timed"),
        lambda instance: instance.in_case("high"),
    ],
)
def test_a_design_repairs_what_its_scenario_breaks_and_counts_that_as_no_change(then):
    base = tiny_instance(fleet=[replace(SMALL, vessels=5)])
    found = design(then(base.under(WITHOUT_D)), start_from=IN_SERVICE, max_changes=0, iterations=9)
    assert [each.calls for each in found.evaluation.network.services] == [("B", "C"), ("A", "B")]
    assert [sentence[:19] for sentence in found.repairs] == ["Service 1 is closed"]
    assert "1 repair," in repr(found)


def test_a_lock_is_by_the_number_given_even_if_a_repair_closes_an_earlier_service():
    """B-C carries nothing, so only its lock saves it."""
    instance = tiny_instance(fleet=[replace(SMALL, vessels=5)]).under(WITHOUT_D)
    for locked, is_kept in (([2], True), ([3], False)):
        found = design(instance, start_from=IN_SERVICE, locked=locked, iterations=2000, threads=1)
        assert (("B", "C") in [s.calls for s in found.evaluation.network.services]) is is_kept


def test_a_start_that_no_scenario_broke_is_refused():
    base = tiny_instance(fleet=[replace(SMALL, vessels=5)])
    closed = base.under(WITHOUT_D)
    for instance in (
        tiny_instance(),  # a vessel short
        tiny_instance().under(WITHOUT_D),
        closed.with_rules("scheduled"),
        closed.in_case("low"),
        replace(closed, name="edited by hand"),
    ):
        with pytest.raises(InfeasibleNetworkError):
            design(instance, start_from=IN_SERVICE, iterations=9)


def test_an_analyst_goes_from_tables_to_a_closed_canal_and_a_report(example, tmp_path):
    line = lsndp.Instance.from_tables(**example.to_tables())
    line = line.with_rules("standard").with_parameters(rejection_usd_per_ffe=1000)
    effort = {"iterations": 2000, "threads": 1}
    lsndp.write_network(design(line, **effort).evaluation.network, tmp_path / "services.json")
    today = lsndp.evaluate(line, lsndp.read_network(tmp_path / "services.json"))
    plan = design(line, start_from=today.network, max_changes=2, seed=1, **effort).evaluation
    assert plan.tables.cargo.carried_ffe.sum() == pytest.approx(plan.carried_ffe.sum())
    assert lsndp.compare(today, plan).gain_usd >= 0
    assert lsndp.compare(today, plan).change_count <= 2

    closed = line.under(lsndp.Scenario(close_canals=["suez"]))
    diverted = design(closed, start_from=plan.network, **effort)
    assert "suez" in set(plan.tables.legs.via) - set(diverted.evaluation.tables.legs.via)
    assert any("Suez" in sentence for sentence in diverted.repairs)

    assert plan.plot(Figure().subplots()).has_data()
    plan.write_report(tmp_path / "plan.html")
    assert f"{plan.profit_usd:,.0f}" in (tmp_path / "plan.html").read_text("utf-8")
