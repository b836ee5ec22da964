import numpy as np
import pandas as pd
import pytest

from lsndp.formats import read_instance
from lsndp.formats.scenario_file import parse_scenario, read_scenario, write_scenario
from lsndp.problem import VIAS, InputError, Scenario, Via

EVERYTHING = Scenario(("Suez",), ("nl rtm",), {"feeder_700": -2}, 0.0, {"east asia": 2, "NL": 0.5})


def test_each_disruption_changes_its_own_part(example):
    found = example.under(EVERYTHING)

    assert np.isinf(found.routes.distance_nm[VIAS.index(Via.SUEZ)]).all()
    assert found.routes.closed_ports() == [example.port_index["NLRTM"]]
    assert [vessel.vessels for vessel in found.fleet[:2]] == [7, 10]
    assert (found.parameters.bunker_usd_per_tonne, found.parameters.call_hours) == (0, 24)
    demands, codes = example.demands, np.array(list(example.port_index))
    lanes = zip(codes[demands.origin], codes[demands.destination], strict=True)
    factor = dict(zip(lanes, found.demands.ffe_per_week / demands.ffe_per_week, strict=True))
    assert (factor["CNSHA", "NLRTM"], factor["CNSHA", "DEHAM"]) == (1, 2)
    assert set(factor.values()) == {0.5, 1, 2}


def test_linerlibs_regions_can_be_scaled(linerlib):
    instance = read_instance("WAF")
    found = instance.under(Scenario(scale_demand={"West Africa": 0}))
    assert found.demands.ffe_per_week.sum() < instance.demands.ffe_per_week.sum() / 2


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"close_canals": ["kiel"]}, "unknown canal 'kiel': choose from suez, panama"),
        ({"close_ports": ["NLRTX"]}, "unknown port 'NLRTX': did you mean NLRTM"),
        ({"close_ports": ["Hong Kong"]}, "is a port's name: write its code, HKHKG"),
        ({"scale_demand": {"busan": 2}}, "'busan' is a port's name: write its code, KRPUS"),
        ({"carbon_price": {"port:Busan": 2}}, "'Busan' is a port's name: write its code, KRPUS"),
        ({"vessels": {"Feeder_700": -10}}, "has 9 vessels, and cannot lose 10"),
        ({"owned_vessels": {"Feeder_700": -1}}, "has 0 owned vessels, and cannot lose 1"),
        ({"dry_dock": {"Feeder_700": 1}}, "has 0 owned vessels, and cannot lose 1"),
        ({"dry_dock": {"Feeder_700": -1}}, "the vessels of Feeder_700 in dry dock must be"),
        ({"scale_demand": {"North Europa": 2}}, "did you mean North Europe"),
        ({"scale_demand": {"NL": -1}}, "the factor for NL must be"),
        ({"bunker_usd_per_tonne": float("nan")}, "the bunker price must be"),
        ({"bunker_usd_per_tonne": "700"}, "the bunker price must be a number, not '700'"),
        ({"scale_demand": {"NL": True}}, "the factor for NL must be a number, not True"),
        ({"close_ports": [3]}, "close_ports must hold names, not 3"),
        ({"close_canals": None}, "close_canals must hold names, not None"),
        ({"vessels": ["Feeder_700"]}, "vessels must map names to numbers"),
        ({"vessels": pd.Series([1, 2], ["Feeder_700"] * 2)}, "has Feeder_700 more than once"),
    ],
)
def test_a_mistake_is_named(example, fields, message):
    with pytest.raises(InputError, match=message):
        example.under(Scenario(**fields))


def test_a_file_reads_back_and_a_bad_one_names_each_key(tmp_path):
    write_scenario(EVERYTHING, file := tmp_path / "scenario.toml")
    assert read_scenario(file) == EVERYTHING
    file.write_text('close_canal = ["suez"]\nvessels = {Feeder_700 = 1.5}')
    with pytest.raises(InputError, match=r"(?s)toml is refused.*not 1\.5.*mean close_canals"):
        read_scenario(file)


def test_a_bare_string_is_one_name():
    assert Scenario("Suez", "nl rtm") == Scenario(["suez"], np.array(["NLRTM"]))
    assert Scenario(close_ports="NLRTM").close_ports == ("NLRTM",)


def test_numpy_and_pandas_values_can_be_written(tmp_path):
    scenario = Scenario(
        vessels=pd.Series({"Feeder_700": -2}),
        bunker_usd_per_tonne=np.int64(700),
        scale_demand={np.str_("NL"): np.float32(0.5)},
    )
    write_scenario(scenario, file := tmp_path / "scenario.toml")
    assert read_scenario(file) == Scenario((), (), {"Feeder_700": -2}, 700, {"NL": 0.5})


def test_a_scenario_does_not_follow_the_callers_dictionary():
    scenario = Scenario(vessels=(gains := {"Feeder_700": 1}))
    gains["Feeder_700"] = 5
    assert scenario.vessels == {"Feeder_700": 1}


def test_scenarios_add_up():
    both = EVERYTHING | Scenario(("suez",), (), {"feeder_700": -1}, None, {"NL": 3})
    assert (both.close_canals, both.bunker_usd_per_tonne) == (("suez",), 0)
    assert (both.vessels["feeder_700"], both.scale_demand["NL"]) == (-3, 1.5)
    one = Scenario(owned_vessels={"A": -1}, dry_dock={"B": 1})
    assert str(one | one) == "-2 owned A, 2 B in dry dock"


def carbon(instance, prices):
    ports = instance.under(Scenario(carbon_price=prices)).ports
    return {port.code: port.carbon_usd_per_tonne for port in ports}


@pytest.mark.parametrize("step", [1, -1])
def test_the_most_specific_carbon_price_holds_in_any_order(example, step):
    prices = [("", 10), ("north europe", 20), ("NL", 30), ("DE", 40), ("DEHAM", 0)]
    found = carbon(example, dict(prices[::step]))
    assert [found[code] for code in ("CNSHA", "IEDUB", "NLRTM", "DEHAM")] == [10, 20, 30, 0]


def test_a_carbon_price_replaces_the_ports_own_only_where_it_is_given(example):
    priced = example.under(Scenario(carbon_price=np.float32(80)))
    assert set(carbon(priced, {}).values()) == {80}
    assert set(carbon(priced, 0).values()) == {0}
    assert carbon(priced, {"NL": 5}) == carbon(priced, {}) | {"NLRTM": 5}


def test_of_two_carbon_prices_for_one_region_the_later_holds():
    both = Scenario(carbon_price={"NL": 1, "": 2}) | Scenario(carbon_price={"nl": 3})
    assert both.carbon_price == {"": 2, "nl": 3}
    assert str(both) == "carbon at 3 USD a tonne in nl, carbon at 2 USD a tonne"


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        (-1, "the carbon price must be a finite number, 0 or more"),
        ({"NL": "80"}, "the carbon price in NL must be a number"),
        (True, "must be a number"),
        ({"NL": 1, "nl": 2}, "has NL more than once"),
        ({"North Europa": 1}, "unknown region 'North Europa': did you mean North Europe"),
    ],
)
def test_a_bad_carbon_price_is_named(example, prices, message):
    with pytest.raises(InputError, match=message):
        carbon(example, prices)


def test_the_newest_format_is_written_and_an_older_one_has_only_its_own_keys(tmp_path):
    file = tmp_path / "scenario.toml"
    priced = Scenario(bunker_usd_per_tonne=1, carbon_price={"": 0, "North Europe": 80.5})
    docked = Scenario(owned_vessels={"A": -1}, dry_dock={"B": 2})
    for scenario in (Scenario(close_canals="suez"), priced, docked):
        write_scenario(scenario, file)
        assert file.read_text().startswith("format = 3\n")
        assert read_scenario(file) == Scenario(**scenario._given()) == scenario
    file.write_text("format = 2\ncarbon_price = 80")
    assert read_scenario(file) == Scenario(carbon_price={"": 80})
    file.write_text("format = 1\ncarbon_price = 80")
    with pytest.raises(
        InputError, match=r"scenario\.toml: has carbon_price, so its format must be 2"
    ):
        read_scenario(file)
    with pytest.raises(InputError, match="has dry_dock, so its format must be 3"):
        parse_scenario({"format": 2, "dry_dock": {}})
    with pytest.raises(InputError, match=r"has format 4, .* formats up to 3; upgrade"):
        parse_scenario({"format": 4})
