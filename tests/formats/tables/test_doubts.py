"""What could be read in two ways is refused or announced, with its true cause."""

from datetime import timedelta

import pandas as pd
import pytest
from openpyxl import Workbook
from xlsxwriter import Workbook as Writer

from lsndp import InputError, read_instance
from lsndp.formats import read_feed_table
from lsndp.formats.instances.coordinates import LATITUDE, LONGITUDE, parse_degrees
from lsndp.formats.instances.ports import read_port_table
from lsndp.pipeline.feeds.validation import validate_feed

HEADER = "origin,destination,ffe_per_week,revenue_usd_per_ffe"
TIMED = f"{HEADER},transit_days"
ROW = "CNSHA,NLRTM,780,950"
ENDS = "origin,destination"


@pytest.fixture
def demand(tmp_path):
    """The figures of a feed with these lines."""

    def read(*lines):
        path = tmp_path / "feed.csv"
        path.write_text("\n".join(lines), "utf-8")
        found = read_instance("example", demand=path).demands
        figures = found.ffe_per_week, found.revenue_usd_per_ffe, found.transit_days
        return [tuple(x for x in row if x == x) for row in zip(*figures, strict=True)]

    return read


REFUSED = {
    "'Volume' does not give its unit, which could be FFE or TEU": [f"{ENDS},Volume,USD/FFE", ROW],
    r"'Revenue \(USD\)' does not give its unit": [f"{ENDS},FFE,Revenue (USD)", ROW],
    "is in another currency": [f"{ENDS},FFE,revenue_eur_per_ffe", ROW],
    r"\(€\)' names both USD and another": [f"{HEADER} (€)", ROW],
    "EUR' names both USD and another currency": [HEADER, ",,,EUR", ROW],
    "is in months": [f"{ENDS},TEU per month,USD/FFE", ROW],
    "is in containers": [f"{ENDS},Containers per week,USD/FFE", ROW],
    "is in working days": [f"{HEADER},Transit (working days)", f"{ROW},9"],
    "names both FFE and TEU": [HEADER, ",,TEU,USD", ROW],
    "is in 'pallets', which is not a unit": [HEADER, ",,pallets,USD", ROW],
    "both 'Qty 20ft' and 'Qty 40ft' could be": [f"{ENDS},Qty 20ft,Qty 40ft,$/FFE", f"{ROW},9"],
    "'Port' could mean origin or destination": ["Port,destination,FFE,USD/FFE", ROW],
    "line 1: looks like a row of data, but is above the header on line 2": [ROW, HEADER, ROW],
    "line 3: is a second header": [HEADER, ROW, HEADER, ROW],
    "line 4: revenue_usd_per_ffe is 2, but may be 2,350": [TIMED, ROW, ROW, "CNSHA,NLRTM,7,2,350"],
    "line 2: revenue_usd_per_ffe is 2, but may be 2,350": [TIMED, "CNSHA,NLRTM,780,2,350"],
    "line 3: revenue_usd_per_ffe is 1, but": [TIMED, f"{ROW},30", "CNSHA,NLRTM,780,1,050"],
    "line 3: ffe_per_week is 1, but may be 1,200": [TIMED, ROW, "CNSHA,NLRTM,1,200,950"],
    "line 3: ffe_per_week is 1, but may be 1,430": [TIMED, f"{ROW},", "CNSHA,NLRTM,1,430,820"],
    "line 3: ffe_per_week is 612, but may be 612,5": [TIMED, ROW, "CNSHA,NLRTM,612,5,950"],
    "line 3: revenue_usd_per_ffe is 2, but": [f"{HEADER},note", ROW, "CNSHA,NLRTM,780,2,350"],
    "must not be negative, but is -1200": [HEADER, 'CNSHA,NLRTM,7,"($1,200)"'],
    "it is the error that a formula gave": [HEADER, "CNSHA,NLRTM,#REF!,9"],
    "line 1: the header lacks the column destination": ["origin,Ziel,Menge,Preis", ROW],
    "it is a date": [HEADER, "CNSHA,NLRTM,12-May,9"],
    "is a matrix of origin by destination, but does not give revenue_usd_per_ffe": [
        "FFE,CNSHA,NLRTM",
        "CNSHA,,780",
        "NLRTM,20,",
    ],
    "line 3: revenue_usd_per_ffe must not be negative": [
        f"{ENDS},variable,value",
        "CNSHA,NLRTM,ffe_per_week,780",
        "CNSHA,NLRTM,revenue_usd_per_ffe,-1",
    ],
    "line 3: has a second ffe_per_week for CNSHA, NLRTM": [
        f"{ENDS},variable,value",
        "CNSHA,NLRTM,ffe_per_week,780",
        "CNSHA,NLRTM,ffe_per_week,20",
        "CNSHA,NLRTM,revenue_usd_per_ffe,950",
    ],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_feed_is_refused(demand, cause):
    with pytest.raises(InputError, match=cause):
        demand(*REFUSED[cause])


@pytest.mark.parametrize(
    ("lines", "last", "warning"),
    [
        ([TIMED, ROW, ROW[:-1] + "1", "CNSHA,NLRTM,780,2350,999"], (780, 2350, 999), ""),
        ([TIMED, f"{ROW},30", "CNSHA,NLRTM,780,900,120"], (780, 900, 120), ""),
        ([TIMED, "CNSHA,NLRTM,-,950,\u2013"], (0, 950), ""),
        (["Demand in TEU is on the next sheet", "Total,,780,950", HEADER, ROW], (780, 950), ""),
        ([f"{HEADER},Week,Volume (TEU),Rate", f"{ROW},52,1,1"], (780, 950), ""),
        ([",,Annual,", f"{ENDS},FFE,USD/FFE", ROW], (15, 950), "at 52 weeks a year"),
        ([f"{HEADER},Transit (h)", f'{ROW[:-3]}950.5,"1,056"'], (780, 950.5, 44), "24 hours a day"),
        (["Annual plan", f"{ENDS},FFE,USD/FFE", ROW], (780, 950), "speaks of years"),
        (["All in thousands", HEADER, ROW], (780, 950), "speaks of thousands"),
        ([f"{HEADER},Max transit", f"{ROW},9"], (780, 950), "'Max transit' is ignored"),
        ([f"{ENDS},Containers (FFE),$/FFE", "-,-,-,-", ROW], (780, 950), ""),
        ([f"{HEADER},Transit (tides)", f"{ROW},9"], (780, 950), "'Transit (tides)' is ignored"),
        ([f"{HEADER},ffe_per_week.1", f"{ROW},9"], (780, 950), "looks like a second ffe_per_week"),
        ([TIMED, ROW, f"{ROW},50"], (780, 950, 50), "but may be 950,50"),
    ],
)
def test_a_feed_is_read_with_any_doubt_announced(demand, caplog, lines, last, warning):
    assert demand(*lines)[-1] == last
    said = " ".join(m for m in caplog.messages if "feed.csv" in m and "repeats" not in m)
    assert warning in said if warning else not said


def test_a_missing_column_does_not_hide_the_bad_rows(tmp_path):
    path = tmp_path / "feed.csv"
    path.write_text("origin,ffe_per_week\nCNSHA,-7\nNLRTN,7\n")
    for check in (read_instance, lambda name, demand: validate_feed(name, demand)):
        with pytest.raises(InputError) as raised:
            check("example", demand=path)
        causes = ["column destination", "column revenue", "line 2: ffe_per_week", "line 3: origin"]
        lines = str(raised.value).splitlines()[1:]
        assert all(cause in line for cause, line in zip(causes, lines, strict=True))


@pytest.mark.parametrize(
    ("table", "old", "new", "cause"),
    [
        ("fleet", "design_speed_knots", "Speed (kn)", "could mean min_speed_knots or max_speed"),
        ("fleet", "suez_fee_usd", "Suez fee (€)", "is in another currency"),
        ("distances", "distance_nm", "Distance (miles)", "could be nautical or statute"),
        ("distances", "distance_nm", "Distance", "could be nautical miles or km"),
        ("distances", "via", "route", "the header lacks the column via$"),
        ("ports", "code", "key", "the header lacks the column code$"),
    ],
)
def test_a_header_of_another_table_is_refused(folder, table, old, new, cause):
    path = folder / f"{table}.csv"
    path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=f"^{path}, line 1: .*{cause}"):
        read_instance(folder)


def test_a_dash_for_a_canal_fee_could_be_free_or_closed(folder):
    pd.read_csv(folder / "fleet.csv").assign(suez_fee_usd="-").to_csv(folder / "fleet.csv")
    with pytest.raises(InputError, match="a dash could mean 0 or that there is none"):
        read_instance(folder)


def test_a_triangle_that_has_slid_to_the_left_is_refused(folder):
    (folder / "distances.csv").write_text(",NLRTM,DEHAM,GBFXT\nNLRTM,0,305,120\nDEHAM,0,360\n")
    with pytest.raises(InputError, match="line 3: has 360 on the matrix's diagonal"):
        read_instance(folder)


def test_a_bad_cell_of_a_matrix_is_named_by_its_line(folder):
    (folder / "distances.csv").write_text(",NLRTM,DEHAM\nNLRTM,0,far\nDEHAM,305,0\n")
    with pytest.raises(InputError, match=r"line 2: distance_nm 'far' is not a plain number$"):
        read_instance(folder)


def test_a_name_that_two_ports_share_is_refused(folder, feed):
    ports = pd.read_csv(folder / "ports.csv")
    ports.loc[ports.code.isin(["DEHAM", "IEDUB"]), "name"] = "Newport"
    ports.to_csv(folder / "ports.csv")
    path = feed("Shanghai,Rotterdam,7,9", "Newport,NLRTM,7,9")
    for check in (read_instance, lambda name, demand: validate_feed(name, demand)):
        with pytest.raises(InputError, match="line 3: origin 'NEWPORT' could be DEHAM or") as error:
            check(str(folder), demand=path)
        assert "line 2" not in str(error.value)


@pytest.mark.parametrize(
    ("text", "axis", "expected"),
    [
        ("-0°30'", LONGITUDE, -0.5),
        ("33°55'30\"S", LATITUDE, -33.925),
        ("33d55m30s", LATITUDE, 33.925),
        ("33d55m30sS", LATITUDE, -33.925),
        ("33 55 30 south", LATITUDE, -33.925),
        ("5158.5N", LATITUDE, 51.975),
        ("0403E", LONGITUDE, 4.05),
        ("0E30", LONGITUDE, 0.5),
        ("121E", LONGITUDE, 121),
        ("-6.19W", LONGITUDE, -6.19),
        ("-6.19E", LONGITUDE, "a sign and a letter that disagree"),
        ("00403E", LATITUDE, "latitude and longitude may be swapped"),
        ("51°75'N", LATITUDE, "of 60 or more"),
        ("51.5°30'N", LATITUDE, "decimals only in its last part"),
        ("00119", LONGITUDE, "could be degrees, or degrees and minutes"),
        ("33D55M30S", LATITUDE, "could be seconds or south"),
        ("9°56'O", LONGITUDE, "is not an angle"),
        ("9130N", LATITUDE, "must be from -90 to 90"),
    ],
)
def test_an_angle(text, axis, expected):
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            parse_degrees(text, axis)
    else:
        assert parse_degrees(text, axis) == expected


def test_an_angle_kept_as_a_time(folder):
    ports, book = pd.read_csv(folder / "ports.csv").head(1), Workbook()
    book.active.append(list(ports))
    book.active.append(ports.assign(latitude=timedelta(hours=51.5)).to_numpy()[0].tolist())
    book.save(folder / "angles.xlsx")
    assert read_port_table(folder / "angles.xlsx", None).columns["latitude"] == ["51:30:00"]


@pytest.fixture
def workbook(tmp_path):
    """Read a feed of three rows, after a change to its sheet."""

    def read(change):
        with Writer(tmp_path / "feed.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, HEADER.split(","))
            for row, port in enumerate(["NLRTM", "DEHAM", "IEDUB"], 1):
                sheet.write_row(row, 0, ["CNSHA", port, 780, 950])
            change(sheet, lambda text: book.add_format({"num_format": text}))
        return read_feed_table(tmp_path / "feed.xlsx")

    return read


ACCOUNTING = '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda s, f: s.write("D2", 950, f(ACCOUNTING)), ""),
        (lambda s, f: s.write("D2", 950, f("[$-409]#,##0;[Red]-#,##0")), ""),
        (lambda s, f: s.write("D2", 950, f('$0.0,"k"')), ""),
        (lambda s, f: s.write("C2", 780, f('0 "FFE"')), ""),
        (lambda s, f: s.write_formula("D2", "=900+50", None, 950), ""),
        (lambda s, f: s.write_formula("F2", "=C2*D2"), ""),
        (lambda s, f: s.merge_range("A6:B7", None), ""),
        (lambda s, f: s.write("D2", 950, f("[$CHF-807] #,##0")), "has CHF, but is read as USD"),
        (lambda s, f: s.write("D2", 950, f("£#,##0")), "has £, but is read as USD"),
        (lambda s, f: s.write("D2", 950, f("[$HK$-C04]0")), "has HK$, but is read as USD"),
        (lambda s, f: s.write("C2", 780, f('0 "TEU"')), "formatted as 'TEU', but its header"),
        (lambda s, f: s.write("C2", 780, f('0"k"')), "formatted as 'k', but its header"),
        (lambda s, f: s.set_row(2, None, None, {"hidden": True}), "like the rest (line 3)"),
        (lambda s, f: s.set_column("C:E", 0), "rest (ffe_per_week, revenue_usd_per_ffe)"),
        (
            lambda s, f: s.merge_range("C2:C3", 780, f("0")),
            "could be for each row or for all together",
        ),
        (lambda s, f: s.merge_range("A5:D5", "Short sea"), "like a heading or a note"),
        (lambda s, f: s.write_formula("D2", "=900+50", None, ""), "D2 is uncalculated"),
        (lambda s, f: s.write_formula("B2", '="NL"&"RTM"'), "B2 is uncalculated"),
        (
            lambda s, f: [s.write_formula(n, 3, "=E2", None, 950 * (n < 3)) for n in (1, 2, 3)],
            "revenue_usd_per_ffe has formulas saved as 0 (line 4)",
        ),
    ],
)
def test_what_a_sheet_shows_beside_its_values(workbook, caplog, change, said):
    table = workbook(change)
    remarks = [*caplog.messages, *(cause for _, cause in table.faults)]
    assert [said in remark for remark in remarks] == [True] * bool(said), remarks
    assert set(table.columns["ffe_per_week"]) == {"780"}


def test_records_that_are_two_merged_rows_high_count_once(workbook):
    def change(sheet, _):
        for column, value in enumerate(["CNSHA", "IEDUB", 780, 950]):
            sheet.merge_range(3, column, 4, column, value)
        sheet.write("F5", "to confirm")

    table = workbook(change)
    assert (table.lines, table.faults) == ([2, 3, 4], [])
