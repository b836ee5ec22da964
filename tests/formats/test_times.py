"""Local times, and dates and times however they are spelt."""

import shutil
from datetime import date

import pytest

from lsndp import InputError, read_instance, read_network
from tests.formats.test_cases import CASES

LINE = CASES / "local-times" / "line"
ZONES = {"time_zones": {"CNSHA": "Asia/Shanghai", "USLAX": "America/Los_Angeles"}}


@pytest.fixture
def timetable(tmp_path):
    """The start and the hours of a service from Shanghai to Los Angeles."""

    def read(columns, first, second, title="", **mapping):
        lines = [title, f"service,class,ships,port,{columns}", f"P,Main,5,CNSHA,{first}"]
        (path := tmp_path / "network.csv").write_text("\n".join([*lines, f",,,USLAX,{second}"]))
        (service,) = read_network(path, read_instance(LINE, mapping=mapping)).services
        return service.start_hour, service.hours

    return read


@pytest.mark.parametrize(
    ("cells", "mapping"),
    [
        (("ETA (local)", "2026-01-05 14:00", "2026-01-19 06:00"), {}),
        (("ETA", "5 Jan 2026 2:00 pm", "19-Jan-26 06:00", "All times local"), {}),
        (("ETA", "05/01/2026 14:00", "19/01/2026 06:00"), {"network": {"times": "local"}}),
        (("ETA", "1/5/2026 6:00 AM", "1/19/2026 2:00 PM"), {}),
        (("ETA", "2026-01-05T14:00+08:00", "2026-01-19 06:00 UTC-8"), {}),
        (("ETA,UTC offset", "2026-01-05 14:00,+8", "2026-01-19 06:00,-08:00"), {}),
        (("ETA (UTC),Time zone", "2026-01-05 06:00,UTC+8", "2026-01-19 14:00,UTC-8"), {}),
        (("ETA LT,day", "Mon 14:00,1", "Mon 06:00,15"), ZONES),
        (("arrival", "2026-01-05 06:00", "2026-01-19 14:00"), ZONES),
        (("Arrival date,Arrival time", "2026-01-05,0600", "2026-01-19,14:00:00"), {}),
    ],
)
def test_the_same_timetable(timetable, cells, mapping):
    """The first leg is 14 days and 8 hours, less the day in port."""
    assert timetable(*cells, **mapping) == (6, (320, 472))


@pytest.mark.parametrize(
    ("cells", "mapping", "cause"),
    [
        (("ETA", "Mon 14:00", "Mon 06:00"), ZONES, "the ports have time zones, but the sheet"),
        (("ETA", "Mon 14:00", "Mon 06:00", "All times CET"), {}, "whether the times are local"),
        (("ETA", "2026-01-05 14:00 CST", "2026-01-19 06:00 PST"), {}, "is not like Tue 06:00"),
        (("ETA", "05/01/2026 06:00", "12/01/2026 14:00"), {}, "its day or its month first"),
        (("ETA,Time zone", "Mon 14:00,Shanghai", "Mon 06:00,PDT"), {}, "is not like Asia/Shanghai"),
    ],
)
def test_a_time_in_doubt_is_refused(timetable, cells, mapping, cause):
    with pytest.raises(InputError, match=cause):
        timetable(*cells, **mapping)


@pytest.mark.parametrize(
    ("heading", "zone", "mapping", "expected"),
    [
        ("Berth window (local)", "", {}, (24, 52)),
        ("berth_windows_utc", "Asia/Shanghai", {}, (32, 60)),
        ("berth_windows", "Asia/Kolkata", {}, (27, 54)),
        ("berth_windows", "Europe/Amsterdam", {}, (31, 59)),
        ("berth_windows", "Europe/Amsterdam", {"clocks_on": date(2026, 7, 1)}, (30, 58)),
    ],
)
def test_berth_windows_come_to_whole_hours_of_utc(tmp_path, heading, zone, mapping, expected):
    """Tue 08:00 to Wed 12:00 is from hour 32 to hour 60 by the port's own clock."""
    ports = shutil.copytree(CASES / "local-windows" / "input", tmp_path / "line") / "ports.csv"
    text = ports.read_text().replace("berth_windows", heading)
    ports.write_text(text.replace("Asia/Shanghai", zone))
    assert read_instance(ports.parent, mapping=mapping).ports[0].berth_windows == (expected,)
