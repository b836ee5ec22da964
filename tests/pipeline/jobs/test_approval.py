"""A better network waits for a person, whose decisions are recorded."""

import getpass
import re
from datetime import date, timedelta
from pathlib import Path

import pytest

from lsndp.pipeline.jobs.proposing import after_publishing
from lsndp.pipeline.jobs.reporting import write_report
from lsndp.planning.resting import PastChange
from lsndp.store.retention import prune
from tests.builders import SHUTTLE_USD, network, service
from tests.cli.command import in_process, in_process_json
from tests.pipeline.jobs.weekly_line import rotations, steady

NOTE = "it's <b>fine</b>; drop table --"


@pytest.fixture
def proposed(line):
    """Design 1 has no service, and design 2 would open the shuttle between A and B."""
    line.load(weeks=steady(80, 0))
    design = line.night(approval=True)
    assert (design.design_id, rotations(design), line.current.design_id) == (2, ["AB"], 1)
    return design


def refusal(*arguments):
    return str(in_process(*arguments, status=1).exception)


def statuses(line):
    return dict(line.sql("select design_id, status from proposals"))


def test_a_proposal_is_told_once_rescored_approved_and_rolled_back(line, proposed):
    told = []
    report = write_report(line.store, proposed)
    after_publishing(line.store, proposed, lambda _: 1 / 0, {})
    after_publishing(line.store, proposed, told.append, {})
    line.deliver(7, (84, 0))
    kept = line.night(approval=True)
    after_publishing(line.store, kept, told.append, {})

    (news,), (row,) = told, line.sql("table proposals")
    assert news["proposal"]["gain_usd"] == proposed.gain.usd < row.gain_usd
    assert "`lsndp approve 2`" in news["message"]
    assert (row.design_id, row.status, row.report, kept.kept) == (2, "pending", str(report), True)
    assert f"{row.gain_usd:,.0f}" in report.read_text()
    assert line.sql("select proposal_id from instance_status") == [(2,)]

    assert in_process_json("approve", 2, "--note", NOTE)["current_design_id"] == 2
    (row,), (*_, entry) = line.sql("table proposals"), line.sql("table in_service_history")
    assert (row.status, row.decided_by, row.note) == ("approved", getpass.getuser(), NOTE)
    assert (entry.decision, entry.decided_by, entry.note) == ("approved", row.decided_by, NOTE)
    assert line.current.gain.usd == row.gain_usd
    assert "&lt;b&gt;fine" in report.read_text()
    assert "was approved by" in refusal("reject", 2)
    assert "is no proposal" in refusal("approve", 1)

    line.night(approval=True)
    assert in_process_json("roll-back", 2, "--note", "no berth")["current_design_id"] == 3
    assert "was rolled back by" in refusal("roll-back", 2)
    assert "already back in service" in refusal("roll-back", 3)
    assert (line.night().kept, line.sailed) == (True, [])


def test_a_run_proposes_what_a_new_level_calls_for(line):
    line.load("AB", "CD", weeks=steady(80, 70))
    flags = "--demand", line.feed(7, (80, 5)), "--new-level", "--approval", "--time-limit", 1

    result = in_process_json("run", line.folder, *flags)

    assert (result["proposal"]["design_id"], result["became_current"]) == (2, False)
    assert result["gain_low_usd"] < SHUTTLE_USD - 10_000 < result["gain_high_usd"]
    assert (result["changes"], line.sailed) == (1, ["AB", "CD"])


def test_an_earlier_design_is_restored_by_its_own_id(line, proposed):
    assert "never been in service" in refusal("roll-back", 2)
    assert "no design that was in service before" in refusal("roll-back", 1)
    in_process("approve", 2)

    in_process("roll-back", 1)

    assert line.current.design_id == 1
    decisions = line.sql("select design_id, action from decision_history order by decision_id")
    assert decisions == [(2, "proposed"), (2, "approved"), (2, "rolled back")]


def test_the_manuals_queries_on_decisions(line, proposed):
    page = (Path(__file__).parents[3] / "docs/queries.md").read_text("utf-8")
    found = re.findall(r"(?s)```sql\n(.*?)```", page.partition("## Decisions")[2])
    waiting, decided, earned, feeds = (sql.replace("'example'", "'line'") for sql in found[:4])
    assert line.sql(waiting)[0][:2] == (2, round(proposed.gain.usd))
    in_process("approve", 2)
    line.deliver(7, (78, 0))
    line.night()

    assert [row.action for row in line.sql(decided)] == ["proposed", "approved"]
    assert line.sql(earned)[0][-2:] == (156_000 - SHUTTLE_USD, 1)
    assert line.sql(feeds)[-1][-3:] == (0, False, False)


def test_a_rejected_change_stays_away_for_four_weeks(line, proposed):
    in_process("reject", 2)
    assert line.night(approval=True).kept

    line.deliver(7, *steady(80, 0, weeks=4))

    assert rotations(line.night(approval=True)) == ["AB"]
    assert statuses(line) == {2: "rejected", 4: "pending"}


def test_a_proposal_is_improved_but_not_replaced_by_an_unrelated_one(line, proposed):
    line.deliver(1, *steady(80, 95))
    assert "is stale: the feed" in refusal("approve", 2)
    line.sql("update lsndp_private.arrivals set shocked_at = null")

    assert line.night(approval=True, max_changes=1).kept
    both = line.night(approval=True)

    assert rotations(both) == ["AB", "CD"]
    assert statuses(line) == {2: "superseded", 4: "pending"}
    assert "design 4 is proposed in its place. Design 4 of line is pending" in refusal("approve", 2)


@pytest.mark.parametrize(
    ("event", "reason"),
    [
        (lambda line: line.load("CD"), "design 3 has changed the network in service"),
        (
            lambda line: (f := line.folder / "fleet.csv").write_text(f.read_text() + "\n"),
            "fleet.csv has changed",
        ),
        (
            lambda line: line.night(approval=True, parameters={"bunker_usd_per_tonne": 3000}),
            "no longer passes the test",
        ),
    ],
)
def test_a_stale_proposal_is_refused_with_the_reason(line, proposed, event, reason):
    event(line)
    before = line.sql("table decision_history")

    assert reason in refusal("approve", 2)
    assert (line.sql("table decision_history"), "AB" in line.sailed) == (before, False)


def test_an_approval_holds_from_its_date_through_the_nights_before(line, proposed):
    day = date.today() + timedelta(days=10)
    assert in_process_json("approve", 2, "--from", day)["holds_from"] == str(day)
    assert (line.night().kept, line.sailed) == (True, [])
    line.sql("update lsndp_private.designs set published_at = now() - interval '40 days'")
    assert prune(line.store, 30).designs == 1

    line.sql("update lsndp_private.in_service_log set holds_from = holds_from - interval '11 days'")

    assert line.sql("select design_id from current_designs") == [(2,)]
    assert line.sql("select status, holds_from from proposals") == [("approved", day)]


def test_an_approval_can_be_taken_back_before_its_date(line, proposed):
    in_process("approve", 2, "--from", date.today() + timedelta(days=10))
    in_process("reject", 2)
    line.sql("update lsndp_private.in_service_log set holds_from = holds_from - interval '11 days'")

    assert (line.current.design_id, statuses(line)) == (1, {2: "rejected"})


def test_an_approval_for_a_later_date_ends_if_its_port_closes(line, proposed):
    in_process("approve", 2, "--from", date.today() + timedelta(days=10))

    line.night(scenario={"close_ports": ["B"]})

    (row,) = line.sql("table proposals")
    assert (row.status, row.note.startswith("it can no longer be sailed")) == ("superseded", True)


def test_a_forced_repair_does_not_wait_and_cannot_be_rolled_back(line):
    line.load("CD", weeks=steady(80, 70))

    design = line.night(approval=True, scenario={"close_ports": ["D"]})

    assert (line.sailed, rotations(design), statuses(line)) == ([], ["AB"], {3: "pending"})
    assert "cannot be sailed" in refusal("roll-back", 2)


@pytest.mark.parametrize(
    ("old", "new", "returns"),
    [("AB", "ABC", True), ("AB", "BCA", True), ("AB", "ABD", False), ("AB CD", "AB", False)],
)
def test_a_refused_change_is_known_from_another_first_call(old, new, returns):
    def of(text):
        return network(*(service(calls, 2) for calls in text.split()))

    assert PastChange(of("AB"), of("ABC")).returns(of(old), of(new)) == returns
