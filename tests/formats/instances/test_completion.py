"""Routes that a table leaves out, and the table given back."""

import shutil

import numpy as np
import pytest

from lsndp import InputError, Scenario, evaluate, read_instance, read_network
from lsndp.formats import write_distances, write_instance
from lsndp.problem import VIAS, Via
from tests.builders import tiny_instance, with_route
from tests.cli.command import in_process
from tests.formats.instances.cases import CASES, clean_twin

CANAL_ONLY = "only-canal-route-listed"


def miles(instance, origin, destination, via=Via.OPEN):
    index = instance.port_index
    return instance.routes.distance_nm[VIAS.index(via), index[origin], index[destination]]


def profit(instance, case):
    return evaluate(instance, read_network(CASES / case / "network.json")).profit_usd


def with_rows(tmp_path, *rows):
    folder = shutil.copytree(CASES / CANAL_ONLY / "bad", tmp_path / "line")
    (folder / "distances.csv").write_text("\n".join(["origin,destination,via,distance_nm", *rows]))
    return folder


def test_a_pacific_loop_from_balboa_pays_no_canal():
    instance = read_instance(CASES / "port-at-canal-mouth" / "bad")
    assert profit(instance, "port-at-canal-mouth") == pytest.approx(804_882, rel=0.01)


@pytest.mark.parametrize(
    ("folder", "origin", "destination", "expected"),
    [
        ("corinth/bad", "GRPIR", "GRGPA", 320),
        ("short-legs/bad", "CMKBI", "CMDLA", 90),
        ("intra-asia", "HKHKG", "CNSHK", 21),
    ],
)
def test_the_cases_legs_have_their_real_lengths(folder, origin, destination, expected):
    found = miles(read_instance(CASES / folder), origin, destination)
    assert found == pytest.approx(expected, rel=0.1)


def test_a_pair_listed_only_by_canal_goes_round_when_it_is_closed():
    instance = read_instance(CASES / CANAL_ONLY / "bad")
    assert miles(instance, "SGSIN", "NLRTM", Via.SUEZ) == 8300
    closed = instance.under(Scenario(close_canals="suez"))
    assert profit(closed, CANAL_ONLY) == pytest.approx(5_861_794, rel=0.005)


def test_an_open_route_listed_as_none_stays_closed_and_a_needless_canal_is_named(tmp_path, caplog):
    rows = "SGSIN,NLRTM,suez,8300", "NLRTM,SGSIN,open,none", "SGSIN,LKCMB,suez,2000"
    instance = read_instance(with_rows(tmp_path, *rows))
    assert miles(instance, "SGSIN", "NLRTM") == np.inf
    assert "distances.csv, line 4: SGSIN to LKCMB is 2,000 miles by suez, but" in caplog.text


def test_a_class_too_deep_for_a_canal_is_kept_out_and_named(tmp_path, caplog):
    folder = shutil.copytree(CASES / "port-at-canal-mouth" / "bad", tmp_path / "line")
    fleet = folder / "fleet.csv"
    fleet.write_text(fleet.read_text().replace(",9.5,", ",16,"))
    routes = read_instance(folder).routes
    assert set(routes.draft_m[np.isfinite(routes.distance_nm)]) == {15.24, np.inf}
    assert "fleet.csv, line 2: Feeder has a fee for the Panama Canal, but goes round" in caplog.text


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_exported_table_reads_back_with_nothing_computed(tmp_path, caplog, suffix):
    folder = with_rows(tmp_path, "SGSIN,NLRTM,suez,8300.125", "NLRTM,SGSIN,suez,none")
    before = read_instance(folder)
    in_process("distances", folder, "--out", tmp_path / f"distances{suffix}")
    (folder / "distances.csv").unlink()
    shutil.move(tmp_path / f"distances{suffix}", folder)
    caplog.clear()
    np.testing.assert_equal(vars(read_instance(folder).routes), vars(before.routes))
    assert not caplog.records


def test_one_corrected_row_serves_both_ways(tmp_path):
    folder = shutil.copytree(CASES / CANAL_ONLY / "bad", tmp_path / "line")
    instance, table = read_instance(folder), folder / "distances.csv"
    write_distances(instance, table)
    computed = f"open,{miles(instance, 'SGSIN', 'NLRTM'):.0f},"
    assert table.read_text("utf-8").count(computed) == 1
    table.write_text(table.read_text("utf-8").replace(computed, "open,11750,"), "utf-8")
    corrected, twin = (
        profit(read_instance(each).under(Scenario(close_canals="suez")), CANAL_ONLY)
        for each in (folder, clean_twin(CANAL_ONLY, tmp_path / "twin"))
    )
    assert corrected == twin == pytest.approx(5_861_794, abs=1)


def test_an_instance_with_no_open_route_for_a_pair_is_written_so(tmp_path):
    instance = with_route(with_route(tiny_instance(), "AC", "suez", 1440), "AC", "open", np.inf)
    write_instance(instance, tmp_path)
    np.testing.assert_equal(vars(read_instance(tmp_path).routes), vars(instance.routes))


def test_a_table_is_written_only_in_a_form_that_is_read(tmp_path):
    result = in_process("distances", "example", "--out", tmp_path / "distances.json", status=1)
    assert isinstance(result.exception, InputError)
    assert "must end in .csv or .xlsx" in str(result.exception)


def test_the_cases_region_is_ambiguous_and_its_twins_is_not(tmp_path):
    halved = Scenario(scale_demand={"NA": 0.5})
    bad = read_instance(CASES / "ambiguous-region" / "bad")
    with pytest.raises(InputError, match="'region:NA' for USSAV or 'country:NA' for NAWVB"):
        bad.under(halved)
    twin = read_instance(clean_twin("ambiguous-region", tmp_path)).under(halved)
    settled = bad.under(Scenario(scale_demand={"country:NA": 0.5}))
    assert profit(settled, "ambiguous-region") == profit(twin, "ambiguous-region")
