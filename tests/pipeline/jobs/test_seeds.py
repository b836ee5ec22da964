"""Several searches for one design, and the scenarios that are answered after it."""

from dataclasses import replace

import pytest

from lsndp.pipeline.jobs import searching as step
from lsndp.pipeline.jobs.redesign import redesign, search_seed
from lsndp.pipeline.jobs.standing_scenarios import answer
from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.budget import Budget
from lsndp.planning.turns import Turn
from lsndp.problem.terms import Terms
from lsndp.solver.changes import count_changes
from lsndp.solver.search_request import search_settings
from lsndp.store.database.candidates import candidates_of
from lsndp.store.database.standing_scenarios import keep_only
from lsndp.store.retention import prune
from tests.feeds import feed_text, new_run
from tests.pipeline.jobs.runs import penalised_run
from tests.postgres import query


def test_the_best_seed_is_published_once_and_a_lost_one_is_done_without(store, monkeypatch):
    run = new_run(store, "night", seed=7)
    for number, seconds in ((0, 0.01), (2, 0.5), (3, 0.01)):
        search_seed(store, run, Turn(number), Budget(seconds))
    found = candidates_of(store.database, run)
    assert [each.provenance.seed for each in found] == [7, 9, 10]
    assert len({each.profit_usd for each in found}) > 1
    best = max(found, key=lambda each: each.profit_usd)
    monkeypatch.setattr(step, "design", lambda *_, **__: pytest.fail("it searched again"))

    search_seed(store, run, Turn(2), Budget(1))
    design, evaluation = redesign(store, run, Budget(1))
    search_seed(store, run, Turn(1), Budget(1))

    assert design.network == evaluation.network == best.network
    assert redesign(store, run, Budget(1))[0] == design
    assert query(store.database.url, "select seed, profit_usd from design_history") == [
        (best.provenance.seed, pytest.approx(best.profit_usd))
    ]
    assert candidates_of(store.database, run) == []


@pytest.fixture
def requests(monkeypatch):
    """Those of the searches that start from shared networks."""
    made, improve = [], step.improve

    def noted(instance, request, **options):
        made.append(request)
        return improve(instance, request, **options)

    monkeypatch.setattr(step, "improve", noted)
    return made


@pytest.mark.parametrize("seed", [7, 2**63 - 1])
def test_a_round_starts_from_the_last_that_left_networks_and_not_from_its_own(
    store, requests, seed
):
    """The second round is lost whole. The largest seed is followed by 0."""
    run = penalised_run(store, "night", seed=seed)
    # The first round never cools, so that it leaves the third something to gain.
    with search_settings(hot=3, cold=3, step_share=0):
        for number in range(2):
            search_seed(store, run, Turn(number), Budget(0.01))
    first = candidates_of(store.database, run)
    for number in (0, 1, 0):
        search_seed(store, run, Turn(number, 2), Budget(0.5))
    third = [each for each in candidates_of(store.database, run) if each not in first]

    design, _ = redesign(store, run, Budget(1))

    assert first[0].network != first[1].network
    assert [each.starts for each in requests] == [[each.network for each in first]] * 2
    assert [each.seed for each in requests] == [(seed + n) % 2**63 for n in (64, 65)]
    best = max(first, key=lambda each: each.profit_usd)
    for each in third:
        assert each.profit_usd > best.profit_usd
        assert each.provenance.search_iterations > 4000 + best.provenance.search_iterations
        assert (each.provenance.source, each.provenance.origin) == ("search", None)
    assert design.network == max(third, key=lambda each: each.profit_usd).network


def test_a_later_round_keeps_the_limits_and_leaves_out_a_network_that_breaks_them(store, requests):
    old, _ = redesign(store, penalised_run(store, "old", text=feed_text(volume=0.3)), Budget(0.3))
    run = penalised_run(store, "night", max_changes=1)
    search_seed(store, replace(run, terms=Terms()), Turn(0), Budget(0.5))
    search_seed(store, run, Turn(1), Budget(0.3))
    search_seed(store, run, Turn(0, 1), Budget(0.3))
    _, limited, later = candidates_of(store.database, run)

    design, _ = redesign(store, run, Budget(1))

    assert [each.starts for each in requests] == [[old.network, limited.network]]
    assert later.profit_usd >= limited.profit_usd
    assert (design.network, count_changes(old.network, later.network)) == (later.network, 1)


def test_a_candidate_that_breaks_the_limits_loses_to_one_that_earns_less(store):
    redesign(store, penalised_run(store, "old", text=feed_text(volume=0.3)), Budget(0.3))
    run = penalised_run(store, "night", max_changes=1)
    search_seed(store, replace(run, terms=Terms()), Turn(0), Budget(0.5))
    search_seed(store, run, Turn(1), Budget(0.3))
    free, limited = candidates_of(store.database, run)

    design, _ = redesign(store, run, Budget(1))

    assert free.profit_usd > limited.profit_usd
    assert (design.network, design.kept) == (limited.network, False)


def test_the_view_has_the_latest_answer_to_each_standing_scenario(store):
    scenarios = {"Suez'; closed": {"close_canals": ["suez"]}, "fuel": {"bunker_usd_per_tonne": 800}}
    settings, url = (
        InstanceSettings(source="example", standing_scenarios=scenarios),
        store.database.url,
    )
    for key in ("monday", "tuesday"):
        current, _ = redesign(store, night := new_run(store, key), Budget(0.2))
        answers = [answer(store, night, settings, name, Budget(0.1))[0] for name in scenarios]
    assert answer(store, night, settings, "fuel", Budget(0.1))[0] == answers[1]
    prune(store, keep_days=0)

    suez, fuel = query(url, "table current_scenarios order by design_id")
    assert [(row.scenario_name, row.scenario) for row in (suez, fuel)] == list(scenarios.items())
    assert [suez.design_id, fuel.design_id] == [each.design_id for each in answers]
    assert fuel.undisrupted_profit_usd == pytest.approx(current.profit_usd)
    assert fuel.disruption_cost_usd > 0 <= fuel.gain_usd
    assert query(url, "select design_id from current_designs") == [(current.design_id,)]
    keep_only(store.database, "example", ["fuel"])
    assert query(url, "table current_scenarios") == [fuel]
