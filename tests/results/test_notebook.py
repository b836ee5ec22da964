"""Results in a notebook, and between processes."""

import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import pandas as pd
import pytest

from lsndp import InfeasibleNetworkError, Network, compare, design, evaluate
from lsndp.results import tables
from tests.builders import SMALL, network, service, tiny_instance

SCRIPT = "<script>alert(1)</script>"


def test_results_show_their_figures_and_names_stay_text():
    """80 FFE earn 1,800 each, and the shuttle costs 83,800."""
    instance = tiny_instance(fleet=[replace(SMALL, name=SCRIPT)])
    ports = (replace(instance.ports[0], name=SCRIPT), *instance.ports[1:])
    instance = replace(instance, name=SCRIPT, ports=ports)
    plan = design(instance, start_from=network(service("AB", 1, SCRIPT)), search=False)
    found = plan.evaluation
    compared = compare(evaluate(instance, Network()), plan)

    for result in (plan, found, compared):
        html = result._repr_html_()
        assert "<script" not in html
        assert "&lt;script&gt;" in html
        assert "60,200" in html
    assert "80 FFE won and 0 lost" in compared._repr_html_()
    assert "nautical miles" in found.tables._repr_html_()
    assert repr(found) == f"<Evaluation of {SCRIPT}: 1 service, 60,200 USD a week, exact flow>"
    assert repr(plan).startswith(f"<Design of {SCRIPT}: 1 service, 60,200 USD a week, source prev")
    assert "account, services, legs" in repr(found.tables)


def test_results_cross_a_process_pool_whole(example):
    here = design(example, iterations=500, threads=1)
    empty = evaluate(example, Network(), "greedy")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        there = pool.submit(design, example, iterations=500, threads=1).result()
        compared = pool.submit(compare, empty, there).result()
        refused = pool.submit(evaluate, tiny_instance(), network(service("AA"))).exception()

    assert any(leg.shadow_price_usd for own in here.evaluation.services for leg in own.legs)
    for found in (there.evaluation, compared.after):
        assert (found.services, found.paths) == (here.evaluation.services, here.evaluation.paths)
        for table in tables.OF_AN_EVALUATION:
            frames = (getattr(each.tables, table.name) for each in (found, here.evaluation))
            pd.testing.assert_frame_equal(*frames)
    pd.testing.assert_frame_equal(compared.cargo, compare(empty, here).cargo)
    assert pickle.loads(pickle.dumps(there)).evaluation.summary() == here.evaluation.summary()
    with pytest.raises(InfeasibleNetworkError) as local:
        evaluate(tiny_instance(), network(service("AA")))
    assert (str(refused), vars(refused)) == (str(local.value), vars(local.value))


def test_a_fast_flow_builds_no_service_or_path_until_one_is_asked_for():
    found = evaluate(tiny_instance(), network(service("AB", 1)), "priced")
    repr(found)
    assert not {"services", "paths", "tables"} & set(vars(found))
