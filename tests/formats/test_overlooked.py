"""What a sheet says outside the text of the cells that are read is not passed over in silence."""

import csv

import openpyxl
import pytest
from openpyxl.styles import Font

from lsndp import InputError, read_instance, read_network
from lsndp.formats.instances.feed import read_feed_table
from tests.formats.instances.cases import clean_twin

HEADER = ["POL", "POD", "FFE", "Rate per FFE"]
LANE = ["NLRTM", "IEDUB", 420, 950]


@pytest.fixture
def line(tmp_path):
    return clean_twin("distance-zero", tmp_path / "line")


@pytest.fixture
def workbook(tmp_path):
    def write(*rows, merge=None, **style_of_d2):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for name, value in style_of_d2.items():
            setattr(book.active["D2"], name, value)
        if merge:
            book.active.merge_cells(merge)
        book.save(path := tmp_path / "sheet.xlsx")
        return path

    return write


@pytest.fixture
def network(line, tmp_path):
    def read(*lines):
        (path := tmp_path / "network.csv").write_text("\n".join(lines))
        return read_network(path, read_instance(line))

    return read


@pytest.mark.parametrize(
    ("heading", "clean", "other", "meant"),
    [
        ("Currency", "USD", "EUR", "revenue_usd_per_ffe is read in USD"),
        ("Rate ccy", "$", "SGD", "revenue_usd_per_ffe is read in USD"),
        ("UoM", "FEU", "TEU", "ffe_per_week is read in FFE"),
        ("Equipment", "40' HC", "20ft", "ffe_per_week is read in FFE"),
        ("Period", "Week 12", "Monthly", "ffe_per_week is read in weeks"),
    ],
)
def test_a_column_of_other_units_is_named(workbook, caplog, heading, clean, other, meant):
    rows = [*HEADER, heading], [*LANE, clean]
    read_feed_table(workbook(*rows))
    assert not caplog.messages
    read_feed_table(workbook(*rows, [*LANE, other], [*LANE, other]))
    (message,) = caplog.messages
    assert f"line 3: {heading!r} says {other!r}" in message
    assert meant in message


@pytest.mark.parametrize(
    ("number_format", "sign"),
    [
        ("[$$-1004]#,##0", "SGD"),
        ("[$$-en-AU]#,##0", "AUD"),
        ("[$R-1C09] 0", "R"),
        ('"RM"0', "RM"),
        ("[$$-409]#,##0", None),
        ("[$USD] 0", None),
        ("[$-407]0", None),
    ],
)
def test_a_format_in_another_currency_is_named(workbook, caplog, number_format, sign):
    path = workbook(HEADER, LANE, number_format=number_format)
    read_feed_table(path)
    warning = f"{path}: revenue_usd_per_ffe has {sign}, but is read as USD, unconverted"
    assert caplog.messages == [warning] * bool(sign)


def test_a_cell_that_is_struck_through_is_named(workbook, caplog):
    read_feed_table(workbook(HEADER, LANE, font=Font(bold=True)))
    assert not caplog.messages
    read_feed_table(workbook(HEADER, LANE, font=Font(strike=True)))
    assert "struck through are read like the rest (line 2)" in caplog.text


def test_a_note_under_a_table_is_one_problem(workbook):
    ((line, cause),) = read_feed_table(workbook(HEADER, LANE, ["* rates in EUR"])).faults
    assert line == 3
    assert cause.startswith("'* rates in EUR' is alone in its row")


def test_a_port_may_be_given_by_name_and_code_together(line, workbook):
    feed = workbook([*HEADER, "TT (days)"], ["Dublin (IEDUB)", "DEHAM - Hamburg", 1, 1, 9])
    (row,) = read_instance(line, demand=feed).to_tables()["demand"].itertuples()
    assert (row.origin, row.destination, row.transit_days) == ("IEDUB", "DEHAM", 9)


def test_headers_may_name_the_positive_hemispheres(line):
    clean, path = read_instance(line).ports, line / "ports.csv"
    path.write_text(path.read_text().replace("longitude,latitude", "Lon (°E),Lat (°N)"), "utf-8")
    assert read_instance(line).ports == clean


def test_kilometres_under_a_header_of_miles_are_named(line, caplog):
    read_instance(line)
    assert not caplog.messages
    header, *rows = csv.reader((line / "distances.csv").read_text().splitlines())
    rows = [[*row[:3], str(round(float(row[3]) * 1.852))] for row in rows]
    (line / "distances.csv").write_text("\n".join(map(",".join, [header, *rows])))
    read_instance(line)
    (message,) = caplog.messages
    assert "line 2: NLRTM to DEHAM is 565 miles" in message
    assert "km" in message


@pytest.mark.parametrize(
    ("heading", "clean", "other", "cause"),
    [
        ("Frequency", "Weekly", "Fortnightly", "once a week"),
        ("Sailings per week", "1", "2", "once a week"),
        ("Freq.", "1x/week", "2x/week", "once a week"),
        ("Speed (kn)", "", "18", "the cheapest speed"),
        ("Notes", "Rotterdam", "Bilbao", "is not read as a call"),
    ],
)
def test_a_column_that_contradicts_a_service_is_named(
    network, caplog, heading, clean, other, cause
):
    network(f"class,rotation,{heading}", f"Feeder,NLRTM-IEDUB,{clean}")
    assert not caplog.messages
    network(f"class,rotation,{heading}", f"Feeder,NLRTM-IEDUB,{other}")
    (message,) = caplog.messages
    assert f"{heading!r}" in message
    assert cause in message


@pytest.mark.parametrize("with_instance", [True, False])
def test_a_rotation_may_not_run_on_into_the_next_cell(line, workbook, with_instance):
    instance = read_instance(line) if with_instance else None
    header, row = ["Class", "Rotation"], ["Feeder", "NLRTM - IEDUB"]
    (service,) = read_network(workbook(header, row, merge="B2:D2"), instance).services
    assert service.calls == ("NLRTM", "IEDUB")
    with pytest.raises(InputError, match="line 2: 'ESBIO' is in a cell beside the rotation"):
        read_network(workbook(header, [*row, "ESBIO"]), instance)


def test_calls_that_another_column_orders_differently_are_named(network, caplog):
    header, first = "service,class,Stop,port", "A,Feeder,1,NLRTM"
    network(header, first, ",,2,IEDUB", ",,3,ESBIO")
    assert not caplog.messages
    network(header, first, ",,3,ESBIO", ",,2,IEDUB")
    assert "line 4: the calls are taken in the order of the rows, not of 'Stop'" in caplog.text


def test_a_service_with_no_name_does_not_join_the_one_above(network):
    with pytest.raises(InputError, match="line 4 gives a vessel_class again"):
        network("service,class,port", "A,Feeder,NLRTM", ",,IEDUB", ",Feeder,DEHAM", ",,GBFXT")


def test_a_service_above_the_header_is_not_taken_for_a_title(network):
    rows = "service,class,rotation", "B,Feeder,DEHAM-GBFXT"
    assert len(network("North Sea - 2026,Prepared by:,J. Smith", *rows).services) == 1
    with pytest.raises(InputError, match="line 1: looks like a row of data"):
        network("A,Feeder,NLRTM-IEDUB", *rows)


def test_the_way_back_on_a_row_of_its_own_is_named(network, caplog):
    rows = "service,class,rotation", "A,Feeder,NLRTM-IEDUB-ESBIO"
    network(*rows, ",Feeder,DEHAM-GBFXT")
    assert not caplog.messages
    network(*rows, ",Feeder,ESBIO-NLRTM")
    assert "line 3: is read as a service of its own" in caplog.text


def test_a_groups_subtotal_is_a_row_of_totals(workbook):
    table = read_feed_table(workbook(HEADER, LANE, ["NLRTM Total", None, 420]))
    assert table.faults == [(3, "'NLRTM Total' is a row of totals: remove it")]


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        ("Forecast, year 2026", None),
        ("Quarter ending March", None),
        ("FFE per year 2026", "years"),
        ("Rates in EUR", "another currency"),
    ],
)
@pytest.mark.parametrize("names_the_sheet", [True, False])
def test_a_title_or_a_sheets_name_may_give_a_unit(workbook, caplog, title, unit, names_the_sheet):
    path = workbook([] if names_the_sheet else [title], HEADER, LANE)
    if names_the_sheet:
        book = openpyxl.load_workbook(path)
        book.active.title = title
        book.save(path)
    read_feed_table(path)
    assert [f"speaks of {unit}" in message for message in caplog.messages] == [True] * bool(unit)


def test_a_stray_comma_that_fills_a_column_of_notes_is_refused(tmp_path):
    rows = "POL,POD,FFE,USD/FFE,Notes", "A,B,420,950,", "B,A,310,800,120", "A,C,260,1,050"
    (path := tmp_path / "feed.csv").write_text("\n".join(rows))
    ((line, cause),) = read_feed_table(path).faults
    assert line == 4
    assert "may be 1,050 split at its comma" in cause
