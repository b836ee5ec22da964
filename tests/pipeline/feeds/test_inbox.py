"""The inbox and the quarantine, on real PostgreSQL, DVC and Great Expectations."""

import csv
import os
import sys
import uuid
from pathlib import Path

import pytest

from lsndp.pipeline.feeds import inbox, intake
from lsndp.pipeline.feeds.validation import check_feed
from lsndp.pipeline.settings import InstanceSettings, Settings
from lsndp.problem import InputError
from lsndp.store.database.arrivals import newest_feed
from tests.cli.command import in_process
from tests.feeds import HEADER, drop, feed_text
from tests.postgres import query


def sweep(store, *sources, key=None, settle_seconds=0):
    instances = [InstanceSettings(source=str(source)) for source in sources or ["example"]]
    settings = Settings(settle_seconds=settle_seconds, instances=instances)
    inbox.sweep(store, settings, key or uuid.uuid4().hex)


def history(store):
    return query(store.database.url, "table feed_history order by arrival_id")


def statuses(store):
    return [(row.feed_file, row.status) for row in history(store)]


def pages(arrival):
    files = Path(arrival.quarantine_folder, "data_docs").rglob("*.html")
    return "".join(file.read_text() for file in files)


@pytest.fixture
def folder(store):
    return store.workspace.inbox / "example"


def test_a_burst_is_taken_in_order_and_the_same_bytes_are_one_feed(store, folder):
    for age, (name, volume) in enumerate([("d", 1.1), ("c", 1.1), ("b", 1.2), ("a", 1.1)]):
        os.utime(drop(folder, name, feed_text(volume)), (age, age))

    sweep(store)
    sweep(store)

    assert statuses(store) == [
        ("demand.csv", "valid"),
        ("d", "valid"),
        ("c", "repeated"),
        ("b", "valid"),
        ("a", "valid"),
    ]
    assert len(query(store.database.url, "table lsndp_private.feeds")) == 3
    with store.artifacts.restored(newest_feed(store.database, "example").md5, "feed") as feed:
        assert feed.read_text() == feed_text(1.1)
    assert [path for path in folder.rglob("*") if path.is_file()] == []


def test_a_file_is_left_until_it_is_completely_written(store, folder, caplog):
    for name in ("a.csv.part", ".a.csv.Xz3", "~$a.csv", "../astray.csv"):
        drop(folder, name, feed_text(1.1))
    os.utime(drop(folder, "copied with its old date.csv", feed_text(1.2)), (0, 0))
    sweep(store, settle_seconds=600)
    assert {row.feed_file for row in history(store)} <= {"demand.csv"}
    sweep(store)
    assert statuses(store)[1:] == [("copied with its old date.csv", "valid")]
    assert "astray.csv is ignored" in caplog.text


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells of an open file")
def test_a_stalled_writer_is_waited_for(store, folder):
    folder.mkdir(parents=True)
    with (folder / "slow.csv").open("w") as file:
        print(feed_text(rows=45), end="", file=file, flush=True)
        sweep(store)
        file.write(feed_text().removeprefix(feed_text(rows=45)))
    sweep(store)
    assert [(row.feed_file, row.lanes) for row in history(store)[1:]] == [("slow.csv", 50)]


def test_a_bad_feed_is_held_with_its_rows_and_data_docs_and_the_next_is_taken(store, folder):
    text = feed_text() + "=1+1,NLRTM,-5,900\n<script>x</script>,NLRTM,1,1\n"
    os.utime(drop(folder, "bad.csv", text), (0, 0))
    drop(folder, "good.csv", feed_text(1.1))

    for _ in ("first try", "retry"):
        with pytest.raises(InputError, match=r"(?s)bad\.csv is in quarantine.*line 52: ffe_per"):
            sweep(store, key="one run")
    sweep(store)

    _, bad, good = history(store)
    assert (bad.status, bad.feed_md5, good.status) == ("refused", None, "valid")
    assert Path(bad.quarantine_folder, "feed", "bad.csv").read_text() == text
    with Path(bad.quarantine_folder, "failing_rows.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["line"] for row in rows] == ["52", "52", "53"]
    assert rows[0]["row"] == "'=1+1,NLRTM,-5,900"
    assert "=1+1" in pages(bad)
    with pytest.raises(InputError, match="has errors, so correct it"):
        intake.accept(store, bad.arrival_id)


@pytest.mark.parametrize(
    ("text", "cause", "in_docs"),
    [
        ("", "is empty", "is empty"),
        (
            "origin,destination,ffe_per_week,revenue_usd_per_<q>\nA,B,1,1",
            "lacks the column revenue_usd_per_ffe",
            "required",
        ),
        (HEADER + "CNSHA,NLRTM,1,1,<b>1</b>", "line 2: has 5 cells", "has 5 cells"),
    ],
)
def test_a_file_that_cannot_be_read_is_held_too(store, folder, text, cause, in_docs):
    drop(folder, os.fsdecode(b"caf\xe9.csv"), text)
    with pytest.raises(InputError, match="in quarantine"):
        sweep(store)
    held = history(store)[-1]
    assert (held.status, held.feed_file) == ("refused", "caf\\udce9.csv")
    assert cause in held.problems[0]
    assert in_docs in pages(held)
    assert "<q>" not in pages(held)


def test_a_cut_off_feed_is_flagged_and_an_operator_can_accept_it(store, folder):
    for name, text, cause in [
        ("cut.csv", feed_text(rows=39), "39 lanes and the last feed had 50"),
        ("slump.csv", feed_text(volume=0.69), "FFE and the last feed had"),
    ]:
        drop(folder, name, text)
        with pytest.raises(InputError, match=rf"(?s){cause}.*lsndp feeds accept \d"):
            sweep(store)
    own, cut, slump = history(store)
    assert newest_feed(store.database, "example").arrival_id == own.arrival_id

    assert "and is the newest feed" in in_process("feeds", "accept", slump.arrival_id).stdout
    assert "came before the newest feed" in in_process("feeds", "accept", cut.arrival_id).stdout
    (store.workspace.root / "settings.toml").write_text("settle_seconds = 0")
    drop(folder, "next.csv", feed_text(volume=0.6))
    assert "example is next.csv (arrival 4)" in in_process("feeds", "take").stdout

    assert [status for _, status in statuses(store)] == ["valid", "accepted", "accepted", "valid"]
    assert "no arrival 99" in str(in_process("feeds", "accept", 99, status=1).exception)


def test_an_instances_own_feed_is_taken_only_when_it_changes(store, own_folder):
    drop(store.workspace.inbox / "my line", "monday.csv", feed_text(1.1))
    sweep(store, own_folder)
    sweep(store, own_folder)
    (own_folder / "demand.csv").write_text(feed_text(1.2))
    sweep(store, own_folder)
    (own_folder / "demand.csv").write_text(feed_text(2))
    with pytest.raises(InputError, match="max_volume_gain"):
        sweep(store, own_folder)
    (own_folder / "demand.csv").write_text("broken")
    with pytest.raises(InputError, match="in quarantine"):
        sweep(store, own_folder)
    sweep(store, own_folder)

    assert [status for _, status in statuses(store)] == [*["valid"] * 3, "flagged", "refused"]
    assert (own_folder / "demand.csv").read_text() == "broken"


def test_a_broken_instance_leaves_its_feed_waiting_and_stops_no_other(store, own_folder):
    (own_folder / "demand.csv").unlink()
    (own_folder / "fleet.csv").rename(own_folder / "mislaid")
    drop(store.workspace.inbox / "my line", "monday.csv", feed_text())
    with pytest.raises(InputError, match=r"my line is left waiting: .*has no fleet\.csv"):
        sweep(store, own_folder, "example")
    for _ in range(3):
        sweep(store, own_folder, "example")  # the operator has been told
    assert [row.instance for row in history(store)] == ["example"]

    (own_folder / "mislaid").rename(own_folder / "fleet.csv")
    sweep(store, own_folder, "example")
    assert statuses(store)[1:] == [("monday.csv", "valid")]


def test_a_file_that_keeps_crashing_the_checks_is_held_and_blocks_no_other(
    store, folder, monkeypatch
):
    def exhausting(source, feed, **options):
        if feed.name == "huge.csv":
            raise MemoryError
        return check_feed(source, feed, **options)

    monkeypatch.setattr(intake, "check_feed", exhausting)
    os.utime(drop(folder, "huge.csv", feed_text(9)), (0, 0))
    drop(folder, "next.csv", feed_text(1.1))
    for error in (MemoryError, MemoryError, MemoryError, InputError):
        with pytest.raises(error):
            sweep(store)
    assert statuses(store)[1:] == [("huge.csv", "refused"), ("next.csv", "valid")]
