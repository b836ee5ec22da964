"""What could be read in two ways is refused, with its true cause."""

from datetime import timedelta

import pandas as pd
import pytest
from xlsxwriter import Workbook as Writer

from lsndp import InputError, read_instance
from lsndp.formats.instances.coordinates import LATITUDE, LONGITUDE, parse_degrees
from lsndp.pipeline.feeds.validation import validate_feed
from tests.formats.reading import causes, feed_of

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
    "'Volume' does not give its unit: say demand.units.Volume": [f"{ENDS},Volume,USD/FFE", ROW],
    r"'Revenue \(USD\)' does not give its unit": [f"{ENDS},FFE,Revenue (USD)", ROW],
    "is in EUR": [f"{ENDS},FFE,revenue_eur_per_ffe", ROW],
    r"\(€\)' is said to be in both EUR and USD": [f"{HEADER} (€)", ROW],
    "EUR' is said to be in both EUR and USD": [HEADER, ",,,EUR", ROW],
    "is in months": [f"{ENDS},TEU per month,USD/FFE", ROW],
    "is in containers": [f"{ENDS},Containers per week,USD/FFE", ROW],
    "is in working days": [f"{HEADER},Transit (working days)", f"{ROW},9"],
    "in both FFE and TEU": [HEADER, ",,TEU,USD", ROW],
    "'ffe_per_week pallets' is not read": [HEADER, ",,pallets,USD", ROW],
    "both 'Rate 20ft' and 'Rate 40ft' could be": [f"{ENDS},FFE,Rate 20ft,Rate 40ft", f"{ROW},9"],
    "lacks the column origin": ["Port,destination,FFE,USD/FFE", ROW],
    "line 1: looks like a row of data, but is above the header": [ROW, HEADER, ROW],
    "'Annual plan' speaks of year": ["Annual plan", f"{ENDS},FFE,USD/FFE", ROW],
    "'Values x1,000' speaks of thousands": ["Values x1,000", f"{ENDS},FFE,USD/FFE", ROW],
    "speaks of thousands": ["All figures in thousands", HEADER, ROW],
    "'Max transit' does not give its unit": [f"{HEADER},Max transit", f"{ROW},9"],
    r"'Transit \(tides\)' is not read": [f"{HEADER},Transit (tides)", f"{ROW},9"],
    r"'ffe_per_week\.1' is not read": [f"{HEADER},ffe_per_week.1", f"{ROW},9"],
    "'teu_per_week' is not read": [f"{HEADER},teu_per_week", f"{ROW},9"],
    "line 3: is a second header": [HEADER, ROW, HEADER, ROW],
    "line 4: 2,350 may hold a number": [TIMED, ROW, ROW, "CNSHA,NLRTM,7,2,350"],
    "line 2: 2,350 may hold a number": [TIMED, "CNSHA,NLRTM,780,2,350"],
    "line 3: 1,050 may hold a number": [TIMED, f"{ROW},30", "CNSHA,NLRTM,780,1,050"],
    "line 3: 1,200,950 may hold a number": [TIMED, ROW, "CNSHA,NLRTM,1,200,950"],
    "line 3: 1,430,820 may hold a number": [TIMED, f"{ROW},", "CNSHA,NLRTM,1,430,820"],
    "line 3: 5,950 may hold a number": [TIMED, ROW, "CNSHA,NLRTM,612,5,950"],
    "line 3: 2,350 may hold a number": [f"{HEADER},note", ROW, "CNSHA,NLRTM,780,2,350"],
    "must not be negative, but is -1200": [HEADER, 'CNSHA,NLRTM,7,"($1,200)"'],
    "it is a formula, or the error that one gave": [HEADER, "CNSHA,NLRTM,#REF!,9"],
    "line 1: the header lacks the column destination": ["origin,Ziel,Menge,Preis", ROW],
    "'12-May' is not a plain number": [HEADER, "CNSHA,NLRTM,12-May,9"],
    "lacks the column revenue_usd_per_ffe": [
        "FFE,CNSHA,NLRTM",
        "CNSHA,,780",
        "NLRTM,20,",
    ],
    "line 3: revenue_usd_per_ffe must not be negative": [
        f"{ENDS},variable,value",
        "CNSHA,NLRTM,ffe_per_week,780",
        "CNSHA,NLRTM,revenue_usd_per_ffe,-1",
    ],
    "line 3: gives a figure again": [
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
    ("lines", "last"),
    [
        ([TIMED, ROW, ROW[:-1] + "1", "CNSHA,NLRTM,780,2350,999"], (780, 2350, 999)),
        ([TIMED, f"{ROW},30", "CNSHA,NLRTM,780,900,120"], (780, 900, 120)),
        ([TIMED, "CNSHA,NLRTM,-,950,\u2013"], (0, 950)),
        (["Forecast, year 2026", "Prepared by:,J. M. Smith", HEADER, ROW], (780, 950)),
        ([",,Annual,", f"{ENDS},FFE,USD/FFE", ROW], (15, 950)),
        ([f"{HEADER},Transit (h)", f'{ROW[:-3]}950.5,"1,056"'], (780, 950.5, 44)),
        ([f"{HEADER},Max days", f"{ROW},40"], (780, 950, 40)),
        ([f"{ENDS},Containers (FFE),$/FFE", "-,-,-,-", ROW], (780, 950)),
        ([f"{ENDS},Qty 20ft,Qty 40' HC,$/FFE", "CNSHA,NLRTM,100,,9"], (50, 9)),
        ([f"{ENDS},Volume,Rate,Unit", f"{ROW},FFE", f"{ROW},TEU"], (390, 1900)),
        ([f"{ENDS},Volume,Rate (USD/FFE),Equipment", f"{ROW},20GP"], (390, 950)),
        ([f"{ENDS},Volume,USD/FFE", "CNSHA,NLRTM,12 TEU,$1.5k"], (6, 1500)),
        ([HEADER, ROW, "CNSHA,CNSHA,0,0", "NLRTM,CNSHA,,", "IEDUB,CNSHA,,900"], (780, 950)),
    ],
)
def test_a_feed_is_read(demand, lines, last):
    assert demand(*lines)[-1] == last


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
        ("fleet", "design_speed_knots", "Speed (kn)", "lacks the column design_speed_knots"),
        ("fleet", "suez_fee_usd", "Suez fee (€)", "is in EUR"),
        ("distances", "distance_nm", "Distance (miles)", "could be nautical or statute"),
        ("distances", "distance_nm", "Distance", "does not give its unit"),
        ("distances", "via", "route", "the column 'route' is not read"),
        ("ports", "code", "key", "the header lacks the column code:"),
    ],
)
def test_a_header_of_another_table_is_refused(folder, table, old, new, cause):
    path = folder / f"{table}.csv"
    path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=f"{path}, line 1: .*{cause}"):
        read_instance(folder)


def test_a_dash_for_a_canal_fee_could_be_free_or_closed(folder):
    pd.read_csv(folder / "fleet.csv").assign(suez_fee_usd="-").to_csv(folder / "fleet.csv")
    with pytest.raises(InputError, match="a dash could mean 0 or that there is none"):
        read_instance(folder)


def test_a_triangle_that_has_slid_to_the_left_is_refused(folder):
    (folder / "distances.csv").write_text(",NLRTM,DEHAM,GBFXT\nNLRTM,0,305,120\nDEHAM,0,360\n")
    with pytest.raises(InputError, match="line 3: has 360 from a port to itself"):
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
        with pytest.raises(InputError, match="line 3: origin 'Newport' could be DEHAM or") as error:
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
        ("4.05e+00", LONGITUDE, 4.05),
        ("(6,190)", LONGITUDE, -6.19),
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


def test_an_angle_kept_as_a_time():
    assert parse_degrees(timedelta(hours=51.5), LATITUDE) == 51.5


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
        return feed_of(tmp_path / "feed.xlsx")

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
        (lambda s, f: s.write_formula("F2", "=C2*D2"), "'column 6' is not read"),
        (lambda s, f: s.merge_range("A6:B7", None), ""),
        (lambda s, f: s.set_column("C:E", 0), ""),
        (lambda s, f: s.write("D2", 950, f("[$$-409]#,##0")), ""),
        (lambda s, f: s.write("D2", 950, f("[$USD] 0")), ""),
        (lambda s, f: s.write("D2", 950, f("[$CHF-807] #,##0")), "is in CHF"),
        (lambda s, f: s.write("D2", 950, f("£#,##0")), "is in GBP"),
        (lambda s, f: s.write("D2", 950, f("[$HK$-C04]0")), "is in HK$"),
        (lambda s, f: s.write("D2", 950, f("[$$-1004]#,##0")), "is in SGD"),
        (lambda s, f: s.write("D2", 950, f("[$$-en-AU]#,##0")), "is in AUD"),
        (lambda s, f: s.write("D2", 950, f('"RM"0')), "is in RM"),
        (lambda s, f: s.write("D2", 950, f("[$R-1C09] 0")), "is formatted as 'R'"),
        (lambda s, f: s.write("D2", 950, f("0%")), "is formatted as '%'"),
        (lambda s, f: s.write("C2", 780, f('0 "TEU"')), "in both FFE and TEU"),
        (lambda s, f: s.set_row(2, None, None, {"hidden": True}), "is hidden or filtered out"),
        (lambda s, f: s.merge_range("C2:C3", 780, f("0")), "could be their total"),
        (lambda s, f: s.merge_range("A5:D5", "Short sea"), "alone in its row, like a note"),
        (lambda s, f: s.write_formula("D2", "=900+50", None, ""), "never calculated"),
        (lambda s, f: s.write_formula("B2", '="NL"&"RTM"'), "never calculated"),
        (
            lambda s, f: [s.write_formula(n, 3, "=E2", None, 950 * (n < 3)) for n in (1, 2, 3)],
            "never calculated",
        ),
    ],
)
def test_what_a_sheet_shows_beside_its_values(workbook, change, said):
    table = workbook(change)
    assert [said in cause for _, cause in causes(table)] == [True] * bool(said), causes(table)
    assert set(table["ffe_per_week"]) == {780}


def test_records_that_are_two_merged_rows_high_count_once(workbook):
    def change(sheet, _):
        for column, value in enumerate(["CNSHA", "IEDUB", 780, 950]):
            sheet.merge_range(3, column, 4, column, value)
        sheet.write("F5", "to confirm")

    table = workbook(change)
    assert (table.lines, table.problems) == ([2, 3, 4], [])
