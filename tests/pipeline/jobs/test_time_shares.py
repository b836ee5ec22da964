import pytest

from lsndp.pipeline.jobs.time_shares import TimeShares
from tests.clock import StoppedBudget


@pytest.fixture(autouse=True)
def _notices(caplog):
    caplog.set_level("INFO", "lsndp")


def after(spent_s, limit_s):
    return StoppedBudget(limit_s, spent=spent_s)


def test_a_long_limit_is_kept_with_time_left_to_publish(caplog):
    """2,000 lanes take 4 + 3 seconds to finish."""
    assert TimeShares(after(10, 200), 2000).for_training().seconds == pytest.approx(40)
    assert TimeShares(after(50, 200), 2000).for_designing().seconds == pytest.approx(143)
    assert not caplog.messages


def test_what_a_short_limit_will_add_is_said_before_training_and_once(caplog):
    """15 to start, 2 to train, 14 to design and 7 to finish are 18 more than 20."""
    shares = TimeShares(after(15, 20), 2000)

    assert shares.for_training().seconds == 2
    assert caplog.messages == [
        "Start-up took 15 s, so the run will take about 18 s more than its limit of 20"
    ]
    shares.whole = after(17, 20)
    assert shares.for_designing().seconds == 14
    assert len(caplog.messages) == 1
