"""### Demand shock

Redesigns, with the current model, each instance whose newest feed has drifted past its threshold
from the feed of the current design. Triggered by hand or by another DAG, it redesigns whatever the
drift, unless `force` is off. With a `scenario`, such as `{"close_canals": ["suez"]}`, or with
`parameters`, such as `{"call_hours": 36}`, the design is a what-if unless `what_if` is off.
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
        from lsndp.pipeline.jobs import loading, runs, shock
        from lsndp.problem import InputError, Parameters, Scenario
        from lsndp.store.database.runs import Reason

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
            if run is None and asked and wiring.param("force"):
                run = runs.begin_run(store, key, settings, Reason.REQUEST, by=_requester())
        if run is None:
            raise AirflowSkipException("demand has not moved past the threshold")
        return run.run_id

    @task_group
    def instance(name: Any) -> None:
        designing.redesigning(name, check_drift(name), "shock_seconds", priority=20)

    instance.expand(name=wiring.instances())


demand_shock()
