"""A stored feed's table and findings. Its meaning is fixed when it arrives."""

import json
import logging
import uuid
from contextlib import suppress
from fractions import Fraction
from math import nan

import pytest
from numpy.testing import assert_equal

from lsndp import InputError
from lsndp.formats import write_instance
from lsndp.formats.tables import figures
from lsndp.pipeline.feeds.inbox import sweep
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.feeds.noticing import findings_of
from lsndp.pipeline.feeds.reading import instance_with, table_of
from lsndp.pipeline.feeds.table import FeedTable, Promises
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings, Settings
from lsndp.store import open_store
from lsndp.store.database.arrivals import newest_feed, read_arrival
from lsndp.store.database.runs import Reason
from lsndp.store.errors import DamagedArtifactError
from lsndp.store.retention import named_versions
from tests.builders import tiny_instance
from tests.feeds import HEADER, drop
from tests.postgres import query
from tests.store.test_artifacts import damage
from tests.store.test_migrations import create_at, insert

IN_DOUBT = HEADER + "A,B,80,2.350\n"
IN_TEU = "origin,destination,TEU per week,revenue_usd_per_ffe\nA,B,80,2000\nA,C,80,2000\n"
TERMS = ",customer,rejection_usd_per_ffe,max_transshipments,reefer\n"
WITH_TERMS = HEADER.strip() + TERMS + "A,B,30,3000,'=Acme,5000,0,yes\nA,B,50,2000,,,,\n"
AS_RELEASED = (
    "update lsndp_private.arrivals set table_md5 = null, offered_usd = null, findings = '{}'"
)


@pytest.fixture
def line(tmp_path):
    write_instance(tiny_instance(), tmp_path / "line")
    return tmp_path / "line"


def misread(monkeypatch):
    """As a later reader might, which converts no TEU."""
    monkeypatch.setattr(figures, "size_of", lambda *_: Fraction(1))


def take(store, line, text, **keys):
    settings, feed = InstanceSettings(source=str(line), **keys), drop(line.parent, "x.csv", text)
    return take_feed(store, uuid.uuid4().hex, settings, feed, any_size=True)


def demand(store, line, **keys):
    """The first row of the newest feed, as a run reads it."""
    settings = InstanceSettings(source=str(line), **keys)
    found = instance_with(store, settings, newest_feed(store.database, "line")).demands
    return found.ffe_per_week[0], found.revenue_usd_per_ffe[0]


def test_a_change_in_the_reader_changes_no_stored_feed(store, line, monkeypatch):
    first = take(store, line, IN_TEU)
    misread(monkeypatch)
    assert demand(store, line) == (40, 2000)
    assert named_versions(store.database) == {first.md5, first.table_md5}
    assert take(store, line, IN_TEU).status == "valid"
    assert demand(store, line) == (80, 2000)


def test_a_table_keeps_each_rows_terms_in_a_format_that_says_so(store, line, tmp_path):
    settings, file = InstanceSettings(source=str(line)), tmp_path / "table.json"
    for text, version in ((IN_TEU, 1), (WITH_TERMS, 2)):
        table_of(store, settings, arrival := take(store, line, text)).save(file)
        assert json.loads(file.read_bytes())["format"] == version

    rows = instance_with(store, settings, arrival).demands
    assert (list(rows.customer), list(rows.reefer)) == (["=Acme", ""], [True, False])
    assert_equal([rows.rejection_usd_per_ffe, rows.max_transshipments], [[5000, nan], [0, nan]])
    file.write_text(file.read_text().replace('"format":2', '"format":3'))
    with pytest.raises(InputError, match="reads formats up to 2"):
        FeedTable.load(file)


def test_a_feed_of_a_release_gains_no_terms_that_the_release_did_not_read(store, line):
    """Those columns were labels then, so its designs were made without them."""
    arrival = take(store, line, WITH_TERMS)
    query(store.database.url, AS_RELEASED)

    table = table_of(store, InstanceSettings(source=str(line)), read_arrival(store.database, 1))

    assert table.size == (arrival.lanes, arrival.ffe, arrival.offered_usd) == (1, 80, 190_000)
    assert (table.customer, table.promises) == ([], Promises())


def test_a_feed_whose_contracts_or_reefers_vanish_is_flagged(store, line):
    """The first has 30 FFE of reefers that must go direct, at a penalty of 5,000 each."""
    take(store, line, WITH_TERMS)

    def causes(terms):
        feed = drop(line.parent, "next.csv", WITH_TERMS.replace("5000,0,yes", terms))
        with suppress(InputError):
            take_feed(store, terms, InstanceSettings(source=str(line)), feed)
        last = "select status, problems from feed_history order by arrival_id desc"
        status, problems = query(store.database.url, last)[0]
        return status, [each.partition(", a ")[0] for each in problems]

    lost = "it has penalties of 0 USD on its rows and the last feed had 150,000"
    assert causes(",0,yes") == ("flagged", [lost])
    assert causes("5000,0,") == ("flagged", ["it has 0 FFE of reefers and the last feed had 30"])
    assert causes("4000,0,yes") == ("valid", [])


def test_a_stored_feed_keeps_what_was_said_of_it(store, line):
    said = {"exchange_rates": {"EUR": 1.5}, "demand": {"units": {"ffe_per_week": "thousands"}}}
    arrival = take(store, line, HEADER + "A,B,0.08,2000 EUR\n", mapping=said)
    lines = ['demand.units.ffe_per_week = "thousands"', "exchange_rates.EUR = 1.5"]

    assert demand(store, line) == demand(store, line, mapping=said) == (80, 3000)
    assert table_of(store, InstanceSettings(source=str(line)), arrival).mapping == lines
    assert list(arrival.findings[:2]) == [f"mapping: {each}" for each in lines]


def test_an_older_feed_that_would_be_refused_today_keeps_its_totals_with_a_record(store, line):
    said = {"demand": {"ignore": "BAF", "accept": "repeats"}}
    take(store, line, HEADER.strip() + ",BAF\n" + "A,B,80,2000,5\n" * 2, mapping=said)
    query(store.database.url, AS_RELEASED)

    assert demand(store, line) == (80, 2000)
    assert 'mapping: demand.ignore = ["*", "week"]' in read_arrival(store.database, 1).findings


def test_findings_are_stored_whatever_the_level_of_the_log(store, line, caplog):
    caplog.set_level(logging.ERROR, "lsndp")
    rows = "".join(f"A,B,{ffe},2000,0.1,Coast\n" for ffe in range(1, 23))
    arrival = take(store, line, HEADER.strip() + ",transit_days,Trade\n" + rows)

    found = query(store.database.url, "select finding from feed_findings order by number")
    assert found[0].finding == "columns of labels are not read: 'Trade'"
    assert found[-1].finding.startswith("line 23: no ship can deliver A to B in time")
    sentences = findings_of(store.database, arrival.arrival_id)
    assert sentences[0] == "Columns of labels are not read: 'Trade'."
    assert sentences[20:] == ["The view feed_findings has 3 more."]


def test_a_damaged_feed_stops_a_run_until_the_same_file_is_at_hand(store, line):
    text, cache = HEADER + "A,B,70,2000\n", store.workspace.artifacts
    arrival = take(store, line, text)
    damage(cache, arrival.table_md5)
    assert demand(store, line) == (70, 2000)

    damage(cache, arrival.md5)
    with pytest.raises(DamagedArtifactError, match=f"x.csv {arrival.md5} is damaged in"):
        demand(store, line)
    assert take(store, line, text).status == "repeated"
    assert demand(store, line) == (70, 2000)

    damage(cache, arrival.md5)
    drop(line, "demand.csv", text)
    assert demand(store, line) == (70, 2000)
    assert store.artifacts.faults(named_versions(store.database)) == []


def test_a_stored_feed_keeps_its_own_mark_and_its_lines(store, line, caplog):
    text = f"Week 12\n{HEADER.strip()},Transit (hours)\nA,B,80,2.350,1.080\n\nA,D,1,1,\n"
    arrival = take(store, line, text, decimal="comma")
    ports, point = line / "ports.csv", InstanceSettings(source=str(line), decimal="point")
    ports.write_text(ports.read_text().replace(",1000,", ',"1,000",'))

    found = instance_with(store, point, arrival).demands
    assert (found.revenue_usd_per_ffe[0], found.transit_days[0]) == (2350, 1080 / 24)
    assert "is read as it was when it arrived, with the decimal comma" in caplog.text
    for file in (ports, line / "distances.csv"):
        file.write_text(file.read_text().replace("D,", "E,"))
    with pytest.raises(InputError, match=r"the stored feed x\.csv \(arrival 1\), line 5"):
        instance_with(store, point, arrival)


@pytest.mark.slow
def test_a_new_mark_rereads_the_own_feed_but_does_not_bring_it_back_over_a_later_one(store, line):
    def take_feeds(mark):
        served = InstanceSettings(source=str(line), decimal=mark, max_rate_loss=1)
        sweep(store, Settings(settle_seconds=0, instances=[served]), uuid.uuid4().hex)

    drop(line, "demand.csv", IN_DOUBT)
    take_feeds("comma")
    take_feeds("point")
    assert demand(store, line) == (80, 2.35)
    for mark in ("point", "comma"):
        drop(store.workspace.inbox / "line", "plain.csv", HEADER + "A,B,99,2\n")
        take_feeds(mark)

    sql = "select status, decimal_mark from feed_history order by arrival_id"
    assert query(store.database.url, sql) == [
        ("valid", "comma"),
        ("valid", "point"),
        ("valid", "point"),
        ("repeated", "comma"),
    ]


def test_a_new_mapping_rereads_the_own_feed_once(store, line):
    def take_feeds(said):
        (line / "instance.toml").write_text(f"[mapping]\n{said}")
        sweep(store, Settings(settle_seconds=0, instances=[served]), uuid.uuid4().hex)

    served = InstanceSettings(source=str(line))
    drop(line, "demand.csv", "Von,Nach,Menge,Preis\nA,B,80,2000\n")
    with pytest.raises(InputError, match="quarantine"):
        take_feeds('demand.ignore = "Preis"')
    take_feeds('demand.ignore = "Preis"')
    said = """
    demand.columns = { origin = "Von", destination = "Nach", ffe_per_week = "Menge", revenue_usd_per_ffe = "Preis" }
    demand.units = { Menge = "FFE", Preis = "EUR/FFE" }
    exchange_rates.EUR = """  # noqa: E501
    for rate in (1, 1, 1.125):
        take_feeds(f"{said}{rate}")
        assert demand(store, line) == (80, 2000 * rate)
    sql = "select status from feed_history order by arrival_id"
    assert query(store.database.url, sql) == [("refused",), ("valid",), ("valid",)]


@pytest.mark.parametrize(
    ("text", "used", "expected"),
    [(HEADER + "A,B,1.080,2000\n", False, (1080, 2000)), (IN_DOUBT, True, (80, 2350))],
    ids=["by its stored total", "by the run that used it"],
)
def test_the_mark_of_a_feed_that_was_stored_without_one_is_found(store, line, text, used, expected):
    arrival = take(store, line, text, decimal="comma")
    if used:
        begin_run(store, "night", InstanceSettings(source=str(line)), Reason.NIGHTLY)
    query(store.database.url, f"{AS_RELEASED}, decimal_mark = null, mark_known = false")

    assert demand(store, line, decimal="point") == expected
    assert read_arrival(store.database, 1) == arrival


def test_an_older_feed_gets_only_a_table_that_has_its_totals(store, line, monkeypatch):
    arrival, url = take(store, line, IN_TEU), store.database.url
    query(url, AS_RELEASED)
    with pytest.raises(InputError, match="max_rate_gain"):
        doubled = drop(line.parent, "doubled.csv", HEADER + "A,B,40,4000\nA,C,40,4000\n")
        take_feed(store, "doubled", InstanceSettings(source=str(line)), doubled)
    assert read_arrival(store.database, 1) == arrival

    query(url, AS_RELEASED)
    with monkeypatch.context() as changed:
        misread(changed)
        with pytest.raises(InputError, match=r"80 FFE when it arrived.*deliver it again"):
            demand(store, line)

    begin_run(store, "night", InstanceSettings(source=str(line)), Reason.NIGHTLY)
    query(url, AS_RELEASED)
    misread(monkeypatch)
    assert demand(store, line) == (40, 2000)


def test_0008_keeps_each_arrival_and_a_users_own_view(database_url):
    url = database_url
    create_at("0007")
    insert(url, "feeds")
    insert(url, "arrivals", arrived_at="2025-01-01", status="valid", feed_id=1, problems="{}")
    query(url, "create view mine as select * from feed_history")
    mine = query(url, "table mine")

    open_store()

    assert query(url, "table mine") == mine
    assert query(url, "select trial, table_md5 from feed_history") == [(False, None)]
    assert query(url, "select arrival_id from instance_status") == [(1,)]
    assert query(url, "table feed_findings") == []
