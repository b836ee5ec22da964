"""A command sees a folder as it is now, or says which stored data it uses and why.

The network is the shuttle of `tests.builders`, so a feed from A to B earns `earned`.
"""

import shutil

import pytest

from lsndp import InputError
from lsndp.formats import write_instance, write_network
from lsndp.pipeline.feeds.inbox import sweep
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings, Settings
from lsndp.pipeline.versioned import instance_of
from lsndp.store.database.runs import Reason
from tests.builders import SHUTTLE_USD, network, service, tiny_instance
from tests.cli.command import in_process, in_process_json, lsndp
from tests.feeds import HEADER, drop
from tests.postgres import query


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
    (line / "demand.csv").write_text(feed(70))
    assert load(line) == earned(70)

    for name, old, new in [
        ("ports", ",100,", ",90,"),
        ("fleet", "1000", "900"),
        ("distances", "720", "700"),
    ]:
        file = line / f"{name}.csv"
        file.write_text(file.read_text().replace(old, new))
    (line / "instance.toml").write_text("[parameters]\nbunker_usd_per_tonne = 300\n")

    assert (
        load(line) == in_process_json("evaluate", line, "network.json")["profit_usd"] != earned(70)
    )
    assert "stored feed" not in caplog.text


@pytest.mark.slow
def test_a_later_feed_is_named_and_holds_until_the_folders_own_changes(store, line, caplog):
    assert load(line, "--demand", drop(line.parent, "busy.csv", feed(99))) == earned(99)
    assert load(line) == earned(99)
    assert (
        f"uses the stored feed busy.csv (arrival 1), not {line}/demand.csv, because" in caplog.text
    )

    (line / "demand.csv").write_text(feed(70))
    assert nights_demand(store, line, "night") == (99, 2000)
    assert "which has changed, and has yet to be taken" in caplog.text
    assert load(line) == earned(70)

    (line / "demand.csv").write_text(feed(-1))
    assert "line 2" in refusal("load", line, "network.json")
    with pytest.raises(InputError, match="in quarantine"):
        take_feeds(store, line, "pass")
    assert nights_demand(store, line, "next night") == (70, 2000)
    assert "which is in quarantine as arrival 3" in caplog.text


@pytest.mark.slow
def test_a_published_design_keeps_its_data_and_says_what_has_changed(line, caplog):
    load(line)
    in_process("export", line, "--out", "out.json")
    assert "keeps the data" not in caplog.text
    (line / "demand.csv").write_text(feed(70))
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


def test_a_second_folder_of_the_same_name_is_refused_until_it_is_told_to_take_over(store, line):
    other = shutil.copytree(line, line.parent.with_name("b") / "line")
    (other / "demand.csv").write_text(feed(70))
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
    for command in (["load", "network.json"], ["export", "--out", "o.json"]):
        refused = refusal(command[0], other, *command[1:])
        assert f"{line}, which is gone" in refused
        assert f"`lsndp take-over {other}`" in refused
    assert f"no longer to the folder {line}" in in_process("take-over", other).stdout
    assert load(other) == earned(70)


@pytest.mark.slow
def test_a_folder_does_not_take_the_history_of_a_built_in_instance(store, line):
    take_feeds(store, "example", "pass")
    folder = line.rename(line.with_name("example"))
    assert "as the built-in instance example" in refusal("load", folder, "network.json")


@pytest.mark.slow
def test_a_warning_about_the_data_is_given_once_and_names_no_private_copy(line):
    (line / "demand.csv").write_text("origin,destination,TEU,USD/FFE\nA,B,80,2000\n")

    loading = lsndp("load", line, "network.json").stderr
    reporting = lsndp("report", line, "--out", "out.html").stderr

    assert (loading.count("from TEU"), reporting.count("from TEU")) == (1, 0)
    assert f"warning: {line}/demand.csv: 'TEU' is converted" in loading
    assert "converted from TEU" in (line.parents[1] / "out.html").read_text("utf-8")
