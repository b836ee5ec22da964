"""How a design divides its time among its searches."""

from dataclasses import replace

import pytest

from lsndp import _core
from lsndp.problem import Limits, Network, Rules, Service
from lsndp.solver import SearchRequest, exact, improve
from lsndp.solver.contenders import Contenders
from lsndp.solver.drafts import draft_instance, timetabled_draft
from lsndp.solver.stages import Stages
from tests.builders import SMALL, tiny_instance, with_route


@pytest.mark.parametrize(("scoring_s", "searching_s"), [(1, 60), (10, 39.5), (100, 30)])
def test_slow_scoring_is_allowed_for_before_the_search_begins(monkeypatch, scoring_s, searching_s):
    """Twice its time and half a second are kept, but at most half. Quick scoring is rehearsed."""
    given, search = [], _core.Search

    def noting(*problem, seconds, **named):
        given.append(seconds)
        return search(*problem, seconds=seconds, **named)

    monkeypatch.setattr(_core, "Search", noting)
    monkeypatch.setattr(exact, "usual_seconds", lambda *_: scoring_s)
    improve(tiny_instance(), SearchRequest(time_limit_s=60, threads=2))
    assert given == [searching_s]


def test_a_draft_has_the_vessels_that_its_timetable_needs():
    """The one vessel sails A-B-C in 24.5 + 24.5 + 47 hours and three days: a week, to the hour.

    A timetable has whole hours, and so needs 169.
    """
    demands = [(*lane, 100, 9000) for lane in ("AB", "BC", "CA")]
    fleet = [replace(SMALL, vessels=1, max_speed_knots=30, design_speed_knots=30)]
    instance = tiny_instance(demands, rules=Rules.SCHEDULED, fleet=fleet)
    for pair, distance_nm in (("AB", 735), ("BC", 735), ("AC", 1410)):
        instance = with_route(instance, pair, "open", distance_nm)
    request, untimed = SearchRequest(iterations=3000, threads=1), draft_instance(instance, 0)
    assert len(improve(untimed, request).evaluation.network.services[0].calls) == 3

    stages = Stages(instance, request, Contenders(instance, request), 0.0)
    draft, _ = stages.run(untimed, Network(), "draft", 1)
    (drafted,), (timetabled,) = draft.services, timetabled_draft(instance, draft).services
    assert (timetabled.calls, timetabled.vessels) == (drafted.calls, drafted.vessels)


@pytest.mark.parametrize(("max_changes", "searching_s"), [(None, 54.5), (1, 56.5), (9, 54.5)])
def test_time_is_kept_to_put_back_the_times_of_each_service_that_may_change(
    max_changes, searching_s
):
    """A scoring takes 1 s. The last one gets 2.5 s, and each of up to three services 1 s."""
    instance = tiny_instance(rules=Rules.TIMED, fleet=[replace(SMALL, vessels=9)])
    old = Network(tuple(Service(SMALL.name, tuple(calls)) for calls in ("AB", "BC", "CA")))
    request = SearchRequest(
        [old], time_limit_s=60, limits=Limits(max_changes), redesign=True, threads=2
    )
    contenders = Contenders(instance, request)
    contenders.last_s = 1.0
    assert 60 - Stages(instance, request, contenders, 0.0)._reserve_s(60, 1, 1.0) == searching_s
