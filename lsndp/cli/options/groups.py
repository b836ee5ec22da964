"""Groups of options: a command takes one dataclass in place of the flags that are its fields."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any

import typer


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command as Typer needs it, with each group replaced by its fields."""
    groups: dict[str, tuple[type, list[str]]] = {}
    flat: list[inspect.Parameter] = []
    for own in inspect.signature(command).parameters.values():
        if isinstance(own.annotation, type) and is_dataclass(own.annotation):
            members = inspect.signature(own.annotation).parameters
            groups[own.name] = own.annotation, list(members)
            flat += members.values()
        else:
            flat.append(own)

    def flattened(**given: Any) -> None:
        built = {
            name: group(**{member: given.pop(member) for member in members})
            for name, (group, members) in groups.items()
        }
        command(**given, **built)

    keywords = [each.replace(kind=each.KEYWORD_ONLY) for each in flat]
    vars(flattened)["__signature__"] = inspect.Signature(keywords)
    flattened.__annotations__ = {each.name: each.annotation for each in flat}
    flattened.__name__, flattened.__doc__ = command.__name__, command.__doc__
    return flattened


def is_given(context: typer.Context, name: str) -> bool:
    """Whether the user gave an option, even if with its default value."""
    origin = context.get_parameter_source(name)
    return origin is not None and origin.name != "DEFAULT"
