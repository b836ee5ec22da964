"""A disruption: what is closed, gained, lost or repriced."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from lsndp.problem.checks import amount, whole_number
from lsndp.problem.errors import InputError
from lsndp.problem.mappings import FrozenDict
from lsndp.problem.markup import counted
from lsndp.problem.names import known_name, port_code
from lsndp.problem.parameters import Parameters
from lsndp.problem.rules import Via

_Value = TypeVar("_Value")

_CANALS = (Via.SUEZ, Via.PANAMA)
MOST_WEEKS = 52

EVERYWHERE = ""
"""The region of a carbon price that holds at every port."""


@dataclass(frozen=True)
class Scenario:
    """A disruption, which `Instance.under` applies. The default changes nothing.

    ``first | second`` is both scenarios together. A scenario cannot be changed, and can be pickled.

    Attributes
    ----------
    close_canals
        ``"suez"``, ``"panama"``, or a list of them.
    close_ports
        A port code, or a list of them. No vessel can reach those ports. Their cargo is still
        offered, and so is rejected.
    vessels
        By the name of a class, how many vessels are gained, or lost if negative. Chartered ones
        are lost first, and a vessel that is lost costs nothing.
    bunker_usd_per_tonne
        The price of fuel. None keeps the instance's.
    scale_demand
        A factor for the cargo from or to each region. A region is a port's ``region``, its code,
        or the country with which its code begins. Cargo between two of them takes both factors.
        A name that could mean two of these is refused, unless it is given with its kind:
        ``"region:NA"``, ``"country:NA"`` or ``"port:NAWVB"``.
    carbon_price
        USD per tonne of CO2 at the ports of each region, in place of their own prices. A bare
        number, or the region ``""``, is for every port. A port takes the price given for its code,
        or else for its country, or else for its ``region``, or else for every port.
    owned_vessels
        By class, how many owned vessels are bought, or sold if negative. Their daily rate comes or
        goes with them.
    dry_dock
        By class, how many owned vessels cannot sail. Their daily rate is still paid, as lay-up.
    weeks
        How long it lasts, from 1 to 52, for `short_disruption`. None is for good. It has no effect
        on a week's profit.

    Raises
    ------
    InputError
        If a value is of the wrong kind or out of range. Ports, classes and regions are checked
        when the scenario is applied.

    Examples
    --------
    >>> print(Scenario(close_canals=["suez"], vessels={"Feeder_700": -2}))
    Suez closed, -2 Feeder_700
    """

    close_canals: Sequence[str] = ()
    close_ports: Sequence[str] = ()
    vessels: Mapping[str, int] = field(default_factory=dict)
    bunker_usd_per_tonne: float | None = None
    scale_demand: Mapping[str, float] = field(default_factory=dict)
    carbon_price: Mapping[str, float] | float = field(default_factory=dict)
    owned_vessels: Mapping[str, int] = field(default_factory=dict)
    dry_dock: Mapping[str, int] = field(default_factory=dict)
    weeks: int | None = None

    def __post_init__(self) -> None:
        canals = _names("close_canals", self.close_canals)
        price = self.bunker_usd_per_tonne
        checked = {
            "close_canals": _once(str(known_name("canal", c.strip(), _CANALS)) for c in canals),
            "close_ports": _once(map(port_code, _names("close_ports", self.close_ports))),
            "vessels": _by_name("vessels", self.vessels, _gain),
            "bunker_usd_per_tonne": None if price is None else amount("the bunker price", price),
            "scale_demand": _by_name("scale_demand", self.scale_demand, _factor),
            "carbon_price": _checked_prices(self.carbon_price),
            "owned_vessels": _by_name("owned_vessels", self.owned_vessels, _gain),
            "dry_dock": _by_name("dry_dock", self.dry_dock, _docked),
            "weeks": None
            if self.weeks is None
            else whole_number("weeks", self.weeks, 1, MOST_WEEKS),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def __bool__(self) -> bool:
        return self != Scenario()

    def __or__(self, later: "Scenario") -> "Scenario":
        """Both: vessels add up, factors multiply, and a later price replaces an earlier one."""
        if self.weeks and later.weeks and self.weeks != later.weeks:
            raise InputError(
                f"one scenario lasts {self.weeks} weeks and the other {later.weeks}, "
                "but together they must last equally long"
            )
        price = later.bunker_usd_per_tonne
        factors = dict(self.scale_demand)
        factors |= {name: factors.get(name, 1) * by for name, by in later.scale_demand.items()}
        prices = [*carbon_prices(self).items(), *carbon_prices(later).items()]
        carbon = {region.casefold(): (region, usd) for region, usd in prices}
        return Scenario(
            (*self.close_canals, *later.close_canals),
            (*self.close_ports, *later.close_ports),
            _added(self.vessels, later.vessels),
            self.bunker_usd_per_tonne if price is None else price,
            factors,
            dict(carbon.values()),
            _added(self.owned_vessels, later.owned_vessels),
            _added(self.dry_dock, later.dry_dock),
            later.weeks or self.weeks,
        )

    def __str__(self) -> str:
        price = self.bunker_usd_per_tonne
        parts = [
            *(f"{canal.title()} closed" for canal in self.close_canals),
            *(f"{code} closed" for code in self.close_ports),
            *(f"{count:+d} {name}" for name, count in self.vessels.items()),
            *(f"{count:+d} owned {name}" for name, count in self.owned_vessels.items()),
            *(f"{count} {name} in dry dock" for name, count in self.dry_dock.items()),
            *([] if price is None else [f"bunker at {price:,g} USD a tonne"]),
            *(f"demand of {region} times {by:g}" for region, by in self.scale_demand.items()),
            *(
                f"carbon at {usd:,g} USD a tonne" + f" in {region}" * bool(region)
                for region, usd in carbon_prices(self).items()
            ),
            *([f"for {counted(self.weeks, 'week')}"] if self.weeks else []),
        ]
        return ", ".join(parts)

    @property
    def _parameters(self) -> dict[str, Any]:
        """The `Parameters` that it sets: those of its fields that have a parameter's name."""
        declared = Parameters._declarations()
        return {name: value for name, value in self._given().items() if name in declared}

    def _without(self, parameters: Collection[str]) -> "Scenario":
        """Return the scenario with these parameters left as the instance has them."""
        unset: dict[str, Any] = {name: None for name in self._parameters if name in parameters}
        return replace(self, **unset)

    def _given(self) -> dict[str, Any]:
        """The fields that change something, as plain values."""
        return {
            name: dict(value) if isinstance(value, dict) else value
            for name, value in vars(self).items()
            if value or value == 0
        }


def carbon_prices(scenario: Scenario) -> dict[str, float]:
    """A scenario's prices by region. Once it is built, it never holds a bare number."""
    assert isinstance(scenario.carbon_price, Mapping)
    return dict(scenario.carbon_price)


def _added(first: Mapping[str, int], second: Mapping[str, int]) -> dict[str, int]:
    return {name: first.get(name, 0) + second.get(name, 0) for name in (*first, *second)}


def _names(field_name: str, given: object) -> list[str]:
    """A bare string is one name, not a list of letters."""
    is_list = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    names = list(given) if is_list else [given]  # type: ignore[call-overload]
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"{field_name} must hold names, not {name!r}")
    return [str(name) for name in names]


def _once(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


def _by_name(
    field_name: str, given: Any, convert: Callable[[str, object], _Value]
) -> FrozenDict[_Value]:
    if not hasattr(given, "items"):  # a pandas Series serves, though it is no Mapping
        raise InputError(f"{field_name} must map names to numbers, not {given!r}")
    pairs = list(given.items())
    names = _names(field_name, [name for name, _ in pairs])
    if len(set(names)) < len(names):
        raise InputError(f"{field_name} has {max(names, key=names.count)} more than once")
    return FrozenDict({str(name): convert(name, value) for name, value in pairs})


def _checked_prices(given: Any) -> FrozenDict[float]:
    prices = _by_name(
        "carbon_price", given if hasattr(given, "items") else {EVERYWHERE: given}, _usd
    )
    folded = [region.casefold() for region in prices]
    if twice := [region for region in prices if folded.count(region.casefold()) > 1]:
        raise InputError(f"carbon_price has {twice[0]} more than once")
    return prices


def _usd(region: str, price: object) -> float:
    return amount("the carbon price" + f" in {region}" * bool(region), price)


def _gain(vessel_class: str, count: object) -> int:
    return whole_number(f"the vessels gained of {vessel_class}", count, least=None)


def _docked(vessel_class: str, count: object) -> int:
    return whole_number(f"the vessels of {vessel_class} in dry dock", count)


def _factor(region: str, factor: object) -> float:
    return amount(f"the factor for {region}", factor)
