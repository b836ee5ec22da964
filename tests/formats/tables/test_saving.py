"""A whole instance, saved as spreadsheets save it, earns the same."""

import csv
import re

import pandas as pd
import pytest
from openpyxl import Workbook

from lsndp import InputError, design, evaluate, read_instance
from lsndp.pipeline.feeds.findings import BadFeedError
from lsndp.pipeline.feeds.validation import validate_feed
from tests.cli.command import in_process_json, lsndp


def rows_of(file):
    rows = list(csv.reader(file.read_text().splitlines()))
    file.unlink()
    return [[float(c) if re.fullmatch(r"-?[\d.]+", c) else c for c in row] for row in rows]


def as_workbook(file):
    book = Workbook()
    book.active.append(["Notes on the origin of these figures"])
    sheet = book.create_sheet("Figures")
    for row in [["Week 52"], [], *([None, *row] for row in rows_of(file))]:
        sheet.append(row)
    book.copy_worksheet(sheet).sheet_state = "hidden"
    book.save(file.with_suffix(".xlsx"))


def as_parquet(file):
    pd.read_csv(file).to_parquet(file.with_suffix(".parquet"))
    file.unlink()


def as_text(spell, delimiter, encoding):
    def save(file):
        header, *rows = rows_of(file)
        with file.open("w", encoding=encoding, newline="") as out:
            writer = csv.writer(out, delimiter=delimiter)
            writer.writerow([name.upper() for name in reversed(header)])
            for row in rows:
                cells = zip(header[::-1], row[::-1], strict=True)
                writer.writerow(c if isinstance(c, str) else spell(c, "usd" in n) for n, c in cells)

    return save


def german(value, is_money):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,")) + " $" * is_money


SAVED = {
    "xlsx": as_workbook,
    "parquet": as_parquet,
    "german": as_text(german, ";", "cp1252"),
    "american": as_text(lambda value, is_money: "$" * is_money + f"{value:,.2f}", ",", "utf-8-sig"),
    "french": as_text(
        lambda v, _: f"{v:,g}".replace(",", "\xa0").replace(".", ","), "\t", "utf-16"
    ),
}


@pytest.fixture(scope="module")
def found():
    return design(read_instance("example"), iterations=500, threads=1).evaluation


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_every_table_gives_the_same_profit(folder, found, save):
    for file in list(folder.glob("*.csv")):
        save(file)
    instance = validate_feed(str(folder), next(folder.glob("demand.*")))
    assert evaluate(instance, found.network).profit_usd == found.profit_usd


def test_a_workbooks_problems_are_named_by_the_rows_of_its_sheet(feed):
    as_workbook(path := feed("CNSHA,NLRTM,1.861,9", "CNSHA,NLRTN,-1,9", "Total,,0.861,"))
    with pytest.raises(BadFeedError) as raised:
        validate_feed("example", path.with_suffix(".xlsx"))
    assert [problem.line for problem in raised.value.problems] == [5, 5, 6]


def test_a_workbook_with_the_table_twice_is_refused(tmp_path):
    book = Workbook()
    book.active.append(["origin", "destination", "ffe_per_week", "revenue_usd_per_ffe"])
    book.active.append(["CNSHA", "NLRTM", 7, 9])
    book.copy_worksheet(book.active)
    book.save(tmp_path / "weeks.xlsx")
    with pytest.raises(InputError, match="the sheet 'Sheet Copy' is not read"):
        read_instance("example", demand=tmp_path / "weeks.xlsx")


def test_the_option_settles_a_feed_for_every_step_of_a_run(feed, database_url):
    path = feed("CNSHA,NLRTM,1.860,2000")
    assert "--decimal comma" in lsndp("validate", "example", "--demand", path, status=1).stderr
    found = in_process_json("run", "--demand", path, "--decimal", "comma", "--time-limit", 1)
    assert found["demand_ffe"] == 1860


@pytest.mark.parametrize("flags", [[], ["--xlsx"]])
def test_the_templates_are_an_instance_and_are_never_written_over(example, tmp_path, flags):
    lsndp("init", tmp_path / "mine", *flags)
    instance = read_instance(tmp_path / "mine")
    assert (instance.ports, instance.fleet) == (example.ports, example.fleet)
    assert "is there already" in lsndp("init", tmp_path / "mine", status=1).stderr


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("1.860", "line 3: ffe_per_week 1.860 is ambig"),
        ("=C2", "line 3: ffe_per_week is a formula"),
    ],
)
def test_a_cell_that_a_workbook_leaves_in_doubt_is_refused(tmp_path, cell, cause):
    """The stored 333.3333 shows nothing of how its owner writes, and the note is no fault."""
    book = Workbook()
    book.active.append(["origin", "destination", "ffe_per_week", "revenue_usd_per_ffe"])
    book.active.append(["CNSHA", "NLRTM", 333.3333, 9, "to confirm"])
    book.active.append(["CNSHA", "NLRTM", cell, 9])
    book.save(tmp_path / "feed.xlsx")
    with pytest.raises(InputError, match=cause) as raised:
        read_instance("example", demand=tmp_path / "feed.xlsx")
    assert "line 2" not in str(raised.value)


def test_validate_names_the_problems_of_every_table(folder):
    for name, old, new in [("fleet", "7400", "-7400"), ("demand", "780", "-780")]:
        file = folder / f"{name}.csv"
        file.write_text(file.read_text().replace(old, new, 1))
    assert "has 2 problems" in lsndp("validate", folder, status=1).stderr
    ports = folder / "ports.csv"
    ports.write_text(ports.read_text().replace("draft_m", "depth"))
    with pytest.raises(InputError, match="has 4 problems"):
        read_instance(folder)
