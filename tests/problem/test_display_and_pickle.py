"""Values show themselves in a notebook, and cross a process pool unchanged."""

import copy
import pickle
import re
from dataclasses import replace
from html import unescape

import numpy as np
import pytest

import lsndp
from lsndp import Network, Scenario, Service
from tests.builders import SHUTTLE_USD, SMALL, network, service, tiny_instance

COPIES = {
    "protocol 4": lambda value: pickle.loads(pickle.dumps(value, 4)),
    "protocol 5": lambda value: pickle.loads(pickle.dumps(value, 5)),
    "deepcopy": copy.deepcopy,
}
MARKUP = "<img src=x>&amp;"


def rows_of(value):
    rows = re.findall(r"<tr>(.*?)</tr>", value._repr_html_())
    return [list(map(unescape, re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", row))) for row in rows]


@pytest.mark.parametrize("how", COPIES)
def test_a_copy_is_equal_and_still_frozen(how):
    """The shuttle carries 80 FFE at 2,000 USD, less two lifts of 100."""
    original, shuttle = tiny_instance(), network(service("AB", 1, via="open open"))
    scenario = Scenario("suez", "D", {"Small": -1}, 600, {"C": 2})
    lsndp.evaluate(original, shuttle)
    instance, *others = COPIES[how]((original, shuttle, scenario))

    assert others == [shuttle, scenario]
    assert hash(others[1]) == hash(scenario)
    profit_usd = lsndp.evaluate(instance.under(others[1]), others[0]).profit_usd
    assert profit_usd == pytest.approx(80 * 1800 - SHUTTLE_USD)
    for array in (*vars(instance.demands).values(), *vars(instance.routes).values()):
        with pytest.raises(ValueError, match="read-only"):
            array[...] = np.zeros_like(array)
    for mapping in (instance.port_index, others[1].vessels, others[1].scale_demand):
        with pytest.raises(TypeError, match="read-only"):
            mapping["A"] = 3


def test_an_error_about_tables_is_pickled_whole():
    tables = tiny_instance().to_tables()
    tables["demand"]["ffe_per_week"] = -1.0
    with pytest.raises(lsndp.InputError, match="demand, row 0") as caught:
        lsndp.Instance.from_tables(**tables)
    again = pickle.loads(pickle.dumps(caught.value))
    assert (type(again), str(again)) == (type(caught.value), str(caught.value))


def test_an_instance_shows_its_size_fleet_and_parameters():
    shown = dict(rows_of(tiny_instance().under(Scenario(close_ports="D", bunker_usd_per_tonne=7))))
    assert (shown["Ports"], shown["Closed"], shown["bunker_usd_per_tonne"]) == ("4", "D", "7")
    assert shown["Demand"] == "1 row, 80 FFE a week"
    assert shown["Revenue offered"] == "160,000 USD a week"
    assert shown["Large"] == "2 vessels of 400 FFE"


def test_a_network_shows_its_rotations():
    assert rows_of(network(service("AB"), service("ACD", 3, "Large", "suez open both")))[1:] == [
        ["1", "Small", "", "A → B → A"],
        ["2", "Large", "3", "A → (suez) → C → D → (suez and panama) → A"],
    ]
    assert "<details open>" in network(service("AB"))._repr_html_()
    assert "<details open>" not in network(*[service("AB")] * 100)._repr_html_()
    assert "0 services" in Network()._repr_html_()


def test_a_users_text_is_not_markup():
    instance = replace(tiny_instance(fleet=[replace(SMALL, name=MARKUP)]), name=MARKUP)
    for value in (instance, Network([Service(MARKUP, [MARKUP, "B"])])):
        assert "<img" not in value._repr_html_()
        assert any(MARKUP in row for row in rows_of(value))
