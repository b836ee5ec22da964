"""The networks in benchmarks/networks earn what docs/benchmarks.md says."""

import re

import pytest

from benchmarks import profit, runs
from lsndp import evaluate, read_instance, read_network
from tests import oracle
from tests.oracle.services import vessel_of

PAGE = (runs.FOLDER.parent / "docs" / "benchmarks.md").read_text()


def stated_usd(path):
    (figure,) = re.findall(rf"{re.escape(path.name)}\) \| (\S+) \|", PAGE)
    return float(figure.replace(",", "").replace("\N{MINUS SIGN}", "-"))


@pytest.mark.parametrize(("name", "rules"), profit.PUBLISHED_USD)
def test_our_best_network_earns_the_stated_profit(linerlib, name, rules):
    """The core routes the cargo; the oracle, which shares no code with it, checks the rest."""
    instance = read_instance(name, rules=rules)
    path = runs.best_network_path(name, rules)
    network = read_network(path, instance)
    found = evaluate(instance, network)
    assert found.profit_usd == pytest.approx(stated_usd(path), rel=1e-6, abs=2)
    assert found.profit_usd > profit.PUBLISHED_USD[name, rules]

    assert oracle.broken_rules(instance, network) == []
    cargo, loads = oracle.retrace(found)
    assert all(cargo.carried_ffe <= instance.demands.ffe_per_week + 1e-6)
    for service, load in zip(network.services, loads, strict=True):
        assert load.max() <= vessel_of(instance, service).capacity_ffe + 1e-6
    assert oracle.profit_usd(instance, network, cargo) == pytest.approx(found.profit_usd, abs=1)


@pytest.mark.parametrize("table", profit.Table)
def test_the_page_shows_the_saved_runs(linerlib, table):
    assert [run.job for run in runs.load(table)] == profit.JOBS[table]
    assert profit.markdown(table) in PAGE
