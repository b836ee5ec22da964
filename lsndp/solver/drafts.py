"""Drafting a network with no timetable, for a search from nothing under the scheduled rules.

With a timetable, most changes of calls break some connections, so a network takes shape slowly.
A draft takes every connection to wait alike, and gets its timetable once its calls have settled.
"""

from dataclasses import replace

from lsndp.problem import InfeasibleNetworkError, Instance, Network, Rules
from lsndp.solver.repair import repair


def draft_instance(instance: Instance, wait_hours: float) -> Instance:
    """The instance under the timed rules, with each connection so much longer than its least."""
    hours = instance.parameters.connection_hours + wait_hours
    return instance.with_rules(Rules.TIMED).with_parameters(connection_hours=hours)


def timetabled_draft(instance: Instance, draft: Network) -> Network | None:
    """The draft with a first timetable, unless berth windows rule out its required calls."""
    services = tuple(replace(each, hours=None, start_hour=None) for each in draft.services)
    try:
        return repair(instance, replace(draft, services=services)).network
    except InfeasibleNetworkError:
        return None
