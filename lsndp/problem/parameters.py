"""The model's parameters. Each is declared here once, and nowhere else in Python.

The checks, ``instance.toml``, ``--set``, the settings file, the stored run and the manual's table
all read `Parameters._declarations`. The Rust core reads the fields by name.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from difflib import get_close_matches
from typing import Any, Final, Literal, Self, SupportsFloat

import numpy as np

from lsndp.problem.demand import MOST_TRANSSHIPMENTS
from lsndp.problem.errors import InputError
from lsndp.problem.week import WEEK_HOURS

Value = float | int | Literal["auto"] | None

OFF = "off"
"""Stands for None in TOML and on the command line, which have no such value."""

AUTO: Final = "auto"
_AUTO_CALLS = 20

USUAL_DELAYS: Final = {"delay_chance": 0.4, "delay_hours": 18.0}
"""Those of the benchmarks, at which large networks are about as punctual as the industry."""

_MOST_WHOLE = 2**31 - 1


@dataclass(frozen=True)
class Declaration:
    """What one parameter means and may be. One whose default is None or `AUTO` may be off."""

    name: str
    default: Value
    whole: bool
    unit: str
    description: str
    least: float
    most: float

    @property
    def range(self) -> str:
        """The values allowed, in words."""
        span = "or more" if self.most == math.inf else f"to {self.most:g}"
        words = f", or {OFF}" * (self.default is None) + f", {AUTO} or {OFF}" * (
            self.default == AUTO
        )
        return f"{'a whole number, ' * self.whole}{self.least:g} {span}{words}"

    def checked(self, value: object) -> Value:
        """Return a value as a plain float or int, or refuse it."""
        if self.default in (None, AUTO) and (value is None or value == OFF):
            return None
        if self.default == AUTO and value == AUTO:
            return AUTO
        if isinstance(value, bool | np.bool_) or not isinstance(value, SupportsFloat):
            raise InputError(f"{self.name} must be a number ({self.unit}), not {value!r}")
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
        if not math.isfinite(number):
            raise InputError(f"{self.name} must be a finite number, not {number}")
        if number < 0 == self.least:
            raise InputError(f"{self.name} must not be negative, but is {number:g}")
        if not self.least <= number <= self.most or (self.whole and not number.is_integer()):
            raise InputError(f"{self.name} must be {self.range}, not {value_text(number)}")
        if self.whole and number > _MOST_WHOLE:
            raise InputError(f"{self.name} must be below 2**31, not {value_text(number)}")
        return int(number) if self.whole else number


def parameter(
    default: Value, unit: str, description: str, *, least: float = 0, most: float = math.inf
) -> Any:
    """Declare a field. It is a whole number unless it is annotated ``float``."""
    facts = {"unit": unit, "description": description, "least": least, "most": most}
    return field(default=default, metadata=facts)


@dataclass(frozen=True)
class Parameters:
    """The prices and times that hold for every port and vessel."""

    bunker_usd_per_tonne: float = parameter(600.0, "USD per tonne", "The price of fuel")
    rejection_usd_per_ffe: float = parameter(
        0.0, "USD per FFE", "The penalty for cargo that is offered and not carried"
    )
    call_hours: float = parameter(24.0, "hours", "The time that a vessel stays in port at a call")
    connection_hours: float = parameter(
        48.0, "hours", "The least time from one vessel's arrival to the next one's departure"
    )
    max_calls: int | Literal["auto"] | None = parameter(
        AUTO,
        "calls",
        f"The most calls in one service. With {AUTO}, a service that you give may have any number, "
        f"and the search builds none of more than {_AUTO_CALLS}",
        least=2,
    )
    buffer_share: float = parameter(
        0.0, "share", "The time added to a leg's hours at full speed, which no plan may use", most=1
    )
    co2_tonnes_per_tonne: float = parameter(3.114, "tonnes", "The CO2 from a tonne of fuel")
    demand_noise: float = parameter(
        0.2,
        "share",
        "The weekly spread of a lane's quantity, until there are enough weeks to estimate it. "
        "With 0, the latest feed is a plan",
        most=2,
    )
    max_transshipments: int | None = parameter(
        None,
        "connections",
        "The most connections on a path, for each row of demand that gives no limit of its own",
        most=MOST_TRANSSHIPMENTS,
    )
    imbalance_usd_per_ffe: float | None = parameter(
        None,
        "USD per FFE",
        "The cost of each box that piles up at a port. With a value, empty boxes are moved too",
    )
    empty_lift_share: float = parameter(
        0.5, "share", "The part of a port's lift that an empty box pays", most=1
    )
    roll_weeks: int = parameter(
        2, "weeks", "How long cargo that a short disruption leaves on the quay waits", most=52
    )
    changeover_weeks: float = parameter(
        1.0,
        "weeks",
        "The weeks of its charter and fuel that it costs to put a service in place for a short "
        "disruption, or back afterwards",
        most=52,
    )
    delay_chance: float = parameter(
        0.0, "share", "The chance that a call overruns. Above 0, delays are on", most=1
    )
    delay_hours: float = parameter(18.0, "hours", "The mean of an overrun", most=WEEK_HOURS)
    late_usd_per_ffe_day: float = parameter(
        100.0, "USD per FFE and day", "The cost of cargo that delays take past its transit limit"
    )
    min_on_time: float | None = parameter(
        None, "share", "The least share of arrivals on time that a design may have", most=1
    )

    def __post_init__(self) -> None:
        for name, value in self._checked(vars(self)).items():
            object.__setattr__(self, name, value)

    @property
    def _most_calls(self) -> int | None:
        """A service with more is infeasible."""
        return None if self.max_calls == AUTO else self.max_calls

    @property
    def _most_built_calls(self) -> int | None:
        """No service is built with more, or made longer once it has as many."""
        return _AUTO_CALLS if self.max_calls == AUTO else self.max_calls

    @classmethod
    def _declarations(cls) -> dict[str, Declaration]:
        """Return each parameter's unit, range, default and description, by name."""
        return {
            each.name: Declaration(
                each.name,
                getattr(cls, each.name),
                each.type not in (float, float | None),
                **each.metadata,
            )
            for each in fields(cls)
        }

    @classmethod
    def _checked(cls, values: Mapping[str, object]) -> dict[str, Any]:
        """Return some parameters' values as plain numbers, or name every one that is refused."""
        declared, found, causes = cls._declarations(), {}, []
        for name, value in values.items():
            try:
                if name not in declared:
                    raise InputError(_unknown(str(name), list(declared)))
                found[name] = declared[name].checked(value)
            except InputError as error:
                causes.append(str(error))
        if causes:
            raise InputError("; ".join(causes))
        return found

    def _updated(self, values: "Parameters | Mapping[str, object]") -> Self:
        """Return these parameters with the named ones replaced. A `Parameters` names them all."""
        return replace(
            self, **self._checked(vars(values) if isinstance(values, Parameters) else values)
        )

    def _changed(self, since: "Parameters | None" = None) -> dict[str, Value]:
        """Return the values that differ from those of ``since``, or else from the defaults."""
        before = vars(since or type(self)())
        return {name: value for name, value in vars(self).items() if value != before[name]}


def assignments_text(values: Mapping[str, Value]) -> str:
    """Write values as ``--set`` takes them: ``call_hours=12, rejection_usd_per_ffe=0``."""
    return ", ".join(f"{name}={value_text(value)}" for name, value in values.items())


def value_text(value: Value) -> str:
    """Write a value so that it reads back exactly."""
    return OFF if value is None else str(value).removesuffix(".0")


def _unknown(name: str, names: list[str]) -> str:
    word = name[:100].casefold().replace("-", "_")
    near = [each for each in names if word and word in each] or get_close_matches(word, names, 1)
    hint = f"did you mean {' or '.join(near)}?" if near else f"choose from {', '.join(names)}"
    return f"unknown parameter {name!r}: {hint}"


Parameters.__doc__ = f"{Parameters.__doc__}\n\n    Attributes\n    ----------\n" + "".join(
    f"    {each.name}\n        {each.description} ({each.unit}; {each.range}). "
    f"The default is {value_text(each.default)}.\n"
    for each in Parameters._declarations().values()
)

LINERLIB = Parameters(rejection_usd_per_ffe=1000.0, max_calls=None)
"""Those of LINERLIB's instances. Before version 0.2.0 they were every instance's defaults."""
