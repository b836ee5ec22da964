"""What a sheet says outside the text of the cells that are read is applied or refused."""

import csv

import openpyxl
import pytest
from openpyxl.styles import Font

from lsndp import InputError, read_instance, read_network
from tests.formats.instances.cases import clean_twin
from tests.formats.reading import causes, feed_of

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
    ("heading", "clean", "other", "cause"),
    [
        ("Currency", "USD", "EUR", "is in EUR"),
        ("Rate ccy", "$", "SGD", "is in SGD"),
        ("Currency", "USD", "XOF", "'Currency' is not read"),
        ("UoM", "FEU", "TEU", "in both FFE and TEU"),
        ("Equipment", "40' HC", "20ft", "in both 20-foot boxes and FFE"),
        ("Period", "Weekly", "Monthly", "is in months"),
        *(
            (heading, clean, other, f"{heading!r} is not read")
            for heading, clean, other in [
                ("Shipper", "Acme", "12.5"),
                ("Trade", "Irish Sea", "1 Jan 2026"),
                ("Trade", "Irish Sea", "Q3 2026"),
                ("Trade", "Irish Sea", "March"),
                ("Trade", "Irish Sea", "15%"),
                ("Trade", "Irish Sea", "Europe/Dublin"),
                ("Trade", "Irish Sea", "per TEU"),
                ("Status", "Firm", "Tentative"),
                ("Flag", "Y", "N"),
                ("Flag", "", "x"),
                ("Use", True, False),
                ("Outlook", "Base", "Upside"),
                ("Notes", "Signed on 3 March, 2 ships", "Cancelled"),
                ("Notes", "See the tender", "Rate in EUR"),
            ]
        ),
    ],
)
def test_a_column_that_could_change_a_row_is_refused(workbook, heading, clean, other, cause):
    rows = [*HEADER, heading], [*LANE, clean]
    assert causes(feed_of(workbook(*rows))) == []
    assert cause in causes(feed_of(path := workbook(*rows, [*LANE, other])))[0][1]
    assert feed_of(path, demand={"ignore": heading})["ffe_per_week"] == [420, 420]


def test_labels_that_alone_tell_a_lanes_rows_apart_are_alternatives(workbook):
    rows = [[*lane, label] for label in ("Sunny", "Rainy") for lane in (LANE, ["A", "B", 1, 1])]
    ((_, cause),) = causes(feed_of(workbook([*HEADER, "Outlook"], *rows)))
    assert 'demand.take.Outlook = "Sunny"' in cause
    assert causes(feed_of(workbook([*HEADER, "Outlook"], *rows[1:3]))) == []
    assert causes(feed_of(workbook([*HEADER, "Customer"], *rows))) == []


def test_labels_are_listed_and_do_no_harm(workbook, caplog):
    header = ["ID", *HEADER, "Shipper", "Commodity", "Contract"]
    rows = [1, *LANE, "Acme", "Paper", "C-1042"], [2, *LANE, "3M", "Tape", "C-7"]
    table = feed_of(workbook(header, *rows))
    assert (table.problems, table["ffe_per_week"]) == ([], [420, 420])
    assert "labels are not read: 'Shipper', 'Commodity', 'Contract'" in caplog.text


def test_a_row_that_is_struck_out_is_refused_until_it_is_read_or_skipped(workbook):
    rows = HEADER, LANE, ["IEDUB", "NLRTM", 7, 9]
    assert causes(feed_of(workbook(*rows, font=Font(bold=True)))) == []
    ((line, cause),) = causes(feed_of(path := workbook(*rows, font=Font(strike=True))))
    assert (line, cause.partition(":")[0]) == (2, "is struck out")
    assert feed_of(path, demand={"struck": "skip"})["ffe_per_week"] == [7]
    assert feed_of(path, demand={"struck": "read"})["ffe_per_week"] == [420, 7]


def test_a_note_under_a_table_is_one_problem(workbook):
    ((line, cause),) = causes(feed_of(workbook(HEADER, LANE, ["* rates in EUR"])))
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
    with pytest.raises(InputError, match=r"line 2: NLRTM to DEHAM is 565 miles, .* in km"):
        read_instance(line)
    in_km = read_instance(line, mapping={"distances": {"units": {"distance_nm": "km"}}})
    assert in_km.routes.distance_nm[0, 0, 1] == pytest.approx(305, abs=1)


@pytest.mark.parametrize(
    ("heading", "clean", "other", "cause"),
    [
        ("Frequency", "Weekly", "Fortnightly", "once a week"),
        ("Sailings per week", "1", "2", "once a week"),
        ("Freq.", "1x/week", "2x/week", "once a week"),
        ("Speed (kn)", "", "18", "'Speed .kn.' is not read"),
        ("Also", "", "Bilbao", "'Also' is not read"),
        ("Remarks", "New in May", "via the Cape", "'Remarks' is not read"),
    ],
)
def test_a_column_that_contradicts_a_service_is_refused(
    network, caplog, heading, clean, other, cause
):
    network(f"class,rotation,{heading}", f"Feeder,NLRTM-IEDUB,{clean}")
    assert not caplog.messages
    with pytest.raises(InputError, match=cause):
        network(f"class,rotation,{heading}", f"Feeder,NLRTM-IEDUB,{other}")


@pytest.mark.parametrize("with_instance", [True, False])
def test_a_rotation_may_not_run_on_into_the_next_cell(line, workbook, with_instance):
    instance = read_instance(line) if with_instance else None
    header, row = ["Class", "Rotation"], ["Feeder", "NLRTM - IEDUB"]
    (service,) = read_network(workbook(header, row, merge="B2:D2"), instance).services
    assert service.calls == ("NLRTM", "IEDUB")
    with pytest.raises(InputError, match=r"'column 3' is not read, .* 'ESBIO'"):
        read_network(workbook(header, [*row, "ESBIO"]), instance)


def test_calls_are_in_the_order_of_a_column_that_numbers_them(network):
    rows = "A,Feeder,1,NLRTM", ",,3,ESBIO", ",,2,IEDUB"
    assert network("service,class,Stop,port", *rows).services[0].calls == (
        "NLRTM",
        "IEDUB",
        "ESBIO",
    )
    for heading in ("Leg", "#"):
        with pytest.raises(InputError, match=f"'{heading}' is not read"):
            network(f"service,class,{heading},port", *rows)


def test_a_vessel_count_that_is_merged_over_two_services_is_refused(line, workbook):
    rows = ["A", "Feeder", 4, "NLRTM"], [None, None, None, "IEDUB"]
    header, instance = ["Service", "Class", "Ships"], read_instance(line)
    (one,) = read_network(workbook([*header, "Port"], *rows, merge="C2:C3"), instance).services
    assert (one.vessels, one.calls) == (4, ("NLRTM", "IEDUB"))
    rows = ["A", "Feeder", 4, "NLRTM-IEDUB"], ["B", "Feeder", None, "NLRTM-ESBIO"]
    with pytest.raises(InputError, match="line 3: vessels is merged with the row above"):
        read_network(workbook([*header, "Rotation"], *rows, merge="C2:C3"), instance)


def test_owned_vessels_may_be_headed_owned(line):
    header, *rows = (line / "fleet.csv").read_text().splitlines()
    (line / "fleet.csv").write_text("\n".join([f"{header},Owned", *(f"{row},1" for row in rows)]))
    assert {each.owned_vessels for each in read_instance(line).fleet} == {1}


def test_a_service_with_no_name_does_not_join_the_one_above(network):
    with pytest.raises(InputError, match="line 4: gives a vessel_class again"):
        network("service,class,port", "A,Feeder,NLRTM", ",,IEDUB", ",Feeder,DEHAM", ",,GBFXT")


def test_a_service_above_the_header_is_not_taken_for_a_title(network):
    rows = "service,class,rotation", "B,Feeder,DEHAM-GBFXT"
    assert len(network("North Sea - 2026,Prepared by:,J. Smith", *rows).services) == 1
    with pytest.raises(InputError, match="line 1: looks like a row of data"):
        network("A,Feeder,NLRTM-IEDUB", *rows)


def test_the_way_back_on_a_row_of_its_own_is_refused(network):
    rows = "service,class,rotation", "A,Feeder,NLRTM-IEDUB-ESBIO"
    network(*rows, ",Feeder,DEHAM-GBFXT")
    with pytest.raises(InputError, match=r"line 3: may be the way back .* the return to ESBIO"):
        network(*rows, ",Feeder,ESBIO-NLRTM")
    assert len(network(*rows, ",Feeder,ESBIO-NLRTM-ESBIO").services) == 2


def test_a_groups_subtotal_is_a_row_of_totals(workbook):
    ((line, cause),) = causes(feed_of(workbook(HEADER, LANE, ["NLRTM Total", None, 420])))
    assert (line, cause.partition(":")[0]) == (3, "'NLRTM Total' is a row of totals")


@pytest.mark.parametrize("label", ["", "Insgesamt"])
def test_a_lanes_total_is_known_by_its_figures(line, workbook, label):
    rows = [[*LANE[:2], *each] for each in ([200, 900, "A"], [100, 840, "B"], [300, 880, label])]
    with pytest.raises(InputError, match="line 4: is the total of its lane's rows"):
        read_instance(line, demand=workbook([*HEADER, "Customer"], *rows))


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        ("Forecast, year 2026", None),
        ("Quarter ending March", None),
        ("Top 1,000 lanes, by M. Day", None),
        ("FFE per year 2026", "year"),
        ("Full year 2026", "year"),
        ("FY26 budget", "year"),
        ("Amounts in 1000 USD", "thousands"),
        ("Monthly volumes", "months"),
        ("Volumes in TEU", "TEU"),
        ("Rates in EUR", "EUR"),
        ("Rates in €", "EUR"),
        ("Rates in kUSD", "thousands"),
        ("In '000s", "thousands"),
    ],
)
@pytest.mark.parametrize("names_the_sheet", [True, False])
def test_a_title_or_a_sheets_name_may_give_a_unit(workbook, title, unit, names_the_sheet):
    path = workbook([] if names_the_sheet else [title], HEADER, LANE)
    if names_the_sheet:
        book = openpyxl.load_workbook(path)
        book.active.title = title
        book.save(path)
    found = {f"speaks of {unit}" in cause for _, cause in causes(feed_of(path))}
    assert found == ({True} if unit else set())
    assert causes(feed_of(path, demand={"accept": "titles"})) == []
