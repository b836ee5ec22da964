"""Feeding a deployment, and checking what it has published."""

from tests.feeds import drop, feed_text
from tests.operations import waiting

# 31ffe01 reads these too.
SETTINGS = """
inbox_seconds = 15
settle_seconds = 1
fine_tune_schedule = ""
nightly_schedule = ""
retry_seconds = 5
[[instances]]
source = "example"
train_seconds = 8
shock_seconds = {seconds}
"""


def until(condition):
    """Wait with patience, and ask seldom, since the containers need the cores."""
    return waiting.until(condition, 420, every_s=2)


def deliver(stack, file, volume=1.0, rows=50):
    """Drop a feed, as the stack's user would."""
    drop(stack.deploy / "inbox" / "example", file, feed_text(volume, rows=rows))


def designs_for(stack, file):
    return stack.sql(f"select * from design_history where feed_file = '{file}'")


def answer_to(stack, file):
    return until(lambda: designs_for(stack, file))[0]


def wait_for_the_first_design_and_model(stack):
    until(stack.is_healthy)
    until(lambda: stack.sql("table current_designs") and stack.sql("table model_history"))


def wait_until_no_redesign_runs(stack):
    def is_idle():
        return {run["state"] for run in stack.runs("demand_shock")} <= {"success", "failed"}

    until(is_idle)


def replay_all(stack):
    """Each design is rebuilt from the database and the remote alone, and must earn its profit."""
    numbers = [str(row.design_id) for row in stack.sql("table design_history")]
    script = 'for number; do lsndp replay "$number" || exit; done'
    fresh = ("run", "--rm", "--no-deps", "--env", "LSNDP_WORKSPACE=/tmp/empty", "cpu-worker")
    stack.compose(*fresh, "bash", "-c", script, "replay", *numbers)
    return len(numbers)
