"""A feed with a column of weeks is a history, and its demand is the forecast."""

from datetime import date

import pandas as pd
import pytest

import lsndp
from lsndp.formats import limits
from lsndp.problem.history import week_text


def read(tmp_path, *weeks, heading="Week"):
    rows = (f'"{week}",CNSHA,NLRTM,{190 + 10 * at},900' for at, week in enumerate(weeks))
    (feed := tmp_path / "feed.csv").write_text(
        "\n".join([f"{heading},POL,POD,FFE,Rate (USD/FFE)", *rows])
    )
    return lsndp.read_instance("example", demand=feed)


@pytest.mark.parametrize(
    "weeks",
    [
        ("2026-W10", "2026-W11", "2026-W12"),
        ("2026w10", "2026 W11", "2026-W12-3"),
        ("2026-03-02", "2026-03-15 23:00", "20260316"),
        ("02/03/2026", "09/03/2026", "16/03/2026"),
        ("3/2/2026", "3/9/2026", "3/16/2026"),
        ("02.03.26", "09.03.26", "16.03.26"),
        ("2 Mar 2026", "March 9, 2026", "16-Mar-26"),
    ],
)
def test_three_weeks_of_a_lane_are_not_added_up(tmp_path, weeks):
    found = read(tmp_path, *weeks, heading="Week commencing")
    assert found.demands.ffe_per_week.tolist() == [200]
    assert list(map(week_text, found.history.weeks)) == ["2026-W10", "2026-W11", "2026-W12"]


@pytest.mark.parametrize(
    ("weeks", "cause"),
    [
        (("02/03/2026", "09/03/2026"), "line 2: week '02/03/2026' could have its day or its month"),
        (("10", "11"), "line 3: week '11' is neither an ISO week"),
        (("2026-W10", ""), "line 3: week '' is neither"),
        (("2026-W10", "2025-W53"), "line 3: week '2025-W53' is neither"),
        (("2026-03", "2026-04"), "line 2: week '2026-03' is neither"),
    ],
)
def test_a_week_that_is_in_doubt_is_refused_by_its_line(tmp_path, weeks, cause):
    with pytest.raises(lsndp.InputError, match=cause):
        read(tmp_path, *weeks)


def test_one_label_for_every_row_is_one_week(tmp_path):
    assert read(tmp_path, "12", "12").demands.ffe_per_week.tolist() == [190, 200]


def test_the_limit_on_demands_is_for_one_week(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DEMANDS", 2)
    assert len(read(tmp_path, "2026-W10", "2026-W10", "2026-W11").history.rows) == 3
    for weeks in (["2026-W10"] * 3, [""] * 3):
        with pytest.raises(lsndp.InputError, match="has more than 2 rows"):
            read(tmp_path, *weeks)


def test_dates_are_read_from_dataframes_and_workbooks(example, tmp_path):
    tables = example.to_tables()
    days = (date(2025, 12, 29), date(2026, 1, 11))
    history = pd.concat(tables["demand"].assign(week=pd.Timestamp(day)) for day in days)
    history.to_excel(tmp_path / "feed.xlsx", index=False)
    for found in (
        lsndp.Instance.from_tables(**tables | {"demand": history}),
        lsndp.read_instance("example", demand=tmp_path / "feed.xlsx"),
    ):
        assert list(map(week_text, found.history.weeks)) == ["2026-W01", "2026-W02"]
        assert found.to_tables()["demand"].equals(tables["demand"])
