"""Warnings about what is ignored by the rules that a user has named."""

import logging
from functools import cache

from lsndp.problem import Instance, Network, Rules

_log = logging.getLogger(__name__)


def warn_of_timetable(instance: Instance, network: Network) -> None:
    """Warn if the network has times that the rules ignore. What the solver returns has none."""
    if not instance.rules.limits_transit and any(
        service.hours is not None or service.start_hour is not None for service in network.services
    ):
        _log.warning(
            "the %s rules ignore the network's hours and start_hour; "
            "the timed and scheduled rules use them",
            instance.rules,
        )
    elif instance.rules is Rules.TIMED and network.has_timetable:
        _log.warning("the timed rules ignore the network's start_hour; the scheduled rules use it")


def warn_of_windows(instance: Instance) -> None:
    """Warn, once for an instance and all its variations, if the rules ignore windows or delays."""
    if instance.rules is Rules.SCHEDULED:
        return
    if instance._has_windows:
        _warn_of_ignored(instance.name, instance.rules, "berth_windows")
    if instance._states_delays and instance.rules_named:
        _warn_of_ignored(instance.name, instance.rules, "delays")
    elif instance._states_delays:
        _warn_of_no_timetable(instance.name)


@cache
def _warn_of_no_timetable(name: str) -> None:
    _log.warning(
        "%s: delays count only if the network has a timetable: `lsndp retime` makes one", name
    )


@cache
def _warn_of_ignored(name: str, rules: Rules, what: str) -> None:
    _log.warning(
        "%s: the %s rules ignore %s; only the scheduled rules keep them", name, rules, what
    )
