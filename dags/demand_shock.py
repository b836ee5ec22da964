"""### Demand shock

Redesigns, with the current model, each instance whose newest feed has drifted from the forecast by
more than noise explains, or was flagged and accepted. Triggered by hand or by another DAG, it
redesigns whatever the drift, unless `force` is off. By hand, that also takes the newest feed for
the new level of demand, so the weeks before it no longer count.

With a `scenario`, such as `{"close_canals": ["suez"]}`, or with `parameters`, such as
`{"call_hours": 36}`, the design is a what-if unless `what_if` is off.
"""

from pathlib import Path
from typing import Any

import lsndp_designing as designing
import lsndp_wiring as wiring
from airflow.sdk import Param, dag, get_current_context, task, task_group
from airflow.sdk.exceptions import AirflowSkipException


def _requester() -> str:
    user = get_current_context()["dag_run"].triggering_user_name
    return f"{user}, by {wiring.run_key()}" if user else wiring.run_key()


@dag(
    schedule=[wiring.NEW_FEED],
    params={
        "instance": wiring.INSTANCE_PARAM,
        "demand": Param(None, type=["null", "string"], description="A feed for that instance."),
        "force": Param(True, type="boolean", description="Redesign even below the threshold."),
        "new_level": Param(
            None,
            type=["null", "boolean"],
            description="Take the newest feed for the new level; blank for yes if a person forces.",
        ),
        "scenario": Param(None, type=["null", "object"], description="A scenario file's keys."),
        "scenario_file": Param(None, type=["null", "string"], description="Or the file itself."),
        "parameters": Param(None, type=["null", "object"], description="Values by name, as --set."),
        "what_if": Param(
            True, type="boolean", description="Keep a scenario's design from service."
        ),
        "seconds": designing.SECONDS_PARAM,
    },
    doc_md=__doc__,
    **wiring.COMMON,
)
def demand_shock() -> None:
    @task(queue=wiring.INBOX_QUEUE, map_index_template=wiring.LABEL)
    def check_drift(name: str) -> int:
        from lsndp.formats.scenario_file import parse_scenario, read_scenario
        from lsndp.pipeline.feeds import intake
        from lsndp.pipeline.feeds.choice import feed_to_use
        from lsndp.pipeline.jobs import loading, runs, shock
        from lsndp.problem import InputError, Parameters, Scenario
        from lsndp.store.database.arrivals import record_new_level
        from lsndp.store.database.runs import Reason, find_run

        with wiring.working() as store:
            settings, key = wiring.labelled(name), wiring.run_key()
            file = wiring.param("scenario_file")
            scenario = read_scenario(Path(file)) if file else Scenario()
            scenario |= parse_scenario(wiring.param("scenario") or {})
            parameters = Parameters._checked(wiring.param("parameters") or {})
            what_if = bool(scenario or parameters) and wiring.param("what_if")
            if demand := wiring.param("demand"):
                if what_if:
                    raise InputError(
                        "a what-if takes no demand, which would become the newest feed"
                    )
                if not wiring.param("instance") and len(wiring.SETTINGS.instances) > 1:
                    raise InputError("name the instance that the demand is for")
                intake.take_feed(store, key, settings, Path(demand), any_size=True)
            if (new_level := wiring.param("new_level")) is None:
                by_hand = wiring.is_triggered_by("manual") and wiring.param("force")
                new_level = by_hand and (demand or not (scenario or parameters))
            if new_level and not what_if and not find_run(store.database, name, key):
                record_new_level(store.database, feed_to_use(store, key, settings))
            if scenario or parameters:
                loading.load_bundled_network(store, settings)
                return runs.begin_run(
                    store,
                    key,
                    settings,
                    Reason.REQUEST,
                    parameters=parameters,
                    scenario=scenario,
                    what_if=what_if,
                    by=_requester(),
                ).run_id
            run = shock.begin_if_shocked(store, key, settings)
            asked = wiring.is_triggered_by("manual", "operator_triggered")
            if run is None and asked and (new_level or wiring.param("force")):
                run = runs.begin_run(store, key, settings, Reason.REQUEST, by=_requester())
        if run is None:
            raise AirflowSkipException("demand has not moved by more than noise explains")
        return run.run_id

    @task_group
    def instance(name: Any) -> None:
        designing.redesigning(name, check_drift(name), "shock_seconds", priority=20)

    instance.expand(name=wiring.instances())


demand_shock()
