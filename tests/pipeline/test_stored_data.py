"""A command sees a folder as it is now, or says which stored data it uses and why.

The network is the shuttle of `tests.builders`, so a feed from A to B earns `earned`.
"""

import shutil

import pytest

from lsndp import InputError
from lsndp.formats import write_instance, write_network
from lsndp.pipeline.feeds.inbox import sweep
from lsndp.pipeline.jobs.runs import begin_run, instance_of
from lsndp.pipeline.settings import InstanceSettings, Settings
from lsndp.store.database.runs import Reason
from tests.builders import SHUTTLE_USD, network, service, tiny_instance
from tests.cli.command import in_process, in_process_json, lsndp
from tests.feeds import HEADER, drop
from tests.postgres import query

IN_DOUBT = HEADER + "A,B,80,2.350\n"


def earned(ffe, rate=2000):
    """Each FFE pays two lifts."""
    return pytest.approx(ffe * (rate - 200) - SHUTTLE_USD)


def feed(ffe):
    return HEADER + f"A,B,{ffe},2000\n"


@pytest.fixture
def line(store, tmp_path, monkeypatch):
    """The folder ``a/line``, whose own feed has 80 FFE."""
    monkeypatch.chdir(tmp_path)
    write_instance(tiny_instance(), tmp_path / "a" / "line")
    write_network(network(service("AB", 1)), tmp_path / "network.json")
    return tmp_path / "a" / "line"


def load(folder, *flags):
    return in_process_json("load", folder, "network.json", *flags)["profit_usd"]


def refusal(*arguments):
    return str(in_process(*arguments, status=1).exception)


def take_feeds(store, folder, key, **keys):
    served = InstanceSettings(source=str(folder), **keys)
    sweep(store, Settings(settle_seconds=0, instances=[served]), key)


def nights_demand(store, folder, key, **keys):
    run = begin_run(store, key, InstanceSettings(source=str(folder), **keys), Reason.NIGHTLY)
    demands = instance_of(store, run).demands
    return demands.ffe_per_week[0], demands.revenue_usd_per_ffe[0]


def test_a_load_sees_every_edit_to_the_folder(line, caplog):
    assert load(line) == earned(80)
    (line / "demand.csv").write_text(feed(30))
    assert load(line) == earned(30)

    for name, old, new in [
        ("ports", ",100,", ",90,"),
        ("fleet", "1000", "900"),
        ("distances", "720", "700"),
    ]:
        file = line / f"{name}.csv"
        file.write_text(file.read_text().replace(old, new))
    (line / "instance.toml").write_text("[parameters]\nbunker_usd_per_tonne = 300\n")

    assert (
        load(line) == in_process_json("evaluate", line, "network.json")["profit_usd"] != earned(30)
    )
    assert "stored feed" not in caplog.text


@pytest.mark.slow
def test_a_later_feed_is_named_and_holds_until_the_folders_own_changes(store, line, caplog):
    assert load(line, "--demand", drop(line.parent, "busy.csv", feed(99))) == earned(99)
    assert load(line) == earned(99)
    assert (
        f"uses the stored feed busy.csv (arrival 1), not {line}/demand.csv, because" in caplog.text
    )

    (line / "demand.csv").write_text(feed(30))
    assert nights_demand(store, line, "night") == (99, 2000)
    assert "which has changed, and has yet to be taken" in caplog.text
    assert load(line) == earned(30)

    (line / "demand.csv").write_text(feed(-1))
    assert "line 2" in refusal("load", line, "network.json")
    with pytest.raises(InputError, match="in quarantine"):
        take_feeds(store, line, "pass")
    assert nights_demand(store, line, "next night") == (30, 2000)
    assert "which is in quarantine as arrival 3" in caplog.text


@pytest.mark.slow
def test_a_published_design_keeps_its_data_and_says_what_has_changed(line, caplog):
    load(line)
    in_process("export", line, "--out", "out.json")
    assert "keeps the data" not in caplog.text
    (line / "demand.csv").write_text(feed(30))
    (line / "instance.toml").write_text("[parameters]\ncall_hours = 12\n")

    for command in (
        ["export", "line", "--out", "out.json"],
        ["report", line, "--out", "out.html"],
        ["diff", line, 1, 1],
        ["what-if", line, "--max-changes", 0, "--time-limit", 0.1],
    ):
        caplog.clear()
        printed = in_process(*command).stdout
        assert f"(arrival 1); demand.csv, instance.toml in {line} changed afterwards" in caplog.text
        assert command[0] == "report" or "60,200" in printed


@pytest.mark.slow
def test_flags_for_a_published_design_must_hold_even_if_they_are_the_defaults(line):
    load(line, "--rules", "timed", "--case", "high")
    for command in (["report", line, "--out", "out.html"], ["diff", line, 1, 1]):
        assert "for the timed rules, not standard" in refusal(*command, "--rules", "standard")
        assert "for the high case, not base" in refusal(*command, "--case", "base")
        in_process(*command, "--rules", "timed", "--case", "high")


def test_a_second_folder_of_the_same_name_is_refused_until_the_first_is_gone(store, line, caplog):
    other = shutil.copytree(line, line.parent.with_name("b") / "line")
    (other / "demand.csv").write_text(feed(30))
    (line.parents[1] / "link").symlink_to(line)
    assert load(line) == earned(80)

    cause = f"knows line as the folder {line}, not as the folder {other}"
    for command in (["load", "network.json"], ["run"], ["what-if"], ["export", "--out", "o.json"]):
        assert cause in refusal(command[0], other, *command[1:])
    with pytest.raises(InputError, match="knows line as"):
        take_feeds(store, other, "pass")
    with pytest.raises(InputError, match="knows line as"):
        nights_demand(store, other, "night")
    assert len(query(store.database.url, "table feed_history")) == 1
    assert in_process_json("export", "link", "--out", "o.json")["profit_usd"] == earned(80)

    shutil.rmtree(line)
    assert load(other) == earned(30)
    assert f"{line} is gone" in caplog.text


@pytest.mark.slow
def test_a_folder_does_not_take_the_history_of_a_built_in_instance(store, line):
    take_feeds(store, "example", "pass")
    folder = line.rename(line.with_name("example"))
    assert "as the built-in instance example" in refusal("load", folder, "network.json")


def test_a_stored_feed_is_read_with_its_own_mark_and_the_tables_with_todays(store, line, caplog):
    doubtful = drop(line.parent, "doubtful.csv", IN_DOUBT)
    assert load(line, "--demand", doubtful, "--decimal", "comma") == earned(80, 2350)
    assert nights_demand(store, line, "no mark") == (80, 2350)
    assert "is read as it was when it arrived, with the decimal comma" in caplog.text

    ports = line / "ports.csv"
    ports.write_text(ports.read_text().replace(",1000,", ',"1,000",'))
    assert load(line, "--decimal", "point") == earned(80, 2350)
    assert load(line, "--demand", doubtful, "--decimal", "point") == earned(80, 2.35)

    sql = "select status, decimal_mark from feed_history order by arrival_id"
    assert query(store.database.url, sql) == [("valid", "comma"), ("valid", "point")]


def test_a_transit_limit_in_hours_keeps_its_mark_too(store, line):
    (line / "demand.csv").write_text(HEADER.strip() + ",Transit (hours)\nA,B,80,2000,1.080\n")
    take_feeds(store, line, "pass", decimal="comma")
    settings = InstanceSettings(source=str(line), decimal="point")
    run = begin_run(store, "night", settings, Reason.NIGHTLY)
    assert instance_of(store, run).demands.transit_days.tolist() == [1080 / 24]


@pytest.mark.slow
def test_a_new_mark_rereads_the_own_feed_but_does_not_bring_it_back_over_a_later_one(store, line):
    (line / "demand.csv").write_text(IN_DOUBT)
    take_feeds(store, line, "1", decimal="point")
    assert load(line, "--decimal", "comma") == earned(80, 2350)
    take_feeds(store, line, "2", decimal="point")
    assert nights_demand(store, line, "a") == (80, 2.35)

    for mark in ("point", "comma"):
        drop(store.workspace.inbox / "line", "plain.csv", feed(99))
        take_feeds(store, line, mark, decimal=mark)

    statuses = query(store.database.url, "select status from feed_history order by arrival_id")
    assert [row.status for row in statuses] == [*["valid"] * 4, "repeated"]


@pytest.mark.parametrize(
    ("text", "used", "expected"),
    [(HEADER + "A,B,1.080,2000\n", False, (1080, 2000)), (IN_DOUBT, True, (80, 2350))],
    ids=["by its stored total", "by the run that used it"],
)
def test_the_mark_of_a_feed_that_was_stored_without_one_is_found(store, line, text, used, expected):
    (line / "demand.csv").write_text(text)
    take_feeds(store, line, "pass", decimal="comma")
    if used:
        nights_demand(store, line, "before", decimal="comma")
    forget = "update lsndp_private.arrivals set decimal_mark = null, mark_known = false"
    query(store.database.url, forget)

    assert nights_demand(store, line, "after", decimal="point") == expected
    assert query(store.database.url, "select decimal_mark from feed_history") == [("comma",)]


@pytest.mark.slow
def test_a_stored_feed_that_no_longer_fits_the_ports_is_named_with_its_line(store, line):
    text = "Week 12\n" + IN_DOUBT + "\nA,D,1,1\n"
    load(line, "--demand", drop(line.parent, "x.csv", text), "--decimal", "comma")
    for name in ("ports.csv", "distances.csv"):
        (line / name).write_text((line / name).read_text().replace("D,", "E,"))

    assert "the stored feed x.csv (arrival 1), line 5" in refusal("load", line, "network.json")


@pytest.mark.slow
def test_a_warning_about_the_data_is_given_once_and_names_no_private_copy(line):
    (line / "demand.csv").write_text(feed(40) + "A,B,40,2000\n")

    loading = lsndp("load", line, "network.json").stderr
    reporting = lsndp("report", line, "--out", "out.html").stderr

    assert (loading.count("repeats line 2"), reporting.count("repeats line 2")) == (1, 1)
    assert f"warning: {line}/demand.csv, line 3: repeats" in loading
    assert "warning: the stored line/demand.csv, line 3: repeats" in reporting
