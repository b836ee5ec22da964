"""The same table, saved in many ways, gives the same cells."""

import codecs

import pytest

from lsndp.problem import InputError
from tests.formats.reading import feed_of

HEADER = "origin,destination,ffe_per_week,revenue_usd_per_ffe"
ROWS = "CNSHA,NLRTM,780,2350\nNLRTM,IEDUB,12.5,790\n"
TEXT = f"{HEADER}\n{ROWS}"
CELLS = {
    "origin": ["CNSHA", "NLRTM"],
    "destination": ["NLRTM", "IEDUB"],
    "ffe_per_week": [780, 12.5],
    "revenue_usd_per_ffe": [2350, 790],
}

SAVED = {
    "plain": TEXT,
    "utf-8 mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16 unmarked": TEXT.encode("utf-16-le"),
    "utf-32": TEXT.encode("utf-32"),
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "no last line end": TEXT.rstrip(),
    "tabs": TEXT.replace(",", "\t"),
    "semicolons": TEXT.replace(",", ";"),
    "separator hint": "sep=;\n" + TEXT.replace(",", ";"),
    "padding": TEXT.replace(",", " ,\u00a0"),
    "quotes": TEXT.replace("780", '"780"').replace("origin", '"origin"'),
    "padded quotes": TEXT.replace("780", ' "780" '),
    "windows": f"Prévisions\n{TEXT}".encode("cp1252"),
    "zero-width space": TEXT.replace("CNSHA", "CNSHA\u200b"),
    "blank rows": TEXT.replace("\n", "\n\n,,,\n"),
    "trailing delimiters": TEXT.replace("\n", ",,\n"),
    "title": "Demand; week 52, by origin\n\n" + TEXT,
    "lower case": TEXT.lower(),
    "spaced code": TEXT.replace("CNSHA", "CN SHA"),
    "worded headers": f"Origin,DESTINATION,FFE per week,Revenue (USD per FFE)\n{ROWS}",
    "LINERLIB headers": f"Origin,Destination,FFEPerWeek,Revenue_1\n{ROWS}",
    "other columns": "note,revenue_usd_per_ffe,destination,origin,ffe_per_week\n"
    '"a, b",2350,NLRTM,CNSHA,780\n,790,IEDUB,NLRTM,12.5\n',
}

REFUSED = {
    "empty": (" \n", "is empty"),
    "header only": (HEADER, "has a header but no rows"),
    "no header": (ROWS, "has no header row; it needs the columns origin, destination"),
    "column twice": (
        TEXT.replace(HEADER, HEADER + ",Origin"),
        "line 1: both 'origin' and 'Origin'",
    ),
    "open quote": (TEXT.replace("780", '"780'), "check the quotes from line 2"),
    "workbook": (b"PK\x03\x04\x14\x00", "xlsx workbook"),
    "binary": (b"\x7fELF\x02\x01\x00\x00\xff", "not a text file"),
    "cut utf-16": (TEXT.encode("utf-16")[:-1], "damaged"),
}


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "feed.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        table = feed_of(path)
        table.problems.raise_if_any()
        return table

    return read


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_every_way_of_saving_gives_the_same_cells(read, content, caplog):
    assert read(content).columns == CELLS
    assert not caplog.records


@pytest.mark.parametrize(("content", "cause"), REFUSED.values(), ids=REFUSED)
def test_a_file_that_is_not_the_table_is_refused_by_name(read, content, cause):
    with pytest.raises(InputError, match=f"feed.csv.*{cause}"):
        read(content)


def test_rows_keep_the_line_numbers_that_an_editor_shows(read):
    text = f'Title\n{HEADER},note\n\nA,B,1,2,"two\nlines"\nB,A,3,4,\n'
    assert read(text).lines == [4, 6]


def test_values_are_left_for_the_caller_to_judge(read):
    table = read(f"{HEADER}\nXXXXX,,-5,\n")
    assert [cells[0] for cells in table.columns.values()] == ["XXXXX", "", -5, None]


def test_a_misspelt_optional_column_is_refused(read):
    with pytest.raises(InputError, match="the column 'transit_dys' is not read"):
        read(f"{HEADER},transit_dys\nCNSHA,NLRTM,780,2350,30")


@pytest.mark.parametrize("name", ["absent.csv", "."])
def test_a_path_that_is_not_a_file_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        feed_of(tmp_path / name)
