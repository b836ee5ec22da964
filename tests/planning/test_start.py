from lsndp.planning.start import start_under
from lsndp.problem import Scenario
from lsndp.solver import evaluate
from tests.builders import network, service, tiny_instance, with_route


def test_a_repair_is_listed_even_if_the_file_names_no_canal():
    base = with_route(tiny_instance(), "AD", "suez", 700)
    _, start = start_under(Scenario(("suez",)), base, network(service("AD")))
    assert "no longer passes Suez" in start.forced[0]


def test_services_keep_the_planners_numbers_after_one_is_closed():
    old = network(service("CD", 1), service("AB", 1), service("BC", 1))
    instance, start = start_under(Scenario(close_ports=("D",)), tiny_instance(), old, ["2"])
    new = evaluate(instance, network(service("AB", 1), service("BC", 2)))
    assert start.locked == {1}
    assert start.chosen(new) == ["Service 3 (Small, now 2) has 2 vessels, not 1."]
