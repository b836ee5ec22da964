"""The tasks that search and publish, and how they are spread over the workers."""

import logging
import os
from datetime import timedelta
from typing import TYPE_CHECKING, Any

import lsndp_wiring as wiring
from airflow.providers.standard.operators.empty import EmptyOperator
from airflow.sdk import Param, get_current_context, task
from airflow.sdk.exceptions import AirflowSkipException
from lsndp_limits import SET_UP, longest_design_s

from lsndp.planning.budget import Budget
from lsndp.store import Store
from lsndp.store.database.designs import StoredDesign
from lsndp.store.database.runs import read_run

if TYPE_CHECKING:
    from lsndp.solver import Evaluation

_LONGEST_S = longest_design_s(wiring.SETTINGS)
SECONDS_PARAM = Param(
    None,
    type=["null", "number"],
    exclusiveMinimum=0,
    maximum=_LONGEST_S,
    description="The time for each search; blank for that of the settings.",
)

# A search uses every core of its worker. A task in a pool that does not exist is never run, so
# there is a pool only where one is named. Without it, each task runs for one instance at a time.
_POOL = os.environ.get("LSNDP_POOL", "").strip()
_SEARCHING: dict[str, Any] = {
    "execution_timeout": SET_UP + timedelta(seconds=_LONGEST_S),
    "map_index_template": wiring.LABEL,
    "weight_rule": "absolute",
    **({"pool": _POOL} if _POOL else {"max_active_tis_per_dag": 1}),
}


def redesigning(name: Any, run: Any, seconds_setting: str, priority: int) -> Any:
    """Wire an instance's searches, one for each seed and round, and the task that publishes.

    Each round, and that task, waits for the searches before it, but not for their success. It
    searches itself if none has left a result, which also serves an instance with one seed.
    """
    published = redesign.override(priority_weight=priority + 1)(name, run, seconds_setting)
    seeded = [each for each in wiring.SETTINGS.instances if each.seeds > 1]
    before: list[EmptyOperator] = []
    for round_ in range(max((each.rounds for each in seeded), default=0)):
        later = f"_round_{round_ + 1}" if round_ else ""
        searched = EmptyOperator(task_id=f"searched{later}", trigger_rule="all_done")
        for number in range(max(each.seeds for each in seeded if round_ < each.rounds)):
            one = search.override(task_id=f"search_{number + 1}{later}", priority_weight=priority)
            before >> one(name, run, seconds_setting, number, round_) >> searched
        before = [searched]
    before >> published
    return published


def answering_scenarios(name: Any, run: Any, after: Any) -> None:
    """Wire a task for each of an instance's standing scenarios."""
    for number in range(max(len(each.standing_scenarios) for each in wiring.SETTINGS.instances)):
        after >> scenario.override(task_id=f"scenario_{number + 1}")(name, run, number)


@task(**_SEARCHING)
def search(name: Any, run: Any, seconds_setting: str, number: int, round_: int) -> None:
    from lsndp.pipeline.jobs.redesign import search_seed
    from lsndp.planning.turns import Turn

    settings = wiring.labelled(name)
    if settings.seeds == 1 or number >= settings.seeds or round_ >= settings.rounds:
        raise AirflowSkipException("this task is for an instance with more seeds or rounds")
    with wiring.working() as store:
        budget = _budget(getattr(settings, seconds_setting), settings.rounds)
        started, device = read_run(store.database, run), settings.device.where_present
        search_seed(store, started, Turn(number, round_), budget, device=device)


@task(**_SEARCHING, outlets=[wiring.IF_PROPOSED])
def redesign(name: Any, run: Any, seconds_setting: str) -> int:
    from lsndp.pipeline.jobs import redesign as step
    from lsndp.pipeline.jobs.proposing import after_publishing
    from lsndp.solver.scoring import reusing_flows

    with wiring.working() as store, reusing_flows():
        settings = wiring.labelled(name)
        budget = _budget(getattr(settings, seconds_setting))
        started, device = read_run(store.database, run), settings.device.where_present
        design, evaluation = step.redesign(store, started, budget, device=device)
        _reported(store, design, evaluation)
        if after_publishing(store, design, wiring.NOTIFIER, context := get_current_context()):
            context["outlet_events"][wiring.IF_PROPOSED].add(wiring.PROPOSAL)
        return design.design_id


@task(**_SEARCHING)
def scenario(name: Any, run: Any, number: int) -> int:
    from lsndp.pipeline.jobs.standing_scenarios import answer
    from lsndp.solver.scoring import reusing_flows

    settings = wiring.labelled(name)
    if number >= len(names := list(settings.standing_scenarios)):
        raise AirflowSkipException("this task is for an instance with more scenarios")
    with wiring.working() as store, reusing_flows():
        night, budget = read_run(store.database, run), _budget(settings.shock_seconds)
        return _reported(store, *answer(store, night, settings, names[number], budget))


def _budget(seconds: float, rounds: int = 1) -> Budget:
    budget = Budget((wiring.param("seconds") or seconds) / rounds)
    logging.getLogger(__name__).info("Searching for %g seconds", budget.seconds)
    return budget


def _reported(store: Store, design: StoredDesign, evaluation: "Evaluation") -> int:
    from lsndp.pipeline.jobs.reporting import write_report

    report = write_report(store, design, evaluation=evaluation)
    logging.getLogger(__name__).info("The report is %s", report)
    return design.design_id
