"""Instances kept as folders, and how an instance is named."""

from pathlib import Path

import numpy as np
import pytest

from lsndp.formats import demand_path, instance_name, read_instance
from lsndp.problem import VIAS, InputError, Parameters, Port, Rules, VesselClass, Via
from tests.formats.reading import known_ports


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def append(path, row):
    path.write_text(f"{path.read_text()}{row}\n")


def both_ways(instance, table, via, start, end):
    a, b = instance.port_index[start], instance.port_index[end]
    return table[VIAS.index(via), [a, b], [b, a]].tolist()


def test_each_column_reaches_its_field(folder):
    instance = read_instance(folder)
    figures = (121.8, 31.2, 16, 135, 75, 9400, 3.5)
    assert instance.ports[0] == Port("CNSHA", "Shanghai", *figures, "East Asia")
    assert instance.fleet[2] == VesselClass(
        "Mainliner_4500", 13, 4500, 37000, 14.4, 11.5, 22.5, 18.5, 98, 6.6, None, 540000
    )


def test_a_folder_gives_its_name_feed_and_ports(folder, monkeypatch):
    assert demand_path(folder) == folder / "demand.csv"
    assert known_ports(folder) == set(read_instance(folder).port_index)
    monkeypatch.chdir(folder)
    assert instance_name(".") == read_instance(".").name == "my trade"


def test_rules_case_and_parameters_are_applied():
    instance = read_instance("example", rules="relaxed", case="high", parameters=Parameters(450))
    assert instance.rules is Rules.RELAXED
    assert instance.parameters.bunker_usd_per_tonne == 450
    assert (instance.fleet[1].vessels, instance.fleet[1].daily_rate_usd) == (12, 12_000)


def test_a_name_wins_over_a_folder_unless_it_is_written_as_a_path(folder, monkeypatch):
    monkeypatch.chdir(folder.parent)
    edit(folder.rename("example") / "ports.csv", "Shanghai", "Mine")
    sources = ("example", "./example", Path("example"))
    assert [read_instance(s).ports[0].name for s in sources] == ["Shanghai", "Mine", "Mine"]


def test_an_unknown_name_is_met_with_the_nearest():
    with pytest.raises(InputError, match=r"unknown instance 'baltik' \(did you mean Baltic\?\)"):
        read_instance("baltik")


def test_a_route_serves_both_directions_unless_each_is_listed(folder):
    edit(folder / "distances.csv", "distance_nm", "distance_nm,max_draft_m")
    append(folder / "distances.csv", "KRPUS,CNSHA,,500\nCNSHA,NLRTM,Panama,13000,12")
    instance = read_instance(folder)
    miles, draft = instance.routes.distance_nm, instance.routes.draft_m
    assert both_ways(instance, miles, Via.OPEN, "CNSHA", "KRPUS") == [443, 500]
    assert both_ways(instance, miles, Via.PANAMA, "CNSHA", "NLRTM") == [13000, 13000]
    assert both_ways(instance, draft, Via.PANAMA, "CNSHA", "NLRTM") == [12, 12]
    assert both_ways(instance, miles, Via.SUEZ, "CNSHA", "KRPUS") == [np.inf, np.inf]


def test_a_port_without_demand_stays_as_a_possible_hub(folder, feed):
    assert len(read_instance(folder, demand=feed("CNSHA,NLRTM,1,1")).ports) == 15


def test_the_problems_of_all_four_files_come_in_one_error(folder):
    edit(folder / "ports.csv", "121.8,31.2", "31.2,121.8")
    append(folder / "ports.csv", "krpus,Pusan,129,35,16,1,1,1,1")
    edit(folder / "fleet.csv", "Feeder_700,9,", "Feeder_700,9.5,")
    edit(folder / "fleet.csv", "10.5,20.5", "10.5,12")
    edit(folder / "distances.csv", "CNSHA,KRPUS,open", "CNSHA,KRPUS,kiel")
    edit(folder / "distances.csv", "CNSHA,HKHKG", "CNSHA,SGSIN")
    edit(folder / "demand.csv", "780", "lots")
    with pytest.raises(InputError) as error:
        read_instance(folder)
    assert str(error.value).replace(f"  - {folder}/", "").splitlines() == [
        "the input has 7 problems:",
        "demand.csv, line 2: ffe_per_week 'lots' is not a plain number",
        "distances.csv, line 2: via 'kiel' is not one of open, suez, panama, both",
        "distances.csv, line 4: the open route from CNSHA to SGSIN is already on line 3",
        "fleet.csv, line 2: vessels must be a whole number, but is 9.5",
        "fleet.csv, line 3: vessel class Regional_1600: speeds must satisfy "
        "0 < minimum <= design <= maximum, but are 10.5, 17.5 and 12 knots",
        "ports.csv, line 2: latitude must be from -90 to 90 degrees, but is 121.8",
        "ports.csv, line 17: port code KRPUS is already on line 3",
    ]


@pytest.mark.parametrize(
    "row",
    [
        "Total,32,4500,37000,14.4,11.5,22.5,18.5,98,6.6,,",
        "I alt,32,6800,58900,34.6,31.5,60.5,50.5,166,12.1,290000,950000",
    ],
    ids=["by its name", "by its figures"],
)
def test_a_row_of_totals_does_not_become_a_vessel_class(folder, row):
    append(folder / "fleet.csv", row)
    with pytest.raises(InputError, match=r"fleet\.csv, line 5: .* is a row of totals"):
        read_instance(folder)


def test_an_accent_is_one_character_however_it_was_saved(folder):
    fleet = folder / "fleet.csv"
    fleet.write_bytes(fleet.read_bytes().replace(b"Regional_1600", "Re\u0301gional".encode()))
    assert read_instance(folder).fleet[1].name == "R\u00e9gional"


def test_a_missing_distance_is_worked_out_and_the_others_stay(folder, example, caplog):
    edit(folder / "distances.csv", "CNSHA,KRPUS,open,443", "CNSHA,KRPUS,open,555")
    edit(folder / "distances.csv", "CNSHA,HKHKG,open,818\n", "")
    miles = read_instance(folder).routes.distance_nm[0, 0]
    assert miles[1] == 555
    assert miles[2] == pytest.approx(818, rel=0.05)
    assert "1 pairs of ports get their distances from coordinates" in caplog.text


def test_distances_from_coordinates_agree_with_searoutes_own_routes(folder, example):
    """The example's table follows searoute's lanes, which make detours among islands.

    They also pass the Corinth Canal and the Øresund, which are too shallow for this fleet.
    """
    (folder / "distances.csv").unlink()
    found, table = read_instance(folder).routes.distance_nm, example.routes.distance_nm
    known = np.isfinite(table)
    assert np.median(abs(found[known] / table[known] - 1)) < 0.02
    assert (found[known] >= 0.88 * table[known]).all()
    longer = np.argwhere(known & (found > np.maximum(1.02 * table, table + 30)))
    assert all({"GRPIR", "FIHEL"} & {example.ports[at].code for at in ends} for _, *ends in longer)


def test_a_table_that_cannot_be_read_does_not_hide_another(folder):
    (folder / "fleet.csv").unlink()
    edit(folder / "distances.csv", "via", "way")
    with pytest.raises(InputError, match=r"(?s)has no fleet\.csv.*the column 'way' is not read"):
        read_instance(folder)


def test_two_files_for_one_table_are_refused(folder):
    (folder / "Demand.TSV").write_text("")
    with pytest.raises(InputError, match=r"has both Demand\.TSV and demand\.csv"):
        read_instance(folder)


@pytest.mark.parametrize("name", ["ports", "fleet", "distances", "demand"])
def test_any_spoilt_cell_is_read_or_refused_with_its_file(folder, name):
    path = folder / f"{name}.csv"
    header, first, *rest = path.read_text().splitlines()
    cells = first.split(",")
    refusals = 0
    for at in range(len(cells)):
        for junk in ("", "-1", "0", "1e300", "x"):
            spoilt = ",".join([*cells[:at], junk, *cells[at + 1 :]])
            path.write_text("\n".join([header, spoilt, *rest]))
            try:
                read_instance(folder)
            except InputError as error:
                assert str(folder) in str(error)
                refusals += 1
    assert refusals >= len(cells)
