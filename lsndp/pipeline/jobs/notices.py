"""Telling the user that a run is judged otherwise than the design in service was."""

import logging

from lsndp.formats.instances.instance_file import toml_value
from lsndp.problem.parameters import assignments_text
from lsndp.store.database.designs import StoredDesign
from lsndp.store.database.runs import Run

_log = logging.getLogger(__name__)


def say_what_differs(current: StoredDesign, run: Run, *, rules_named: bool) -> None:
    """Name both sets of rules and parameters. If a default made the move, say how to undo it."""
    old = current.run
    was, now = _described(old, run), _described(run, old)
    if not now:
        return
    which = f"design {current.design_id} of {run.instance}"
    if run.trial:
        _log.info("This is a trial with %s. It leaves %s in service, with %s.", now, which, was)
        return
    message = f"{which} is for {was}; this run replaces it with one for {now}"
    if old.before_0_2:
        message += (
            ". Since version 0.2.0, by default no cargo may be late, rejected cargo has no "
            "penalty and no service is built with more than 20 calls, except that LINERLIB's "
            "instances keep their parameters"
        )
    if old.before_0_2 or (old.rules is not run.rules and not rules_named):
        message += (
            f". To keep the old, put {_keys(old, run)} in instance.toml or in the instance's "
            f"settings. To have that network back too, export it with `--design "
            f"{current.design_id}` and load it"
        )
    _log.warning("%s", message)


def _described(run: Run, other: Run) -> str:
    """What ``run`` has and ``other`` has not."""
    parts = (
        f"the {run.rules} rules" * (run.rules is not other.rules),
        f"the {run.case} case" * (run.case is not other.case),
        assignments_text(run.parameters._changed(since=other.parameters)),
    )
    return ", ".join(filter(None, parts))


def _keys(old: Run, run: Run) -> str:
    changed = old.parameters._changed(since=run.parameters)
    values = ", ".join(f"{name} = {toml_value(value)}" for name, value in changed.items())
    parameters = f" and `parameters = {{ {values} }}`" if values else ""
    return f'`rules = "{old.rules}"`{parameters}'
