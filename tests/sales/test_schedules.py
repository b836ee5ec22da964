"""Schedules for customers, on a shuttle across the date line.

It is at Auckland from Friday 12:00 UTC to Saturday 12:00, and at Pago Pago from Tuesday 00:00 to
Wednesday 00:00. Auckland is at UTC+13 until 14:00 UTC on Saturday 4 April 2026, and then at
UTC+12. Pago Pago is at UTC-11 all year.
"""

import json
import re
import zipfile
from dataclasses import replace
from datetime import date, datetime
from itertools import pairwise

import pytest
from jsonschema import Draft4Validator, FormatChecker
from openpyxl import load_workbook
from ruamel.yaml import YAML

from lsndp import InputError, Network, Service, evaluate, write_network
from lsndp.formats import write_instance
from lsndp.formats.mapping import FileMapping
from lsndp.problem import Partner
from tests.builders import tiny_instance
from tests.cli.command import in_process
from tests.conftest import require

PLACES = [
    ("NZAKL", "Auckland", 174.78, -36.84),
    ("ASPPG", "Pago Pago", -170.69, -14.27),
    ("Quay 7", "=Apia", -171.76, -13.83),
    ("FJSUV", "Suva", 178.42, -18.13),
]
SHUTTLE = Service("Small", ("NZAKL", "ASPPG"), 1, None, (60, 60), 108, "SP1")
LONG = Service("Small", ("NZAKL", "Quay 7"), 2, None, (144, 144), 0, "South Pacific Islands " * 3)
THEIRS = Partner("S2", ("ASPPG", "Quay 7"), (60, 60), 0, 31, 54_321, 432)


@pytest.fixture(scope="module")
def found():
    instance = tiny_instance([("A", "B", 87, 2345)], rules="scheduled")
    ports = [
        replace(port, code=code, name=name, longitude=east, latitude=north)
        for port, (code, name, east, north) in zip(instance.ports, PLACES, strict=True)
    ]
    demands = replace(instance.demands, customer=["Secret Shipper"])
    instance = replace(instance, name="Rate war", ports=ports, demands=demands, partners=[THEIRS])
    return evaluate(instance, Network((SHUTTLE, LONG), ("S2",)))


def voyages(found, folder, start=date(2026, 3, 30), weeks=2, **named) -> list[dict]:
    found.write_dcsa(folder / "voyages.json", start, weeks, **named)
    return json.loads((folder / "voyages.json").read_text("utf-8"))


def times(vessel: dict) -> list[str]:
    return [s["eventDateTime"] for call in vessel["transportCalls"] for s in call["timestamps"]]


def test_voyages_keep_to_dcsas_schema(found, linerlib, tmp_path):
    file = linerlib.parent / "dcsa" / "OVS_v3.0.2.yaml"
    require(file.is_file(), f"no DCSA schema in {file.parent}")
    api = YAML(typ="safe").load(file)
    answer = api["paths"]["/v3/service-schedules"]["get"]["responses"]["200"]["content"]
    schema = answer["application/json"]["schema"] | {"components": api["components"]}
    validator = Draft4Validator(schema, format_checker=FormatChecker(["date-time"]))
    schedules = voyages(found, tmp_path, carrier="HLC")
    assert [error.message for error in validator.iter_errors(schedules)] == []

    assert [each["carrierServiceCode"] for each in schedules] == ["SP1", "S2-2", "S2"]
    vessels = [vessel for each in schedules for vessel in each["vesselSchedules"]]
    assert sorted(v["vesselName"] for v in vessels) == ["HLCS1V1", "HLCS2V1", "HLCS2V2", "TBDS3V1"]
    calls = [call for vessel in vessels for call in vessel["transportCalls"]]
    assert len({call["transportCallReference"] for call in calls}) == len(calls)
    calls[0]["timestamps"][0]["eventDateTime"] = "2026-03-28T01:00:00"
    assert not validator.is_valid(schedules)


def test_local_offsets_follow_daylight_saving_and_the_date_line(found, tmp_path):
    """The first voyage began before 30 March, but is at Pago Pago on that day. The last ends at
    Auckland. Two and a half days at sea take the local date on by one, and then by four or five."""
    (vessel,) = voyages(found, tmp_path)[0]["vesselSchedules"]
    assert times(vessel) == [
        *("2026-03-28T01:00:00+13:00", "2026-03-29T01:00:00+13:00"),
        *("2026-03-30T13:00:00-11:00", "2026-03-31T13:00:00-11:00"),
        *("2026-04-04T01:00:00+13:00", "2026-04-05T01:00:00+13:00"),
        *("2026-04-06T13:00:00-11:00", "2026-04-07T13:00:00-11:00"),
        *("2026-04-11T00:00:00+12:00", "2026-04-12T00:00:00+12:00"),
        *("2026-04-13T13:00:00-11:00", "2026-04-14T13:00:00-11:00"),
        *("2026-04-18T00:00:00+12:00", "2026-04-19T00:00:00+12:00"),
    ]
    moments = map(datetime.fromisoformat, times(vessel))
    assert {(b - a).total_seconds() / 3600 for a, b in pairwise(moments)} == {24, 60}
    third = vessel["transportCalls"][2]
    numbers = third["carrierImportVoyageNumber"], third["carrierExportVoyageNumber"]
    assert numbers == ("2613R", "2614R")


def test_a_voyage_has_the_same_vessel_in_next_weeks_file(found, tmp_path):
    def vessel_of(start: date) -> dict[str, str]:
        vessels = voyages(found, tmp_path, start)[1]["vesselSchedules"]
        return {
            call["transportCallReference"]: vessel["vesselName"]
            for vessel in vessels
            for call in vessel["transportCalls"]
        }

    first, second = vessel_of(date(2026, 12, 21)), vessel_of(date(2026, 12, 28))
    assert {first[call] == second[call] for call in first.keys() & second.keys()} == {True}
    assert first["S2-2-2653R-1"] != second["S2-2-2701R-1"]


def test_a_ports_own_zone_wins_over_its_position(found, tmp_path):
    said = FileMapping(time_zones={"NZAKL": "Asia/Kathmandu"})
    moved = evaluate(replace(found.instance, _mapping=said), found.network)
    assert times(voyages(moved, tmp_path)[0]["vesselSchedules"][0])[0].endswith("T17:45:00+05:45")


def test_the_customers_workbook_has_local_times_and_transits_and_nothing_else(found, tmp_path):
    """From Pago Pago the partner reaches Apia in 60 hours. From Apia, the direct 144 hours beat a
    relay: 60 to Pago Pago, 192 to the first departure that is 48 hours off, and 60 more."""
    found.write_customer_workbook(path := tmp_path / "schedule.xlsx", date(2026, 7, 1))
    book = load_workbook(path)
    assert {sheet.sheet_state for sheet in book} == {"visible"}
    transit, shuttle, *others = ([*sheet.values][3:] for sheet in book)
    assert [row[1:] for row in transit[1:]] == [(None, 2.5, 6), (2.5, None, 2.5), (6, 2.5, None)]
    assert shuttle[1:] == [
        ("NZAKL", "Auckland", 0, "Sat 00:00", "Sun 00:00", "UTC+12"),
        ("ASPPG", "Pago Pago", 2, "Mon 13:00", "Tue 13:00", "UTC-11"),
        ("NZAKL", "Auckland", 7, "Sat 00:00", None, "UTC+12"),
    ]
    assert [rows[0] for rows in others] == [shuttle[0]] * 2
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}

    def parts(file) -> dict[str, bytes]:
        with zipfile.ZipFile(file) as archive:
            undated = rb"\d{4}-\d\d-\d\dT[\d:]+Z"
            return {name: re.sub(undated, b"", archive.read(name)) for name in archive.namelist()}

    # No part of the file changes with the cargo, the prices, the vessels' size or any name of ours.
    own = found.instance
    other = replace(
        own.with_parameters(bunker_usd_per_tonne=901),
        name="other",
        demands=tiny_instance([("B", "A", 5, 700), ("A", "C", 9, 800)]).demands,
        fleet=[replace(each, capacity_ffe=77, daily_rate_usd=5) for each in own.fleet],
        partners=[replace(THEIRS, slots_ffe=1, weekly_usd=2, slot_usd_per_ffe=3)],
    )
    twin = evaluate(other, found.network)
    twin.write_customer_workbook(tmp_path / "twin.xlsx", date(2026, 7, 1))
    assert parts(tmp_path / "twin.xlsx") == parts(path)
    assert voyages(twin, tmp_path) == voyages(found, tmp_path)


def test_what_cannot_be_dated_is_refused(found, tmp_path):
    untimed = Network((replace(SHUTTLE, hours=None, start_hour=None),))
    plain = evaluate(found.instance.with_rules(None), untimed)
    with pytest.raises(InputError, match=r"needs a timetable.*lsndp retime"):
        voyages(plain, tmp_path)
    with pytest.raises(InputError, match="needs a timetable"):
        plain.write_customer_workbook(tmp_path / "schedule.xlsx")
    for wrong, cause in (
        ({"weeks": 0}, "from 1 to 104"),
        ({"start": date.max}, "from 2000 to 2099"),
        ({"carrier": "My line"}, "SMDG code"),
    ):
        with pytest.raises(InputError, match=cause):
            voyages(found, tmp_path, **wrong)
    assert not any(tmp_path.iterdir())


def test_the_command_writes_both_for_a_file_and_for_the_design_in_service(store, tmp_path):
    """The stored instance has no zones, so the one in the folder's table of ports is used."""
    line, network, out = tmp_path / "line", tmp_path / "now.json", tmp_path / "out.json"
    line.mkdir()
    write_instance(tiny_instance(rules="scheduled"), line)
    header, *ports = (line / "ports.csv").read_text().splitlines()
    rows = [f"{header},time_zone", *(f"{port},UTC+3" for port in ports)]
    (line / "ports.csv").write_text("\n".join(rows))
    write_network(Network((replace(SHUTTLE, calls=("A", "B")),)), network)
    dated = ("--out", out, "--dcsa", "--from", "2026-04-03", "--weeks", 1)

    in_process("export", line, network, *dated)
    filed = json.loads(out.read_text())
    assert times(filed[0]["vesselSchedules"][0])[0] == "2026-04-03T15:00:00+03:00"
    in_process("load", line, network)
    in_process("export", line, *dated)
    assert json.loads(out.read_text()) == filed
    in_process("export", line, "--out", tmp_path / "schedule.xlsx", "--customers")
    assert load_workbook(tmp_path / "schedule.xlsx").sheetnames == ["transit times", "1 SP1"]
    for flags, cause in (
        (("--out", network, *dated[2:]), "is an input"),
        (dated[:3], "needs --from DATE and --weeks N"),
        (("--out", out, "--customers"), "must end in .xlsx"),
        (("--out", out, "--weeks", 3), "are for --dcsa"),
    ):
        assert cause in str(in_process("export", line, network, *flags, status=1).exception)
