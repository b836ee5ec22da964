import pytest

from lsndp.pipeline.jobs.time_shares import TimeShares
from lsndp.problem import Rules
from lsndp.solver import exact
from tests.clock import StoppedBudget


@pytest.fixture(autouse=True)
def _notices(caplog, monkeypatch):
    monkeypatch.setattr(exact, "usual_seconds", lambda *_: 0.22)
    caplog.set_level("INFO", "lsndp")


def after(spent_s, limit_s, threads=2):
    """1,600 lanes have about 20 services. Two threads finish in 4 + 0.8 + 10 * 0.22 = 7 seconds."""
    return TimeShares(StoppedBudget(limit_s, spent=spent_s), 1600, Rules.TIMED, threads)


def test_a_long_limit_is_kept_with_time_left_to_publish(caplog):
    assert after(10, 200).for_training().seconds == pytest.approx(40)
    assert after(50, 200).for_designing().seconds == pytest.approx(143)
    assert after(50, 200, threads=1).for_designing().seconds == pytest.approx(140.8)
    assert not caplog.messages


def test_what_a_short_limit_will_add_is_said_before_training_and_once(caplog):
    """15 to start, 2 to train, 14 to design and 7 to finish are 18 more than 20."""
    shares = after(15, 20)

    assert shares.for_training().seconds == 2
    assert caplog.messages == [
        "Start-up took 15 s, so the run will take about 18 s more than its limit of 20"
    ]
    shares.whole = after(17, 20).whole
    assert shares.for_designing().seconds == 14
    assert len(caplog.messages) == 1
