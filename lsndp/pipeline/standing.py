"""What stands for every run of an instance, by its ``instance.toml`` and its settings together."""

from dataclasses import replace
from typing import Any

from lsndp.formats.instances.instance_file import read_operations
from lsndp.formats.instances.operations import Operations
from lsndp.formats.scenario_file import parse_scenario
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import InputError, Scenario
from lsndp.problem.terms import REST_WEEKS, Terms


def terms_of(settings: InstanceSettings, last: Terms = Terms()) -> Terms:  # noqa: B008 (frozen)
    """The locks and direct lanes of both files, and the tighter of each limit.

    The ``last`` run's terms stand in for ``instance.toml`` if the folder is not on this machine.
    """
    named = tuple(lock for lock in last.locked if not lock.strip().isdecimal())
    own = _own(settings) or replace(last, locked=named)
    both: list[Operations | Terms] = [own, settings]
    return Terms(
        settings.min_gain,
        settings.min_gain_usd,
        min((each.max_changes for each in both if each.max_changes is not None), default=None),
        max(each.change_cost_usd for each in both),
        tuple(lock for each in both for lock in each.locked),
        max_edits=min((e.max_edits for e in both if e.max_edits is not None), default=None),
        edit_cost_usd=max(each.edit_cost_usd for each in both),
        keep_direct=tuple(lane for each in both for lane in each.keep_direct),
        rest_weeks=max(
            (e.rest_weeks for e in both if e.rest_weeks is not None), default=REST_WEEKS
        ),
        approval=any(each.approval for each in both),
    )


def closures_of(settings: InstanceSettings) -> Scenario:
    """The disruptions of both files."""
    own = _own(settings) or Operations()
    both = parse_scenario(own.scenario), parse_scenario(settings.scenario)
    if any(each.weeks for each in both):
        raise InputError(
            "a standing closure lasts until it is removed, so it takes no weeks: "
            "give a short one to `lsndp what-if`"
        )
    return overlaid(*both)


def overlaid(first: Scenario, second: Scenario) -> Scenario:
    """Two statements of what stands. What both name counts once, with the second's figure."""
    theirs = second._given()
    left: dict[str, Any] = {
        name: {key: value[key] for key in value if key not in theirs.get(name, ())}
        for name, value in first._given().items()
        if isinstance(value, dict)
    }
    return replace(first, weeks=None, **left) | second


def _own(settings: InstanceSettings) -> Operations | None:
    if (folder := settings.folder) is None:
        return Operations()
    return read_operations(folder) if folder.is_dir() else None
