"""### Approval

Asks, under *Required Actions*, for a decision on each proposal that is pending. A request that has
no answer after a day lapses, and the next redesign asks again. Trigger this DAG to ask now.
"""

import textwrap
from datetime import date, timedelta
from typing import Any

import lsndp_wiring as wiring
from airflow.providers.standard.operators.hitl import HITLOperator
from airflow.sdk import Param, dag, task, task_group
from airflow.sdk.exceptions import AirflowSkipException

_APPROVE, _REJECT, _LATER = "Approve", "Reject", "Decide later"
_OPEN_FOR = timedelta(hours=23)
"""Less than a day, so that the next night finds the request closed."""
# A run that waits for an answer must not hold up the next request.
_OPTIONS: dict[str, Any] = wiring.COMMON | {"max_active_runs": 64}


@dag(schedule=[wiring.PROPOSAL], doc_md=__doc__, **_OPTIONS)
def approval() -> None:
    @task(queue=wiring.INBOX_QUEUE)
    def pending() -> list[dict[str, Any]]:
        from lsndp.pipeline.jobs.proposing import proposal_text
        from lsndp.store.database.proposals import claim_unasked

        with wiring.working() as store:
            within = timedelta() if wiring.is_triggered_by("manual") else _OPEN_FOR
            return [
                {
                    "design_id": each.design_id,
                    "subject": f"Design {each.design_id} of {each.instance}",
                    # Indented, so that no name in it is read as Markdown.
                    "body": textwrap.indent(proposal_text(store, each), "    "),
                }
                for each in claim_unasked(store.database, wiring.run_key(), within)
            ]

    @task(queue=wiring.INBOX_QUEUE)
    def record(design_id: Any, answer: Any) -> None:
        from lsndp.pipeline.jobs import approvals
        from lsndp.pipeline.jobs.reporting import refresh_report
        from lsndp.store.database.proposals import decisions

        if (chosen := answer["chosen_options"][0]) == _LATER:
            raise AirflowSkipException("nothing was decided")
        form, user = answer["params_input"], answer["responded_by_user"]["name"]
        word = approvals.Word(f"{user}, by {wiring.run_key()}", form.get("note"))
        with wiring.working() as store:
            if not decisions(store.database, design_id=design_id, decided_by=word.by):
                if chosen == _APPROVE:
                    holds_from = form.get("from") and date.fromisoformat(form["from"])
                    approvals.approve(store, design_id, word, holds_from or None)
                else:
                    approvals.reject(store, design_id, word)
            refresh_report(store, design_id)

    @task_group
    def proposal(design_id: Any, subject: Any, body: Any) -> None:
        ask = HITLOperator(
            task_id="ask",
            queue=wiring.INBOX_QUEUE,
            subject=subject,
            body=body,
            options=[_APPROVE, _REJECT, _LATER],
            defaults=_LATER,
            response_timeout=_OPEN_FOR,
            params={
                "note": Param(None, type=["null", "string"], description="Why."),
                "from": Param(
                    None, type=["null", "string"], format="date", description="When it holds."
                ),
            },
        )
        record(design_id, ask.output)

    proposal.expand_kwargs(pending())


approval()
