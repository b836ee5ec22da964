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
@pytest.mark.parametrize("feed", ["formula-on-other-sheet.xlsx", "units-in-headers.csv"])
def test_a_feed_for_the_baltic(feed):
    assert profit(read_instance("Baltic", demand=CASES / feed), CASES / "baltic.json") == 77_482


@pytest.mark.usefixtures("linerlib")
def test_rates_that_are_formatted_as_euros_need_an_exchange_rate():
    feed, said = CASES / "euro-format.xlsx", {"exchange_rates": {"EUR": 1}}
    with pytest.raises(InputError, match="is in EUR"):
        read_instance("Baltic", demand=feed)
    assert (
        profit(read_instance("Baltic", demand=feed, mapping=said), CASES / "baltic.json") == 77_482
    )


@pytest.mark.usefixtures("linerlib")
@pytest.mark.parametrize(("hidden", "rows"), [("read", 8), ("skip", 6)])
def test_hidden_rows_are_refused_until_they_are_read_or_skipped(hidden, rows):
    feed, said = CASES / "hidden-rows.xlsx", {"demand": {"hidden": hidden}}
    with pytest.raises(InputError, match=r"(?s)line 8: is hidden.*line 9: is hidden"):
        read_instance("Baltic", demand=feed)
    assert len(read_instance("Baltic", demand=feed, mapping=said).demands) == rows


@pytest.mark.usefixtures("linerlib")
def test_formulas_saved_as_zero_are_refused():
    with pytest.raises(
        InputError, match=r"(?s)6 problems.*line 2: revenue_usd_per_ffe is a formula"
    ):
        read_instance("Baltic", demand=CASES / "formula-saved-as-zero.xlsx")
