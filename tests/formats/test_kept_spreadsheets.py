"""Small spreadsheets after real ones. Each earns what the same figures earn when typed plainly."""

import shutil
from pathlib import Path

import pytest

from lsndp import InputError, evaluate, read_instance, read_network

CASES = Path(__file__).parent / "cases"


def profit(instance, network):
    return round(evaluate(instance, read_network(network)).profit_usd)


@pytest.mark.parametrize(
    ("case", "table"), [("degrees-and-minutes", "ports"), ("distance-matrix", "distances")]
)
def test_a_table_in_another_form(tmp_path, case, table):
    folder = shutil.copytree(CASES / "north-sea", tmp_path / "line")
    shutil.copyfile(CASES / f"{case}.csv", folder / f"{table}.csv")
    assert profit(read_instance(folder), folder / "network.json") == 673_899


def test_a_fee_merged_over_two_classes_is_the_fee_of_both():
    """The profit rests on computed distances, so it is 946,753 only as nearly as they are right."""
    merged = read_instance(CASES / "merged-cells")
    fees = [(each.panama_fee_usd, each.suez_fee_usd) for each in merged.fleet]
    assert fees == [(110_000, 160_000)] * 2
    assert profit(merged, CASES / "merged-cells" / "network.json") == pytest.approx(946_753, 0.01)


@pytest.mark.usefixtures("linerlib")
@pytest.mark.parametrize(
    ("feed", "warnings"),
    [
        ("formula-on-other-sheet.xlsx", []),
        ("units-in-headers.csv", []),
        ("euro-format.xlsx", ["revenue_usd_per_ffe has €, but is read as USD, unconverted"]),
    ],
)
def test_a_feed_for_the_baltic(feed, warnings, caplog):
    assert profit(read_instance("Baltic", demand=CASES / feed), CASES / "baltic.json") == 77_482
    said = [message for message in caplog.messages if feed in message]
    assert all(warning in message for warning, message in zip(warnings, said, strict=True))


@pytest.mark.usefixtures("linerlib")
def test_hidden_rows_count_with_a_warning(caplog):
    assert len(read_instance("Baltic", demand=CASES / "hidden-rows.xlsx").demands.origin) == 8
    assert "hidden or filtered rows are read like the rest (lines 8, 9)" in caplog.text


def test_formulas_saved_as_zero_are_refused():
    with pytest.raises(InputError, match=r"(?s)6 problems.*line 2: the formula in D2 is uncalc"):
        read_instance("example", demand=CASES / "formula-saved-as-zero.xlsx")
