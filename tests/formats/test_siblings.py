"""Other ways of writing what was once misread. The first remedy that is offered must work."""

import csv
import re
import shutil
import tomllib

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from lsndp import InputError, Network, Service, read_instance, read_network, write_network
from lsndp.formats.mapping import overlaid
from tests.cli.command import in_process
from tests.formats.test_cases import CASES

LINE = CASES / "struck-port" / "line"
HEADER = "POL,POD,FFE,Rate (USD/FFE)"
LANES = ["NLRTM,IEDUB,300,900", "IEDUB,ESBIO,150,1100", "ESBIO,NLRTM,200,1000"]
CLEAN = [(300, 900), (150, 1100), (200, 1000)]
LOOP = Service("Feeder", ("NLRTM", "IEDUB", "ESBIO"), 2, name="BIS")
TIMED = Service("Feeder", ("NLRTM", "IEDUB"), 1, hours=(56, 64), start_hour=30, name="DUB")
STATEMENT = re.compile(r'say ((?:"[^"]*"|[\w.])+ = (?:"[^"]*"|\[[^\]]*\]|RATE))')


@pytest.fixture
def line(tmp_path):
    return shutil.copytree(LINE, tmp_path / "line")


def save(path, rows, change=None):
    """As CSV, or as a workbook after a change to its sheet."""
    path.with_suffix(".csv").unlink(missing_ok=True)
    if change is None:
        (path := path.with_suffix(".csv")).write_text("\n".join(rows), "utf-8")
        return path
    book = openpyxl.Workbook()
    for row in csv.reader(rows):
        book.active.append([int(cell) if cell.isdigit() else cell for cell in row])
    change(book.active)
    book.save(path := path.with_suffix(".xlsx"))
    return path


def pasting(read, refusals):
    """Read with the first remedy of each of so many refusals. Any currency is worth 2 USD."""
    said = {}
    for _ in range(refusals):
        with pytest.raises(InputError) as raised:
            read(said)
        remedy = STATEMENT.search(str(raised.value))[1]
        said = overlaid(said, tomllib.loads(remedy.replace("RATE", "2")))
    return read(said)


@pytest.fixture
def demand(line):
    def read(*rows, refusals=0, change=None):
        save(line / "demand", rows, change)
        found = pasting(lambda said: read_instance(line, mapping=said), refusals).demands
        return list(zip(found.ffe_per_week, found.revenue_usd_per_ffe, strict=True))

    return read


@pytest.fixture
def network(line):
    def read(*rows, refusals=0):
        path = save(line / "network", rows)
        found = pasting(lambda s: read_network(path, read_instance(line, mapping=s)), refusals)
        return list(found.services)

    return read


@pytest.mark.parametrize(
    ("heading", "kept", "other"),
    [
        ("Stage", "Booked", "Quoted"),
        ("Sicht", "Mittel", "Hoch"),
        ("F/E", "F", "E"),
        ("OK", "✓", ""),
        ("Cargo", "Full", "MTY"),
        ("Remarks", "", "duplicate"),
        ("Notes", "", "lost to a competitor"),
        ("Notes", "", "FALSE"),
        ("Customer", "Acme", "TOTAL NLRTM"),
        ("Customer", "Acme", "Totaal"),
        ("Customer", "Acme", "Acme (cancelled)"),
    ],
)
def test_a_row_that_is_set_apart_does_not_count(demand, heading, kept, other):
    rows = [f"{HEADER},{heading}", *(f"{lane},{kept}" for lane in LANES)]
    assert demand(*rows, f"NLRTM,IEDUB,77,850,{other}", refusals=1) == CLEAN


@pytest.mark.parametrize(
    "column",
    ["Commodity,Pound cake,Tea,Rice", "Sales rep,May,Jan,A. Dollar", "Service,X1,X2,X1",
     "Customer code,1001,1002,1003", "Lane #,1,2,3", "Kunde,Acme,Best Buy,Total Energies"],
)  # fmt: skip
def test_names_and_numbers_that_only_label_a_row_do_no_harm(demand, column):
    rows = zip([HEADER, *LANES], column.split(","), strict=True)
    assert demand(*map(",".join, rows)) == CLEAN


@pytest.mark.parametrize(
    ("header", "refusals"),
    [
        ("Load port,Disch port,Demand FFE p/w,Rev/FFE", 0),
        ("POL,POD,FFE,O/F (USD/FFE)", 1),
        ("POL name,POD name,FFE 2025,Yield (USD/FFE)", 3),
    ],
)
def test_the_remedy_names_the_column_and_its_heading(demand, header, refusals):
    assert demand(header, *LANES, refusals=refusals) == CLEAN


def test_columns_that_are_added_up_one_remedy_at_a_time(demand):
    header = "POL,POD,Dry FFE,Reefer FFE,DG FFE,USD/FFE"
    assert demand(header, "NLRTM,IEDUB,200,70,30,900", refusals=3) == CLEAN[:1]


@pytest.mark.parametrize(
    ("title", "refusals", "first"),
    [
        ("Jan-Dec 2025", 1, (300 / 52, 900)),
        ("Rates in TRY", 2, (300, 1800)),
        ("Rates in Singapore dollars", 2, (300, 1800)),
        ("All figures in thousands", 2, (300_000, 900_000)),
        ("Try the new lanes", 0, (300, 900)),
    ],
)
def test_a_title_is_settled_for_every_column_that_it_could_mean(demand, title, refusals, first):
    assert demand(title, HEADER, *LANES, refusals=refusals)[0] == pytest.approx(first)


@pytest.mark.parametrize("title", ["YTD volumes", "H1 2026", "4-week totals"])
def test_a_title_of_several_weeks_is_refused(demand, title):
    with pytest.raises(InputError, match="speaks of several weeks"):
        demand(title, HEADER, *LANES)


def test_one_cost_in_euros_does_not_settle_the_others(line):
    save(line / "ports", ["Costs in EUR", (LINE / "ports.csv").read_text()])
    said = {"ports": {"units": {"call_usd": "EUR"}}, "exchange_rates": {"EUR": 2}}
    with pytest.raises(InputError, match="speaks of EUR, but 'lift_usd_per_ffe' is not read so"):
        read_instance(line, mapping=said)


@pytest.mark.parametrize(
    "change",
    [
        lambda sheet: setattr(sheet["D1"], "comment", Comment("in EUR", "A. Planner")),
        lambda sheet: setattr(sheet.oddFooter.left, "text", "Rates in EUR"),
    ],
)
def test_a_comment_or_a_footer_is_a_title(demand, change):
    assert demand(HEADER, *LANES, change=change, refusals=2)[0] == (300, 1800)


def test_a_row_whose_customer_is_struck_out_is_struck_out(demand):
    def strike(sheet):
        sheet["E5"].font = Font(strike=True)

    rows = *LANES, "NLRTM,IEDUB,5,5,Acme"
    assert demand(f"{HEADER},Customer", *rows, change=strike, refusals=1) == CLEAN
    assert demand(f"{HEADER},Notes", *rows, change=strike) == [*CLEAN, (5, 5)]


def test_a_note_under_text_can_be_skipped(demand):
    assert demand(HEADER, *LANES, "Source: sales", refusals=1) == CLEAN


def test_a_feed_that_comes_twice_under_new_numbers_is_refused(demand):
    rows = [f"{number},{lane}" for number, lane in enumerate(LANES * 2)]
    assert demand(f"ID,{HEADER}", *rows[:4]) == [*CLEAN, CLEAN[0]]
    with pytest.raises(InputError, match="line 5: repeats line 2"):
        demand(f"ID,{HEADER}", *rows)


def test_a_total_above_its_rows_is_refused(demand):
    rows = (f"NLRTM,IEDUB,{cells}" for cells in ("300,900,", "200,900,A", "100,900,B"))
    with pytest.raises(InputError, match="line 2: is the total of its lane's rows"):
        demand(f"{HEADER},Customer", *rows)


def test_a_distance_that_is_far_longer_one_way_is_refused(line):
    save(line / "distances", [(LINE / "distances.csv").read_text(), "ESBIO,IEDUB,open,1640"])
    with pytest.raises(InputError, match="ESBIO to IEDUB is 1,640 miles"):
        read_instance(line)


def test_a_country_may_follow_a_comma(network):
    rotation = "Rotterdam, Netherlands - Dublin, Ireland - Bilbao, Spain"
    assert network("Service,Class,Ships,Rotation", f'BIS,Feeder,2,"{rotation}"') == [LOOP]


@pytest.mark.parametrize("call", ["(PTLEI)", "[Leixoes]", "PTLEI*", "PTLEI?", "P\u0336TLEI\u0336"])
def test_a_call_with_a_mark_is_refused(network, call):
    with pytest.raises(InputError, match="is marked, as if it may not count"):
        network("Class,Rotation", f"Feeder,NLRTM-IEDUB-{call}-ESBIO")


@pytest.mark.parametrize(
    ("heading", "kept", "other"),
    [("Activity", "Load/Disch", "Technical"), ("Terminal", "ECT", "OMIT"), ("Remarks", "", "TBC")],
)
def test_a_call_that_is_set_apart_is_not_made(network, heading, kept, other):
    rows = f"BIS,Feeder,2,NLRTM,{kept}", f",,,IEDUB,{kept}", f",,,PTLEI,{other}", f",,,ESBIO,{kept}"
    assert network(f"Service,Class,Ships,Port,{heading}", *rows, refusals=1) == [LOOP]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["Class,Rotation", "Feeder,NLRTM <-> IEDUB <-> ESBIO"], "arrows both ways"),
        (["All via the Cape", "Class,Rotation", "Feeder,NLRTM-IEDUB"], "speaks of 'cape'"),
        (["Class,Rotation,Notes", "Feeder,NLRTM-IEDUB,every other week"], "'Notes' is not read"),
        (["Service,Class,Port,Port name", "A,Feeder,NLRTM,", ",,IEDUB,Bilbao"], "correct one"),
        (["Service,Class,Rotation", "A WB,Feeder,NLRTM-IEDUB", "A EB,Feeder,ESBIO-NLRTM"], "back"),
        (["Class,Bound,Rotation", "Feeder,W,NLRTM-IEDUB", "Feeder,E,IEDUB-NLRTM"], "way back"),
    ],
)
def test_a_network_in_doubt_is_refused(network, rows, cause):
    with pytest.raises(InputError, match=cause):
        network(*rows)


@pytest.mark.parametrize(
    ("title", "columns", "first", "second", "refusals"),
    [
        ("", "Arr,Dep", "TUE/0600,WED/0600", "FRI/1400,SAT/1400", 0),
        ("All times UTC+8", "ETA", "Tue 14:00", "Fri 22:00", 0),
        ("", "ETA (GMT+8)", "Tue 14:00", "Fri 22:00", 1),
        ("", "ETA,Zone", "Tue 07:00,CET", "Fri 14:00,GMT", 1),
        ("", "Day,Time", "Tue,06:00", "Fri,14:00", 1),
        ("", "ETA,ETD", "2026-03-24 06:00,2026-03-25 06:00", "2026-03-27 14:00,", 0),
    ],
)
def test_the_same_timetable(network, title, columns, first, second, refusals):
    rows = f"Service,Class,Ships,Port,{columns}", f"DUB,Feeder,1,NLRTM,{first}"
    assert network(title, *rows, f",,,IEDUB,{second}", refusals=refusals) == [TIMED]


def test_the_time_of_one_place_must_be_given_its_zone(line):
    rows = "Service,Class,Ships,Port,ETA", "DUB,Feeder,1,NLRTM,Tue 14:00", ",,,IEDUB,Fri 22:00"
    path = save(line / "network", ["Singapore time", *rows])
    with pytest.raises(InputError, match="'Singapore time' leaves it unclear"):
        read_network(path, read_instance(line))
    said = {"network": {"times": "Asia/Singapore"}}
    assert read_network(path, read_instance(line, mapping=said)).services == (TIMED,)


SAID = """[mapping]
demand = { sheet = "Plan", header_row = 2, take.Case = "base", units.ffe_per_week = "TEU" }
distances.units.distance_nm = "km"
distances.accept = "distances"
network = { sheet = "Today", header_row = 3, times = "local" }
"""


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_what_lsndp_writes_reads_back_whatever_is_said_of_the_users_files(line, suffix):
    header = "origin,destination,ffe_per_week,revenue_usd_per_ffe,week,Case"
    rows = (f"{lane},2026-W0{week},base" for week in (1, 2, 3) for lane in LANES)
    save(line / "demand", ["Plan", header, *rows], lambda sheet: setattr(sheet, "title", "Plan"))
    (line / "instance.toml").write_text(SAID)
    instance, out = read_instance(line), line.with_name(f"out{suffix}")
    for command in (["forecast"], ["perturb", "--level", 0]):
        in_process(*command, line, "--out", out)
        found = read_instance(line, demand=out).demands.ffe_per_week
        assert sorted(found) == pytest.approx([75, 100, 150])
    in_process("distances", line, "--out", out)
    (line / "distances.csv").unlink()
    out.rename(line / f"distances{suffix}")
    assert read_instance(line).routes.distance_nm[0, 0, 1] == pytest.approx(615 / 1.852)
    back = Service("Feeder", ("ESBIO", "NLRTM"))
    for written in (Network([LOOP, back]), Network([TIMED])):
        write_network(written, out)
        assert read_network(out, instance) == written
    in_process("export", line, out, "--out", plan := line.with_name("plan.xlsx"))
    (service,) = read_network(plan, instance).services
    assert (service.hours, service.start_hour) == (TIMED.hours, TIMED.start_hour)
