"""A publishing command's flags, laid over the instance's own file and its settings."""

from dataclasses import replace
from typing import TYPE_CHECKING

import typer

from lsndp import formats
from lsndp.cli.options.groups import is_given
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.start_and_limits import ChangeLimits
from lsndp.formats.mapping import overlaid
from lsndp.problem import Case
from lsndp.problem.terms import Terms

if TYPE_CHECKING:
    from lsndp.pipeline.settings import InstanceSettings


def given_case(source: InstanceOptions, context: typer.Context) -> Case | None:
    """The case, if it was typed."""
    return source.case if is_given(context, "case") else None


def settings_with(
    source: InstanceOptions, context: typer.Context, **flags: object
) -> "InstanceSettings":
    """The instance's settings, where each flag that is not None wins. It opens no database."""
    from lsndp.pipeline.settings import settings_for

    formats.instance_name(source.instance)  # refuses a misspelt name
    own = settings_for(source.instance)
    flags |= {
        "decimal": source.decimal,
        "mapping": overlaid(own.mapping, source.mapping),
        "rules": source.rules,
        "case": given_case(source, context),
        "parameters": own.parameters | source.parameters,
    }
    return own.model_copy(update={key: flag for key, flag in flags.items() if flag is not None})


def terms_with(terms: Terms, limits: ChangeLimits, context: typer.Context) -> Terms:
    """A limit that was typed wins over the instance's. Locks and direct lanes add to its own."""
    if limits.max_changes is not None:
        terms = replace(terms, max_changes=limits.max_changes)
    if is_given(context, "change_cost"):
        terms = replace(terms, change_cost_usd=limits.change_cost)
    if limits.max_edits is not None:
        terms = replace(terms, max_edits=limits.max_edits)
    if limits.edit_cost is not None:
        terms = replace(terms, edit_cost_usd=limits.edit_cost)
    terms = replace(terms, keep_direct=terms.keep_direct + limits.wanted().keep_direct)
    return replace(terms, locked=(*terms.locked, *(limits.lock or ())))


def flags_note(source: InstanceOptions, context: typer.Context) -> str:
    """For a design that went into service under flags, which later runs will not repeat."""
    if not (source.rules or given_case(source, context)):
        return ""
    return (
        "--rules and --case hold for this design alone. A run without them uses those of "
        "instance.toml and the settings, or else the defaults."
    )
