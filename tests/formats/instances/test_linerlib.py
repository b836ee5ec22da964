"""LINERLIB's instances, quirks included."""

import shutil

import numpy as np
import pytest

from lsndp.formats import demand_path, instance_name, read_instance
from lsndp.problem import VIAS, InputError, Via
from tests.formats.reading import known_ports


@pytest.mark.parametrize(
    ("name", "ports", "demands", "classes"),
    [
        ("Baltic", 12, 22, 2),
        ("WAF", 20, 37, 2),
        ("Mediterranean", 39, 365, 3),
        ("Pacific", 45, 722, 4),
        ("WorldSmall", 47, 1764, 6),
        ("WorldSmall_Fixed_Sep", 47, 1764, 6),
        ("EuropeAsia", 114, 4000, 6),
        ("WorldLarge", 201, 9622, 6),
    ],
)
def test_every_row_of_each_instance_is_read(linerlib, name, ports, demands, classes):
    """Mediterranean has padded fields, and WorldLarge lists some port pairs twice."""
    instance = read_instance(name)
    assert len(instance.ports) == ports
    assert len(instance.demands) == demands
    assert len(instance.fleet) == classes


def test_worldsmall_keeps_its_seven_decimals_and_says_so(linerlib, caplog):
    fixed = read_instance("WorldSmall_Fixed_Sep")
    assert "thousands point" not in caplog.text
    published = read_instance("WorldSmall")
    assert "WorldSmall_Fixed_Sep" in caplog.text
    ratios = fixed.demands.ffe_per_week / published.demands.ffe_per_week
    assert ratios[ratios != 1] == pytest.approx([1000] * 7)
    assert published.fleet == fixed.fleet


def test_only_an_exact_copy_of_worldsmalls_feed_is_excused(linerlib, tmp_path):
    copy = tmp_path / "copy.csv"
    shutil.copyfile(demand_path("WorldSmall"), copy)
    assert 1.86 in read_instance("WorldSmall", demand=copy).demands.ffe_per_week
    copy.write_text(copy.read_text() + "\nCNSHA\tNLRTM\t5\t900\t30\n")
    with pytest.raises(InputError, match="is ambiguous"):
        read_instance("WorldSmall", demand=copy)


def test_canals_have_their_own_distances_drafts_and_fees(linerlib):
    instance = read_instance("WorldSmall_Fixed_Sep")
    layer = {via: VIAS.index(via) for via in Via}
    miles, draft = instance.routes.distance_nm, instance.routes.draft_m
    to_europe = miles[:, instance.port_index["CNSHA"], instance.port_index["NLRTM"]]
    assert to_europe[layer[Via.SUEZ]] < to_europe[layer[Via.OPEN]] < np.inf
    for via in Via:
        limited = np.isfinite(draft[layer[via]][np.isfinite(miles[layer[via]])])
        assert (limited == (via in (Via.PANAMA, Via.BOTH))).all()
    barred = [vessel.name for vessel in instance.fleet if vessel.panama_fee_usd is None]
    assert barred == ["Post_panamax", "Super_panamax"]


def test_a_feed_adds_ports_but_removes_none(linerlib, feed):
    """The network in service may call at a port that has no demand tonight."""
    instance = read_instance("Baltic", demand=feed("DEBRV,NLRTM,10,900"))
    assert set(instance.port_index) == {*read_instance("Baltic").port_index, "NLRTM"}


def test_every_known_port_can_be_used(linerlib, feed):
    codes = known_ports("Baltic")
    path = feed(*(f"DEBRV,{code},1,1" for code in codes - {"DEBRV"}))
    instance = read_instance("Baltic", demand=path)
    assert set(instance.port_index) == codes
    assert instance.ports[instance.port_index["NCNOU"]].call_usd < 0


def test_missing_costs_matter_only_for_a_port_in_use(linerlib, feed):
    assert "USMOB" not in known_ports("Baltic")
    with pytest.raises(InputError, match=r"ports\.csv, line \d+: .*NULL"):
        read_instance("Baltic", demand=feed("DEBRV,USMOB,10,900"))


def test_the_default_checkout_is_in_the_working_folder(linerlib, tmp_path, monkeypatch):
    monkeypatch.delenv("LSNDP_LINERLIB")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "linerlib").symlink_to(linerlib)
    assert demand_path("WAF") == tmp_path / "linerlib" / "data" / "Demand_WAF.csv"


def test_without_a_checkout_the_error_says_how_to_get_one(tmp_path, monkeypatch):
    monkeypatch.setenv("LSNDP_LINERLIB", str(tmp_path))
    assert instance_name("Baltic") == "Baltic"
    with pytest.raises(InputError, match="lsndp fetch-linerlib"):
        read_instance("Baltic")
