"""Drafting a network with no timetable, for a search from nothing under the scheduled rules.

With a timetable, most changes of calls break some connections, so a network takes shape slowly.
A draft takes every connection to wait alike, and gets its timetable once its calls have settled.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from lsndp.problem import InfeasibleNetworkError, Instance, Network, Rules
from lsndp.solver.repair import repair


def draft_instance(instance: Instance, wait_hours: float) -> Instance:
    """The instance under the timed rules, with each connection so much longer than its least."""
    hours = instance.parameters.connection_hours + wait_hours
    return instance.with_rules(Rules.TIMED).with_parameters(connection_hours=hours)


def with_timetables(instance: Instance, drafts: Sequence[Network]) -> list[Network]:
    """Each draft with a first timetable. Berth windows may rule out one that has required calls."""
    networks = []
    for draft in drafts:
        services = tuple(replace(each, hours=None, start_hour=None) for each in draft.services)
        with suppress(InfeasibleNetworkError):
            networks.append(repair(instance, replace(draft, services=services)).network)
    return networks
