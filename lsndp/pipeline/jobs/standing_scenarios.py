"""Answering a standing scenario: a what-if that the settings ask for each night."""

from lsndp.formats.scenario_file import parse_scenario
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.runs import begin_what_if
from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.budget import Budget
from lsndp.solver import Evaluation
from lsndp.store import Store
from lsndp.store.database.designs import StoredDesign
from lsndp.store.database.runs import Run
from lsndp.store.database.standing_scenarios import record_answer


def answer(
    store: Store, night: Run, settings: InstanceSettings, name: str, budget: Budget
) -> tuple[StoredDesign, Evaluation]:
    """Redesign the network in service under a scenario, on the night's instance and feed."""
    scenario = parse_scenario(settings.standing_scenarios[name], f"the scenario {name!r}")
    key = f"run {night.run_id}/{name}"
    run = begin_what_if(
        store, key, night, {}, scenario, night.seed, terms=night.terms, reason=night.reason
    )
    design, evaluation = redesign(store, run, budget, device=settings.device.where_present)
    record_answer(store.database, run.instance, name, design.design_id)
    return design, evaluation
