"""Names in a scenario that could mean a region, a country or a port."""

from dataclasses import replace

import pytest

from lsndp import InputError, Scenario
from lsndp.formats.scenario_file import read_scenario, write_scenario
from lsndp.problem.areas import as_recorded


def with_regions(instance, **regions):
    ports = [replace(port, region=regions.get(port.code, port.region)) for port in instance.ports]
    return replace(instance, ports=ports)


def priced(instance, prices):
    ports = instance.under(Scenario(carbon_price=prices)).ports
    return {port.code: port.carbon_usd_per_tonne for port in ports if port.carbon_usd_per_tonne}


@pytest.mark.parametrize("field", ["scale_demand", "carbon_price"])
@pytest.mark.parametrize(
    ("regions", "name", "choices"),
    [
        ({"SGSIN": "NL"}, "NL", "'region:NL' for SGSIN or 'country:NL' for NLRTM"),
        ({"SGSIN": "nl"}, "nl", "'region:nl' for SGSIN or 'country:NL' for NLRTM"),
        ({"SGSIN": "NLRTM"}, "NLRTM", "'region:NLRTM' for SGSIN or 'port:NLRTM' for NLRTM"),
        ({"SGSIN": "Hub", "NLRTM": "HUB"}, "Hub", "'region:Hub' for SGSIN or 'region:HUB' for"),
    ],
)
def test_a_name_for_two_sets_of_ports_is_refused(example, field, regions, name, choices):
    with pytest.raises(InputError, match=f"'{name}' is ambiguous: write {choices}"):
        with_regions(example, **regions).under(Scenario(**{field: {name: 2}}))


def test_its_kind_settles_a_name_in_a_file_too(example, tmp_path):
    prices = {"region:NL": 1, "Country: nl": 2, "port:cn sha": 3}
    write_scenario(Scenario(carbon_price=prices), tmp_path / "scenario.toml")
    read = read_scenario(tmp_path / "scenario.toml").carbon_price
    assert priced(with_regions(example, SGSIN="NL"), read) == {"SGSIN": 1, "NLRTM": 2, "CNSHA": 3}


def test_a_stored_run_keeps_every_meaning_and_takes_its_factor_once(example):
    instance = with_regions(example, SGSIN="NL")
    stored = as_recorded(Scenario(scale_demand={"NL": 0.5, "CN": 2}), instance.ports)
    assert stored.scale_demand == {"any:NL": 0.5, "CN": 2}
    both = with_regions(example, SGSIN="Both", NLRTM="Both")
    expected = both.under(Scenario(scale_demand={"Both": 0.5, "CN": 2})).demands.ffe_per_week
    assert instance.under(stored).demands.ffe_per_week.tolist() == expected.tolist()
    assert priced(instance, {"any:NL": 7}) == {"SGSIN": 7, "NLRTM": 7}


def test_two_meanings_with_the_same_ports_are_one(example):
    assert priced(with_regions(example, NLRTM="NL"), {"NL": 5}) == {"NLRTM": 5}


def test_two_prices_for_one_area_are_refused(example):
    with pytest.raises(InputError, match="has country:NL twice, as 'NL' and as 'country:NL'"):
        priced(example, {"NL": 1, "country:NL": 2})


def test_a_name_of_the_wrong_kind_is_unknown(example):
    with pytest.raises(InputError, match="unknown country 'NLRTM'"):
        priced(example, {"country:NLRTM": 1})


def test_classes_that_differ_only_in_case_must_be_named_exactly(example):
    first, second = (replace(example.fleet[0], name=name) for name in ("Feeder", "FEEDER"))
    instance = replace(example, fleet=(first, second))
    assert instance.under(Scenario(vessels={"Feeder": 1})).fleet[0].vessels == first.vessels + 1
    with pytest.raises(InputError, match="'feeder' is ambiguous: write 'Feeder' or 'FEEDER'"):
        instance.under(Scenario(vessels={"feeder": 1}))
