"""The flags that make a scenario."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import or_
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from lsndp.problem import InputError, Scenario

_Number = TypeVar("_Number", int, float)


@dataclass(frozen=True)
class Disruptions:
    """Scenario files, and flags that add to them."""

    scenario: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="Disruptions in TOML. Further files and flags add to them."
        ),
    ] = None
    close_canal: Annotated[
        list[str] | None, typer.Option(metavar="suez|panama", help="Close a canal.")
    ] = None
    close_port: Annotated[list[str] | None, typer.Option(metavar="CODE", help="Close a port.")] = (
        None
    )
    vessels: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CLASS=+N", help="Gain vessels, or with -N lose them, chartered first."
        ),
    ] = None
    owned_vessels: Annotated[
        list[str] | None,
        typer.Option(metavar="CLASS=+N", help="Buy vessels, or with -N sell owned ones."),
    ] = None
    dry_dock: Annotated[
        list[str] | None,
        typer.Option(metavar="CLASS=N", help="Owned vessels that cannot sail, and still cost."),
    ] = None
    bunker_price: Annotated[
        float | None, typer.Option(metavar="USD", help="The price of a tonne of fuel.")
    ] = None
    scale_demand: Annotated[
        list[str] | None,
        typer.Option(
            metavar="REGION=FACTOR",
            help="Scale a region's, country's or port's cargo. "
            "If a name could be two of these, say which, as in region:NA or country:NA.",
        ),
    ] = None
    carbon_price: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[REGION=]USD",
            help="The price of a tonne of CO2: everywhere, or in a region, country or port. "
            "The most specific price holds.",
        ),
    ] = None

    def read(self) -> Scenario:
        """Return the files' disruptions together with the flags'."""
        flags = Scenario(
            tuple(self.close_canal or ()), tuple(self.close_port or ()), {}, self.bunker_price
        )
        for text in self.vessels or ():
            flags |= Scenario(
                vessels=_pair("--vessels", text, _signed, "Feeder_450=+2 or Feeder_450=-2")
            )
        for text in self.owned_vessels or ():
            flags |= Scenario(
                owned_vessels=_pair("--owned-vessels", text, _signed, "Feeder_450=-1")
            )
        for text in self.dry_dock or ():
            flags |= Scenario(dry_dock=_pair("--dry-dock", text, int, "Feeder_450=1"))
        for text in self.scale_demand or ():
            flags |= Scenario(scale_demand=_pair("--scale-demand", text, float, "CN=1.2"))
        for text in self.carbon_price or ():
            flags |= Scenario(carbon_price=_carbon_price(text))
        if not self.scenario:
            return flags
        from lsndp.formats.scenario_file import read_scenario

        return reduce(or_, map(read_scenario, self.scenario)) | flags


def _carbon_price(text: str) -> dict[str, float] | float:
    try:
        return float(text)
    except ValueError:
        return _pair("--carbon-price", text, float, "80 or NL=80")


def _signed(text: str) -> int:
    # Without a sign, 12 could as well mean the size of the fleet.
    if not text.strip().startswith(("+", "-")):
        raise ValueError(text)
    return int(text)


def _pair(flag: str, text: str, number: Callable[[str], _Number], form: str) -> dict[str, _Number]:
    name, _, value = text.rpartition("=")
    try:
        return {name.strip(): number(value if name.strip() else "")}
    except ValueError:
        raise InputError(f"{flag} {text!r} is not of the form {form}") from None
