"""The job decides on the forecast from its feeds, and learns what each change earned."""

from datetime import UTC, date, datetime, timedelta

import pytest

from lsndp.pipeline.feeds.choice import feed_for_run
from lsndp.pipeline.feeds.intake import accept, take_feed
from lsndp.pipeline.jobs.replay import confirms, restore
from lsndp.pipeline.jobs.reporting import write_report
from lsndp.pipeline.jobs.shock import begin_if_shocked
from lsndp.problem import InputError
from lsndp.problem.history import monday_of, week_of, week_text
from lsndp.store.database.arrivals import Arrival, Status, record_new_level
from lsndp.store.database.runs import Reason
from lsndp.store.database.weeks import Weeks
from lsndp.store.retention import prune
from tests.builders import SHUTTLE_USD
from tests.cli.command import in_process, in_process_json
from tests.pipeline.jobs.weekly_line import steady

ZERO = week_of(date(2026, 1, 1))


def feed(name, weeks=(), came=30, status=Status.VALID, **more):
    arrived_at = datetime.combine(monday_of(ZERO + came), datetime.min.time(), UTC)
    mondays = tuple(monday_of(ZERO + week) for week in weeks)
    about = {"instance": "line", "file_name": name, "arrival_id": 0, "status": status}
    return Arrival(**about, arrived_at=arrived_at + timedelta(days=2), weeks=mondays, **more)


@pytest.mark.parametrize(
    ("feeds", "weeks", "new_level"),
    [
        ([feed("a", [1, 2, 3]), feed("b", [2]), feed("c", [5])], "1a 2b 3a 5c", None),
        ([feed("a", came=3), feed("b", came=4), feed("c", came=4)], "3a 4c", None),
        ([feed("a", [40, 41]), feed("b")], "40a 41b", None),
        ([feed("a", new_level=True), feed("b", [1, 2])], "1b 2b", None),
        ([feed("a", came=1), feed("b", [2, 3])], "1a 2b 3b", None),
        ([feed("a", came=20), feed("b", [1, 2])], "1b 2b 20a", None),
        ([feed("a", [1800]), feed("b", [29])], "29b", None),
        ([feed("a", [1, 2]), feed("b", [54])], "54b", None),
        ([feed("a", [1, 2, 3], new_level=True), feed("b", [1, 2, 3, 4])], "1b 2b 3b 4b", 3),
        ([feed("a", [1]), feed("b", [2, 3], status=Status.ACCEPTED)], "1a 2b 3b", 2),
        ([feed("a", [1, 3]), feed("b", [2], status=Status.ACCEPTED)], "1a 2b 3a", None),
    ],
)
def test_which_feed_gives_each_week(feeds, weeks, new_level):
    found = Weeks.of(feeds)
    assert " ".join(f"{w - ZERO}{each.file_name}" for w, each in found.feeds.items()) == weeks
    assert found.new_level == (new_level and ZERO + new_level)


def test_a_holiday_changes_nothing_and_a_lasting_fall_earns_what_it_promised(line, tmp_path):
    line.load("AB", "CD", weeks=steady(80, 70))
    line.deliver(7, (81, 68))
    assert begin_if_shocked(line.store, "noise", line.settings()) is None
    line.deliver(8, (80, 5))
    assert begin_if_shocked(line.store, "holiday", line.settings()).reason is Reason.SHOCK
    assert (line.night().kept, line.sailed) == (True, ["AB", "CD"])

    line.deliver(9, (79, 5))
    closed = line.night()
    assert line.sailed == ["AB"]
    assert closed.gain.low_usd < SHUTTLE_USD - 10_000 < closed.gain.high_usd
    assert confirms(restore(line.store, closed, tmp_path / "replay"), closed)

    files = [tmp_path / name for name in ("closed.json", "levels.csv")]
    in_process("export", line.folder, "--out", files[0], "--demand-out", files[1])
    again = in_process_json("evaluate", line.folder, files[0], "--demand", files[1])
    assert again["profit_usd"] == pytest.approx(closed.profit_usd)

    line.deliver(10, (80, 7), (80, 30))
    line.night()
    line.deliver(11, (80, 3))
    assert begin_if_shocked(line.store, "corrected", line.settings()) is None
    earned = [SHUTTLE_USD - 14_000, SHUTTLE_USD - 6_000]
    assert line.sql("select week, round(earned_usd) from design_earnings order by 1") == list(
        zip([date(2026, 3, 2), date(2026, 3, 9)], earned, strict=True)
    )
    (row,) = line.sql(f"select * from design_history where design_id = {closed.design_id}")
    assert (row.gain_usd, row.changes, row.edits, row.earned_weeks) == (closed.gain.usd, 1, 2, 2)
    assert row.forecast.startswith("From 9 weeks")
    page = write_report(line.store, closed).read_text()
    for figure in (row.gain_usd, row.gain_low_usd, sum(earned) / 2):
        assert f"{figure:,.0f}" in page
    first, *later = line.sql("select drift, shock from feed_history order by arrival_id")
    assert first.drift is None
    assert [each.shock for each in later[:3]] == [False, True, True]
    assert all(each.drift > 0 for each in later)

    for table, column in (
        ("arrivals", "arrived_at"),
        ("runs", "started_at"),
        ("designs", "published_at"),
    ):
        line.sql(f"update lsndp_private.{table} set {column} = {column} - interval '40 days'")
    assert prune(line.store, 30).designs == 3
    assert line.night().run.forecast.startswith("From 11 weeks")


def test_a_mistyped_year_is_refused_and_an_unfinished_week_is_left_out(line):
    line.load("AB", "CD", weeks=steady(80, 70))

    def redated(weeks):
        text = (file := line.feed(7, (80, 70), (80, 70), (20, 10))).read_text()
        for number, week in enumerate(weeks, 7):
            text = text.replace(f"2026-W{number:02}", week)
        file.write_text(text)
        return take_feed(line.store, weeks[-1], line.settings(), file)

    with pytest.raises(InputError, match="line 10: week 2962-W09 is far beyond today and 2026-W08"):
        redated(["2026-W07", "2026-W08", "2962-W09"])
    now = week_of(datetime.now(UTC).date())
    assert redated([week_text(now - ago) for ago in (2, 1, 0)]).drift < 0.05


def test_a_run_does_not_take_a_stale_own_feed_for_a_new_week(line):
    line.load("AB", "CD", weeks=steady(80, 70))
    newest = line.deliver(7, (80, 5))

    found = feed_for_run(line.store, "run", line.settings(), None, trial=False, new_level=True)

    assert found.arrival_id == newest.arrival_id
    assert line.night().profit_usd == pytest.approx(160_000 - SHUTTLE_USD)


def test_a_history_has_the_lanes_of_a_usual_week(line):
    assert line.deliver(1, *[(80, 0), (0, 70)] * 4).lanes == 2


@pytest.mark.parametrize("how", ["accepted", "declared"])
def test_a_persons_word_makes_one_week_the_new_level(line, how):
    line.load("AB", "CD", weeks=steady(80, 70))
    if how == "accepted":
        with pytest.raises(InputError, match="flagged"):
            line.deliver(7, (80, 5), max_volume_loss=0.3)
        accept(line.store, 2)
    else:
        record_new_level(line.store.database, line.deliver(7, (80, 5)))

    closed = line.night()

    assert line.sailed == ["AB"]
    assert closed.profit_usd == pytest.approx(160_000 - SHUTTLE_USD)
    assert line.sql("select new_level from feed_history order by arrival_id") == [(False,), (True,)]


@pytest.mark.parametrize(
    ("then", "sailed"), [("a night", ["AB"]), ("3 weeks", []), ("a shock", [])]
)
def test_a_changed_service_rests(line, then, sailed):
    """It is opened, and then fuel becomes so dear that it loses money."""
    line.load(weeks=steady(80, 0))
    line.night()
    assert line.sailed == ["AB"]
    if then == "3 weeks":
        line.deliver(7, *steady(80, 0, weeks=3))
    elif then == "a shock":
        line.deliver(7, (40, 0))

    line.night(parameters={"bunker_usd_per_tonne": 3000})

    assert line.sailed == sailed
