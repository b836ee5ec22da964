"""The flags that make a scenario, and those that limit changes."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from lsndp import formats
from lsndp.planning.start import Start, start_under
from lsndp.problem import InputError, Instance, Scenario

_Number = TypeVar("_Number", int, float)

MaxChangesOption = Annotated[
    int | None,
    typer.Option(metavar="N", min=0, help="The most services to open, close or alter."),
]
ChangeCostOption = Annotated[
    float, typer.Option(metavar="USD", min=0, help="What each changed service must gain a week.")
]
LockOption = Annotated[
    list[str] | None,
    typer.Option(metavar="SERVICE", help="Keep a service as it is: its number, or its calls."),
]


def _scenario(
    scenario: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Disruptions in TOML. Flags add to them.")
    ] = None,
    close_canal: Annotated[
        list[str] | None, typer.Option(metavar="suez|panama", help="Close a canal.")
    ] = None,
    close_port: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="Close a port.")
    ] = None,
    vessels: Annotated[
        list[str] | None,
        typer.Option(metavar="CLASS=+N", help="Gain vessels, or with -N lose them."),
    ] = None,
    bunker_price: Annotated[
        float | None, typer.Option(metavar="USD", help="The price of a tonne of fuel.")
    ] = None,
    scale_demand: Annotated[
        list[str] | None,
        typer.Option(metavar="REGION=FACTOR", help="Scale a region's, country's or port's cargo."),
    ] = None,
) -> Scenario:
    flags = Scenario(tuple(close_canal or ()), tuple(close_port or ()), {}, bunker_price)
    for text in vessels or ():
        flags |= Scenario(
            vessels=_pair("--vessels", text, _signed, "Feeder_450=+2 or Feeder_450=-2")
        )
    for text in scale_demand or ():
        flags |= Scenario(scale_demand=_pair("--scale-demand", text, float, "CN=1.2"))
    if scenario is None:
        return flags
    from lsndp.formats.scenario_file import read_scenario

    return read_scenario(scenario) | flags


def with_scenario(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the flags of a scenario in place of its keyword ``scenario``."""
    flags, own = (inspect.signature(function).parameters for function in (_scenario, command))
    parameters = [*(p for p in own.values() if p.name != "scenario"), *flags.values()]

    @wraps(command)
    def disrupted(**options: Any) -> None:
        scenario = _scenario(**{name: options.pop(name) for name in flags})
        command(**options, scenario=scenario)

    vars(disrupted).pop("__wrapped__")
    vars(disrupted)["__signature__"] = inspect.Signature(parameters)
    disrupted.__annotations__ = {each.name: each.annotation for each in parameters}
    return disrupted


def read_start(
    path: Path, base: Instance, scenario: Scenario, locks: Iterable[str] | None = None
) -> tuple[Instance, Start]:
    """Read a network, and return the disrupted instance with the network fitted to it."""
    instance, start = start_under(scenario, base, formats.read_network(path, base), locks or ())
    if start.unmatched:
        raise InputError(f"{path}: has no service {start.unmatched[0]!r} to lock")
    return instance, start


def _signed(text: str) -> int:
    # Without a sign, 12 could as well mean the size of the fleet.
    if not text.strip().startswith(("+", "-")):
        raise ValueError(text)
    return int(text)


def _pair(flag: str, text: str, number: Callable[[str], _Number], form: str) -> dict[str, _Number]:
    name, _, value = text.rpartition("=")
    try:
        return {name.strip(): number(value if name else "")}
    except ValueError:
        raise InputError(f"{flag} {text!r} is not of the form {form}") from None
