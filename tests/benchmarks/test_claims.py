"""Our networks earn what the manual says, and its tables are the saved ones."""

import re
from collections import Counter
from itertools import groupby
from statistics import median

import pytest

from benchmarks import (
    ablation,
    agent,
    bound,
    cargo,
    delays,
    distances,
    edits,
    history,
    large,
    latency,
    pretrained,
    profit,
    redesign,
    retime,
    runs,
    scale,
    search,
    sharing,
    timed_speed,
    weekly,
    workers,
)
from lsndp import evaluate, read_instance, read_network
from lsndp.agent import checkpoint, shipped
from lsndp.problem import Scenario
from tests import oracle
from tests.oracle.services import vessel_of

DOCS = runs.FOLDER.parent / "docs"
PAGE = (DOCS / "benchmarks.md").read_text()
RESULTS = (DOCS / "results.md").read_text()


def stated_usd(path):
    (figure,) = re.findall(rf"{re.escape(path.name)}\) \| (\S+) \|", PAGE)
    return float(figure.replace(",", "").replace("\N{MINUS SIGN}", "-"))


KEPT = {
    runs.best_network_path(job.instance, job.rules, job.max_calls): job
    for jobs in profit.JOBS.values()
    for job in jobs
    if job.case == "base"
}


@pytest.mark.parametrize("path", KEPT, ids=lambda path: path.stem)
def test_our_best_network_earns_the_stated_profit(linerlib, path):
    """The core routes the cargo; the oracle, which shares no code with it, checks the rest."""
    job = KEPT[path]
    instance = job.read()
    network = read_network(path, instance)
    found = evaluate(instance, network)
    assert found.profit_usd == pytest.approx(stated_usd(path), rel=1e-6, abs=2)
    if job.max_calls is None and (job.instance, job.rules) in profit.PUBLISHED_USD:
        assert found.profit_usd > profit.PUBLISHED_USD[job.instance, job.rules]

    assert oracle.broken_rules(instance, network) == []
    carried, loads = oracle.retrace(found)
    assert all(carried.carried_ffe <= instance.demands.ffe_per_week + 1e-6)
    for service, load in zip(network.services, loads, strict=True):
        assert load.max() <= vessel_of(instance, service).capacity_ffe + 1e-6
    assert oracle.profit_usd(instance, network, carried) == pytest.approx(found.profit_usd, abs=1)


@pytest.mark.parametrize("table", [profit.Table.TIMED, profit.Table.SCHEDULED])
def test_the_readme_repeats_the_medians(table):
    readme = (DOCS.parent / "README.md").read_text().replace("*", "")
    for name, seeds in groupby(runs.load(table), lambda run: run.job.instance):
        (row,) = re.findall(rf"^\| {name} \|.*", readme, re.MULTILINE)
        assert f"| {runs.millions(median(run.profit_usd for run in seeds))} |" in row


@pytest.mark.parametrize("table", profit.Table)
def test_the_page_shows_the_saved_runs(linerlib, table):
    assert [run.job for run in runs.load(table)] == profit.JOBS[table]
    assert profit.markdown(table) in PAGE


@pytest.mark.parametrize(
    ("benchmark", "page"),
    [
        (agent, "results"),
        (latency, "results"),
        (ablation, "results"),
        (pretrained, "results"),
        (edits, "results"),
        (redesign, "results"),
        (history, "results"),
        (workers, "results"),
        (sharing, "results"),
        (distances, "results"),
        (scale, "benchmarks"),
        (delays, "benchmarks"),
        (timed_speed, "benchmarks"),
        (retime, "benchmarks"),
        (weekly, "results"),
        (bound, "search"),
    ],
)
def test_the_other_pages_show_their_results(linerlib, benchmark, page):
    table = benchmark.markdown()
    assert table.strip(), "there are no saved results to show"
    assert table in (DOCS / f"{page}.md").read_text()


@pytest.mark.parametrize("table", cargo.Table)
def test_the_results_show_the_rules_on_cargo(table):
    assert runs.load_rows(table)
    assert cargo.markdown(table) in RESULTS


@pytest.mark.parametrize("table", [*search.TABLES, large.flows_markdown, large.limits_markdown])
def test_the_page_shows_the_search_and_the_large_carrier(table):
    assert table().strip().count("\n") >= 2, "there are no saved results to show"
    assert table() in PAGE


def test_the_results_show_the_timed_decisions():
    assert weekly.timing_markdown() in RESULTS


def test_each_row_of_the_edit_policys_tables_rests_on_every_shock():
    for size in (edits.FULL, edits.SMALL):
        rows = runs.load_rows(size.table)
        shocks = Counter((row["instance"], row["rules"], row["method"]) for row in rows)
        assert set(shocks.values()) <= {edits.SHOCKS}


def test_the_model_that_was_measured_is_the_one_that_is_shipped():
    measured = {row["tensors_sha256"] for row in runs.load_rows("pretrained")}
    assert measured == {checkpoint.read_manifest(shipped.FOLDER).tensors_sha256}


def test_the_worked_example_needs_no_suez_and_earns_the_stated_profit(linerlib):
    closed = read_instance(redesign.NAME, rules="standard").under(Scenario(("suez",)))
    found = evaluate(closed, read_network(redesign.SUEZ_NETWORK))
    assert oracle.broken_rules(closed, found.network) == []
    assert f"redesigned | {found.profit_usd:,.0f} |" in redesign.markdown()
