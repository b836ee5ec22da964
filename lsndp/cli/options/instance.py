"""Which instance a command works on, and under which rules and parameters."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from lsndp import formats
from lsndp.formats.mapping import overlaid
from lsndp.problem import Case, DecimalMark, InputError, Instance, Parameters, Rules

_NAMES = ", ".join(Parameters._declarations())

InstanceArgument = Annotated[
    str,
    typer.Argument(
        metavar="INSTANCE",
        help="'example', 'regional', a LINERLIB name such as Baltic, or a folder of your own data.",
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help=f"Set a parameter: {_NAMES}."),
]


@dataclass(frozen=True)
class DataOptions:
    """An instance's tables, for a command that prices nothing."""

    instance: InstanceArgument
    demand: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A demand feed to use in place of its own.")
    ] = None
    decimal: Annotated[
        DecimalMark | None,
        typer.Option(help="The decimal mark, where a number such as 1.860 is in doubt."),
    ] = None
    statements: Annotated[
        list[str] | None,
        typer.Option(
            "--map",
            metavar="LINE",
            help="Say what a file means, with a line of instance.toml's [mapping], such as "
            "'demand.ignore = [\"Year\"]'. It may be repeated.",
        ),
    ] = None

    @property
    def mapping(self) -> dict[str, Any]:
        """What is said with ``--map``."""
        try:
            return overlaid(*map(tomllib.loads, self.statements or ()))
        except tomllib.TOMLDecodeError as error:
            form = "--map 'demand.sheet = \"Plan\"'"
            raise InputError(f"--map takes a line of TOML, as in {form}: {error}") from None

    def read(self) -> Instance:
        """Read the instance."""
        return formats.read_instance(
            self.instance, demand=self.demand, decimal=self.decimal, mapping=self.mapping
        )


@dataclass(frozen=True)
class InstanceOptions(DataOptions):
    """An instance, with the rules, case and parameters by which it is priced."""

    rules: Annotated[
        Rules | None,
        typer.Option(
            help="standard: LINERLIB's rules. relaxed: the paper's. timed: no cargo may be late. "
            "scheduled: timed, with a weekly timetable and berth windows.",
            show_default="those in instance.toml, or else scheduled if there is a timetable, a "
            "berth window or a chance of delay, and otherwise timed",
        ),
    ] = None
    case: Annotated[
        Case, typer.Option(help="The capacity case, which scales the fleet and its rates.")
    ] = Case.BASE
    assignments: SetOption = None
    min_on_time: Annotated[
        float | None,
        typer.Option(
            metavar="SHARE",
            help="With delays on, the least share of arrivals on time, such as 0.9.",
        ),
    ] = None

    @property
    def parameters(self) -> dict[str, Any]:
        """The values given with ``--set`` and ``--min-on-time``."""
        floor = {} if self.min_on_time is None else {"min_on_time": self.min_on_time}
        return parse_assignments(self.assignments) | Parameters._checked(floor)

    def read(self) -> Instance:
        """Read the instance as the flags describe it."""
        return formats.read_instance(
            self.instance,
            demand=self.demand,
            decimal=self.decimal,
            mapping=self.mapping,
            rules=self.rules,
            case=self.case,
            parameters=self.parameters,
        )


def parse_assignments(assignments: list[str] | None) -> dict[str, Any]:
    """Return the checked values of ``--set``. Of two for one name, the later holds."""
    values: dict[str, object] = {}
    for text in assignments or ():
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise InputError(
                f"--set {text!r} is not of the form NAME=VALUE; NAME is one of {_NAMES}"
            )
        try:
            values[name] = float(value)
        except ValueError:
            values[name] = value
    try:
        return Parameters._checked(values)
    except InputError as error:
        raise InputError(f"--set: {error}") from None
