"""Checking the keys that a DAG is triggered with. Airflow takes any, and ignores the unknown."""

from collections.abc import Collection, Iterable
from dataclasses import fields

from lsndp.formats.diagnostics import suggestion
from lsndp.problem import InputError, Parameters, Scenario

_GROUPS = {"scenario": Scenario, "parameters": Parameters}


def check_keys(given: Iterable[str], known: Collection[str]) -> None:
    """Refuse every unknown key, and say what may have been meant."""
    if unknown := [f"{key!r}{_hint(key, known)}" for key in given if key not in known]:
        has = ", ".join(known) or "none"
        raise InputError(f"this DAG has no parameter {', or '.join(unknown)}; it has {has}")


def _hint(key: str, known: Collection[str]) -> str:
    for group, kind in _GROUPS.items():
        if key in {field.name for field in fields(kind)}:
            where = "" if group in known else ", for demand_shock"
            return f' (did you mean {{"{group}": {{"{key}": ...}}}}{where}?)'
    return suggestion(key, known)
