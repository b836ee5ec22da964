import numpy as np
import pandas as pd
import pytest

from lsndp.formats import read_instance
from lsndp.formats.scenario_file import read_scenario, write_scenario
from lsndp.problem import VIAS, InputError, Scenario, Via

EVERYTHING = Scenario(("Suez",), ("nl rtm",), {"feeder_700": -2}, 0.0, {"east asia": 2, "NL": 0.5})


def test_each_disruption_changes_its_own_part(example):
    found = example.under(EVERYTHING)

    assert np.isinf(found.routes.distance_nm[VIAS.index(Via.SUEZ)]).all()
    assert found.routes.closed_ports() == [example.port_index["NLRTM"]]
    assert [vessel.vessels for vessel in found.fleet[:2]] == [7, 10]
    assert (found.tariff.bunker_usd_per_tonne, found.tariff.call_hours) == (0, 24)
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
        ({"vessels": {"Feeder_700": -10}}, "has 9 vessels, and cannot lose 10"),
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
