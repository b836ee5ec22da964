"""An instance: ports, fleet, routes, demand and the rules that price them."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from lsndp.problem.arrays import Floats
from lsndp.problem.demand import Demands
from lsndp.problem.disruption import (
    demands_under,
    fleet_under,
    partners_under,
    ports_under,
    routes_under,
    waived,
)
from lsndp.problem.errors import InputError
from lsndp.problem.fleet import VesselClass
from lsndp.problem.history import History
from lsndp.problem.mappings import FrozenDict
from lsndp.problem.markup import block, counted, grid, paragraph
from lsndp.problem.network import Network, Service
from lsndp.problem.parameters import Parameters, value_text
from lsndp.problem.partner import Partner
from lsndp.problem.port import Port
from lsndp.problem.routes import Routes
from lsndp.problem.rules import Case, Rules
from lsndp.problem.scenario import Scenario

_RATE_AND_FLEET_FACTORS = {Case.LOW: (1.4, 0.8), Case.HIGH: (0.8, 1.2)}


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Everything that the profit of a network depends on.

    Get one from `read_instance` or `Instance.from_tables`. It cannot be changed: its methods
    return new instances. It can be pickled.

    Attributes
    ----------
    name
        What reports call it.
    ports
        A record for each row of the table of ports, with the columns as attributes.
    fleet
        A record for each vessel class, with the counts and daily rates in force.
    routes
        The arrays ``distance_nm`` and ``draft_m``, indexed by ``[via, from port, to port]`` in the
        order of `Via` and of ``ports``. A distance is infinite where there is no such route.
    demands
        The columns of the table of demand, as arrays. ``origin`` and ``destination`` are
        positions in ``ports``. `to_tables` gives the same with port codes.
    rules
        The `Rules` by which networks are checked and costed.
    case
        The `Case` by which ``fleet`` has been scaled.
    parameters
        The `Parameters` in force.
    rules_named
        False if nobody named the rules. They are then the timed ones, or the scheduled ones for
        ports with berth windows and for a network with a timetable: see `for_network`.
    history
        The weeks of a feed that has a column ``week``. ``demands`` is then their `forecast`.
    partners
        Each `Partner` service that a network may take.
    """

    name: str
    ports: tuple[Port, ...]
    fleet: tuple[VesselClass, ...]
    routes: Routes
    demands: Demands
    rules: Rules = Rules.TIMED
    case: Case = Case.BASE
    parameters: Parameters = field(default_factory=Parameters)
    rules_named: bool = True
    history: History | None = None
    partners: tuple[Partner, ...] = ()
    # What its files were said to mean, which holds for its networks' sheets too.
    _mapping: Any = None
    # What `under` was called on. `dataclasses.replace` drops it, since it might no longer match.
    _base: Self | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "ports", tuple(self.ports))
        object.__setattr__(self, "fleet", tuple(self.fleet))
        object.__setattr__(self, "rules", Rules(self.rules))
        object.__setattr__(self, "case", Case(self.case))
        _check_unique("port", [port.code for port in self.ports])
        _check_unique("vessel class", [vessel.name for vessel in self.fleet])
        object.__setattr__(self, "partners", tuple(self.partners))
        if self.partners:
            _check_unique("partner's service", [each.name.casefold() for each in self.partners])
        for partner in self.partners:
            for code in (code for code in partner.calls if code not in self.port_index):
                raise InputError(
                    f"the partner's service {partner.name} calls at the unknown port {code}"
                )
        count = len(self.ports)
        if self.routes.distance_nm.shape[-1] != count:
            raise InputError(f"the routes do not match the {count} ports")
        for ends in (self.demands.origin, self.demands.destination):
            if ((ends < 0) | (ends >= count)).any():
                raise InputError(f"a demand names a port outside the {count} ports")

    def under(self, scenario: Scenario) -> Self:
        """Return the instance as a scenario leaves it.

        Parameters
        ----------
        scenario
            What is closed, gained, lost or repriced.

        Returns
        -------
        Instance
            With the same name, ports and vessel classes. It remembers this instance, so `design`
            can start from a network that was feasible here, and repair what the scenario breaks.

        Raises
        ------
        InputError
            If the scenario names a port, class or region that the instance lacks, or takes away
            more vessels than there are.
        """
        if not isinstance(scenario, Scenario):
            raise InputError(f"the scenario must be a Scenario, not {type(scenario).__name__}")
        if not scenario:
            return self
        disrupted = replace(
            self,
            ports=ports_under(scenario, self.ports),
            fleet=fleet_under(scenario, self.fleet),
            demands=demands_under(scenario, self.demands, self.ports),
            history=self.history
            and replace(self.history, rows=demands_under(scenario, self.history.rows, self.ports)),
            routes=routes_under(scenario, self.routes, self.port_index),
            parameters=self.parameters._updated(scenario._parameters),
            partners=partners_under(
                scenario, self.partners, self.routes, self.port_index, self.fleet
            ),
        )
        object.__setattr__(disrupted, "_base", self)
        return disrupted

    def _edited(self, edit: Callable[[Self], Self]) -> Self:
        """Edit the instance and its base alike, so that they still differ by the scenario alone."""
        edited = edit(self)
        object.__setattr__(edited, "_base", self._base and self._base._edited(edit))
        return edited

    def _without_required_calls(self) -> Self:
        """For scoring part of a network. It is this very instance if no call is required."""
        required = [port.code for port in self.ports if port.required_calls]
        return replace(self, ports=waived(self.ports, required)) if required else self

    def _stay_hours(self, code: str) -> float:
        """How long a call takes. A port that the instance lacks has the usual stay."""
        own = self.ports[self.port_index[code]].stay_hours if code in self.port_index else None
        return self.parameters.call_hours if own is None else own

    def _stays(self, service: Service | Partner) -> tuple[float, ...]:
        """The hours in port at each call: the service's own, or else the ports'."""
        return service.stays or tuple(map(self._stay_hours, service.calls))

    @property
    def _rejection_usd(self) -> Floats:
        """The penalty of each demand, per FFE."""
        own = self.demands.rejection_usd_per_ffe
        return np.where(np.isnan(own), self.parameters.rejection_usd_per_ffe, own)

    @property
    def _has_penalty(self) -> bool:
        """Whether profit and cash may differ."""
        own = self.demands.rejection_usd_per_ffe
        return bool(self.parameters.rejection_usd_per_ffe or (own > 0).any())

    @cached_property
    def _states_delays(self) -> bool:
        """Whether a call at any port may overrun."""
        usual = self.parameters.delay_chance
        return any(usual if p.delay_chance is None else p.delay_chance for p in self.ports)

    @property
    def _has_delays(self) -> bool:
        """Whether delays are on, which takes the scheduled rules too."""
        return self.rules is Rules.SCHEDULED and self._states_delays

    @property
    def _most_transshipments(self) -> Floats:
        """The limit of each demand, NaN where there is none."""
        own, most = self.demands.max_transshipments, self.parameters.max_transshipments
        return own if most is None else np.where(np.isnan(own), most, own)

    def _repr_html_(self) -> str:
        demands, closed = self.demands, self.routes.closed_ports()
        ffe, usd = demands.ffe_per_week.sum(), demands.ffe_per_week @ demands.revenue_usd_per_ffe
        facts = [
            ("Ports", f"{len(self.ports):,}"),
            *([("Closed", ", ".join(self.ports[at].code for at in closed))] if closed else []),
            ("Demand", f"{counted(len(demands), 'row')}, {ffe:,.0f} FFE a week"),
            ("Revenue offered", f"{usd:,.0f} USD a week"),
            *(
                (each.name, f"{counted(each.vessels, 'vessel')} of {each.capacity_ffe:,g} FFE")
                for each in self.fleet
            ),
            *((name, value_text(value)) for name, value in vars(self.parameters).items()),
        ]
        heading = paragraph(f"Instance {self.name}:", f"{self.rules} rules, {self.case} case")
        return block(heading, grid(("Item", "Value"), facts, "<<"))

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name}: {len(self.ports)} ports, {len(self.demands)} demands, "
            f"{self.rules} rules, {self.case} case>"
        )

    def with_parameters(self, **values: object) -> Self:
        """Return the instance with the named `Parameters` changed, such as ``call_hours=12``."""
        new = self._edited(lambda each: replace(each, parameters=each.parameters._updated(values)))
        return new._asking_for(values)

    def _asking_for(self, given: Mapping[str, object]) -> Self:
        """To ask for delays, beyond what the files say, is to name the scheduled rules."""
        if self.rules_named or given.keys().isdisjoint(("delay_chance", "min_on_time")):
            return self
        return self.with_rules(Rules.SCHEDULED if self._states_delays else None)

    def with_rules(self, rules: Rules | str | None) -> Self:
        """Return the instance under other `Rules`, such as ``"timed"``. None names no rules."""
        unnamed = Rules.SCHEDULED if self._has_windows or self._states_delays else Rules.TIMED
        chosen, named = (unnamed, False) if rules is None else (Rules(rules), True)
        return self._edited(lambda each: replace(each, rules=chosen, rules_named=named))

    def for_network(self, network: Network) -> Self:
        """Return the instance under the rules by which a network is judged.

        `evaluate`, `design` and `compare` call this, so a timetable is ignored only under rules
        that were named.

        Parameters
        ----------
        network
            It has a timetable if any service has a start hour.

        Returns
        -------
        Instance
            Under the scheduled rules, if none were named and the network has a timetable.
            Under the timed rules, if it has none and only the delays in the instance's files call
            for one. Otherwise this instance.
        """
        if self.rules_named or not network.services:
            return self
        if network.has_timetable:
            return self._scheduled if self.rules is Rules.TIMED else self
        needs_one = self.parameters.min_on_time is not None or self._has_windows
        return self._timed if self._has_delays and not needs_one else self

    @cached_property
    def _timed(self) -> Self:
        return self._edited(lambda each: replace(each, rules=Rules.TIMED))

    @property
    def _has_windows(self) -> bool:
        return any(port.berth_windows for port in self.ports)

    @cached_property
    def _scheduled(self) -> Self:
        return self._edited(lambda each: replace(each, rules=Rules.SCHEDULED))

    @cached_property
    def port_index(self) -> dict[str, int]:
        """The position of each port code in ``ports``."""
        return FrozenDict({port.code: index for index, port in enumerate(self.ports)})

    @cached_property
    def partner_index(self) -> dict[str, int]:
        """The position of each name in ``partners``."""
        return FrozenDict({partner.name: index for index, partner in enumerate(self.partners)})

    @cached_property
    def class_index(self) -> dict[str, int]:
        """The position of each class name in ``fleet``."""
        return FrozenDict({vessel.name: index for index, vessel in enumerate(self.fleet)})

    def in_case(self, case: Case | str) -> Self:
        """Return the instance with its fleet scaled to a capacity case.

        Parameters
        ----------
        case
            ``"base"``, ``"low"`` or ``"high"``: see `Case`.

        Returns
        -------
        Instance
            Daily rates are rounded to the nearest 1,000 USD, and vessels to a whole number. The
            owned vessels stay as they are, unless the class is left with fewer vessels than that.

        Raises
        ------
        InputError
            If the fleet has already been scaled to another case.
        """
        case = Case(case)
        if case is self.case:
            return self
        if self.case is not Case.BASE:
            raise InputError(f"{self.name} is already in the {self.case} case")
        return self._edited(lambda each: each._scaled(case))

    def _scaled(self, case: Case) -> Self:
        rate, count = _RATE_AND_FLEET_FACTORS[case]
        fleet = tuple(
            replace(
                vessel._with_vessels(_nearest(vessel.vessels * count)),
                daily_rate_usd=1000.0 * _nearest(vessel.daily_rate_usd * rate / 1000),
            )
            for vessel in self.fleet
        )
        return replace(self, fleet=fleet, case=case)


def _nearest(value: float) -> int:
    return math.floor(value + 0.5)


def _check_unique(kind: str, names: list[str]) -> None:
    if not names:
        raise InputError(f"an instance needs at least one {kind}")
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{kind} listed more than once: {', '.join(repeated)}")
