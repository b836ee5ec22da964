"""What a trained model does in a design: it guides the search, or proposes whole networks."""

import logging
from collections.abc import Iterator

from lsndp.agent.editing.edit_checkpoint import edit_policy_in, has_edits
from lsndp.agent.files import MANIFEST
from lsndp.agent.shipped import model_folder
from lsndp.planning.budget import Budget
from lsndp.planning.design_request import DesignRequest
from lsndp.problem import Flow, InputError, Instance, Limits
from lsndp.solver import Evaluation, evaluate
from lsndp.solver.edit_policy import EditPolicy

_log = logging.getLogger(__name__)

_POLICY_SHARE = 0.1
_SAMPLING_SHARE = 0.75
_MOST_SCORED = 16


def uses_of_model(request: DesignRequest, limits: Limits) -> tuple[EditPolicy | None, bool]:
    """The edit policy that guides the search, if any, and whether whole networks are proposed."""
    if request.model is None:
        return None, False
    model = model_folder(request.model)
    if not has_edits(model):
        return None, not limits
    constructs = (model / MANIFEST).exists()
    if request.search and request.start_from is not None:
        if guide := edit_policy_in(model):
            return guide, False
        _log.info("the edit policy is not used, since it has not yet beaten the search alone")
    elif not constructs:
        raise InputError(
            f"the model in {model} has only an edit policy, which needs the search and a network "
            "to start from"
        )
    return None, constructs and not limits


def best_proposal(
    instance: Instance, request: DesignRequest, budget: Budget
) -> tuple[Evaluation | None, bool]:
    """The policy's best network, and whether Ctrl-C ended the work, perhaps before any."""
    best = None
    try:
        for candidate in _leaders(instance, request, budget if request.is_timed else None):
            if best is None or candidate._merit_usd > best._merit_usd:
                best = candidate
    except KeyboardInterrupt:
        return best, True
    return best, False


def _leaders(
    instance: Instance, request: DesignRequest, budget: Budget | None
) -> Iterator[Evaluation]:
    """Rank the samples by a fast flow, then score the leaders while the policy's share lasts."""
    from lsndp.agent.proposal import propose

    assert request.model
    if budget and budget.spent_s() > budget.seconds / 2:
        _log.info(
            "loading torch took %.1f s of the %.1f s allowed; raise the time limit",
            budget.spent_s(),
            budget.seconds,
        )
    share = _POLICY_SHARE if request.search else 1.0
    policy_budget = Budget(min(share * budget.seconds, budget.left_s())) if budget else None
    networks = propose(
        instance,
        request.model,
        samples=request.samples,
        device=request.device,
        seed=request.seed,
        flow=Flow.PRICED if request.flow is Flow.EXACT else request.flow,
        threads=request.threads,
        time_limit_s=_SAMPLING_SHARE * policy_budget.seconds if policy_budget else None,
    )
    for network in networks[:_MOST_SCORED]:
        yield evaluate(instance, network, request.flow)
        if policy_budget and policy_budget.spent_s() >= policy_budget.seconds:
            return
