"""Searches that are compared share what they find, so luck never shows as a loss."""

from dataclasses import replace

import pytest

from lsndp import Scenario, evaluate
from lsndp.planning import trade_off as searching
from lsndp.planning.budget import Budget
from lsndp.planning.side_by_side import Redesign, best_of_all
from lsndp.planning.start import start_under
from lsndp.problem import Limits
from lsndp.report.trade_off import trade_off_json, trade_off_text
from lsndp.solver import improve
from tests.builders import LARGE, SMALL, network, service, tiny_instance

BASE = tiny_instance(
    [("A", "B", 400, 2000), ("C", "D", 100, 2000)], fleet=[SMALL, replace(LARGE, vessels=1)]
)
MORE = BASE.under(Scenario(vessels={"Large": 1}))
TODAY = network(service("AB", 1), service("CD", 1))
LARGER = network(service("AB", 1, "Large"), service("CD", 1))
LARGER_AND_SLOWER = network(service("AB", 1, "Large"), service("CD", 2))
TWO_LARGE = network(service("AB", 2, "Large"), service("CD", 1))


def profits(limits, in_base, with_more):
    """What is shown for the base and for one more vessel, if their searches found these."""
    redesigns = [Redesign(evaluate(each, TODAY), limits) for each in (BASE, MORE)]
    found = [evaluate(BASE, in_base), evaluate(MORE, with_more)]
    return [each.profit_usd for each in best_of_all(redesigns, found, 1)]


def usd(services, instance=MORE):
    return pytest.approx(evaluate(instance, services).profit_usd)


def test_each_takes_the_others_network_if_it_is_feasible_and_better():
    assert (
        profits(Limits(2), LARGER, TODAY) == profits(Limits(2), TODAY, LARGER) == [usd(LARGER)] * 2
    )
    assert profits(Limits(2), TODAY, TWO_LARGE) == [usd(TODAY), usd(TWO_LARGE)]


def test_a_network_beyond_the_limits_is_not_taken():
    found = [evaluate(BASE, each) for each in (LARGER, LARGER_AND_SLOWER)]
    assert list(Redesign(evaluate(MORE, TODAY), Limits(1)).allowed(found)) == [0]
    assert Redesign(evaluate(MORE, TODAY), Limits(locked={1})).allowed(found) == {}


def test_an_option_shows_no_loss_even_where_fewer_changes_would_net_more():
    """A second Large vessel saves some fuel in one change, and a second Small one more in two."""
    one, two = (evaluate(MORE, each).profit_usd for each in (TWO_LARGE, LARGER_AND_SLOWER))
    alone = evaluate(MORE, LARGER).profit_usd
    assert alone - 20_000 < one < two
    limits = Limits(change_cost_usd=two - one + 1)
    assert profits(limits, LARGER_AND_SLOWER, TWO_LARGE) == [usd(LARGER_AND_SLOWER)] * 2


def test_a_search_starts_from_an_earlier_result():
    redesign = Redesign(evaluate(MORE, TODAY), Limits(1))
    assert redesign.search([evaluate(BASE, LARGER)], None, 0, 0, 1).profit_usd == usd(LARGER)


@pytest.fixture
def trade_off(monkeypatch):
    """Run a trade-off whose searches are counted, with these options for each limit."""
    start = start_under(BASE, TODAY)

    def run(options, on_step=lambda _: None):
        def counted(instance, request):
            own = {"time_limit_s": None, "iterations": 0} | options.get(
                request.limits.max_changes, {}
            )
            on_progress = own.pop("on_progress", None)
            return improve(instance, replace(request, **own), on_progress=on_progress)

        monkeypatch.setattr(searching, "improve", counted)
        steps = searching.trade_off(BASE, start, Budget(1), 0, 1, on_step)
        return trade_off_json(start, steps), trade_off_text(start, steps)

    return run


def test_a_step_takes_a_later_network_that_is_within_its_limit(trade_off):
    """Only the search with at most eight changes does any work, and it needs two."""
    found, text = trade_off({8: {"iterations": 2000}})
    assert [step["changes"] for step in found["steps"]] == [0, 0, 2, 2, 2, 2]
    assert found["steps"][2]["profit_usd"] == usd(LARGER_AND_SLOWER)
    gain = found["steps"][2]
    assert gain["gain_usd"] - gain["gain_cash_usd"] == pytest.approx(300 * 1000)
    assert (found["interrupted"], "incomplete" in text) == (False, False)


def interrupt(*_):
    raise KeyboardInterrupt


@pytest.mark.real_time
def test_a_trade_off_that_is_interrupted_says_what_is_missing(trade_off):
    found, text = trade_off({2: {"iterations": None, "time_limit_s": 60, "on_progress": interrupt}})
    assert (found["interrupted"], found["not_searched"]) == (True, (4, 8, None))
    assert [step["interrupted"] for step in found["steps"]] == [False, False, True]
    assert text.endswith(
        "This trade-off was interrupted, and is incomplete. The last row's search was cut short, "
        "so its profit may be too low. There is no row for 4, 8 and unlimited changes."
    )
    between, _ = trade_off({}, on_step=interrupt)
    assert (between["interrupted"], len(between["steps"])) == (True, 1)
