"""An evaluation's tables as DataFrames."""

from functools import cached_property
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from lsndp.problem import Flow
from lsndp.results import explain, notebook, tables
from lsndp.solver.evaluation import Evaluation

if TYPE_CHECKING:
    from pandas import DataFrame

_worths: WeakKeyDictionary[Evaluation, list[explain.Worth]] = WeakKeyDictionary()


class ResultTables:
    """The results of an evaluation as pandas DataFrames. Get it from `Evaluation.tables`.

    Each table has the columns of the SQL view of the same name, such as ``design_cargo``, without
    ``instance`` and ``design_id``. Ports are given by code. Services, calls and demands are
    numbered from 1. Money is USD per week and cargo is FFE per week, unless a name says otherwise.

    Each access builds a new DataFrame, so changing one changes no result. In a notebook this object
    shows every column with its unit and meaning.
    """

    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation

    @property
    def account(self) -> "DataFrame":
        """One row: the profit, with and before the penalty, its lines, the cargo and the CO2.

        Each cost is positive. The columns are also in the view ``design_history``.
        """
        return tables.account.frame(self._evaluation)

    @property
    def services(self) -> "DataFrame":
        """A row for each service: its name, class, vessels, speed, calls, costs, CO2 and worth.

        ``worth_usd`` is the profit lost without the service, and ``worth_cash_usd`` the part of it
        that is not the rejection penalty. The first access finds them by routing the cargo once
        more for each service, which takes seconds on a large network. They are NaN unless the flow
        is exact. Partners' services follow our own, with ``partner`` true and no class.
        """
        return tables.services.frame(self._evaluation, self._worth_usd)

    @property
    def service_accounts(self) -> "DataFrame":
        """A row for each service with its profit and loss, and a last row for the rest.

        The revenue and handling of cargo are shared among the services that carry it, in proportion
        to the miles that it sails on each. The last row has no ``service``, and holds the rejection
        penalty, surplus boxes, lay-up and spare-vessel income. So each line adds up to that of
        `account`. ``worth_usd`` is as in `services`, and does not add up.
        """
        return tables.service_accounts.frame(self._evaluation, self._worth_usd)

    @property
    def legs(self) -> "DataFrame":
        """A row for each leg: its ports, canals, length, hours, speed, load and shadow price.

        ``shadow_price_usd`` is what room for one more FFE would earn, and ``shadow_price_cash_usd``
        the part of it that is not the rejection penalty. They are NaN unless the flow is exact.
        Plugs, and the crane moves at the call that it leaves, have limits and prices too.
        """
        return tables.legs.frame(self._evaluation)

    @property
    def timetable(self) -> "DataFrame":
        """A row for each call: the weekday, time and day of the voyage of arrival and departure.

        Times are UTC. Day 0 is that of the arrival at the service's first call. There are rows only
        under the scheduled rules.
        """
        return tables.timetable.frame(self._evaluation)

    @property
    def cargo(self) -> "DataFrame":
        """A row for each demand, in the instance's order: the FFE offered, carried and rejected."""
        return tables.cargo.frame(self._evaluation)

    @property
    def paths(self) -> "DataFrame":
        """A row for each path that carries cargo: its FFE, services, ports, waits and days."""
        return tables.paths.frame(self._evaluation)

    @property
    def rejected(self) -> "DataFrame":
        """A row for each demand that is not carried in full.

        Only the exact flow gives the reason, and ``best_transit_days``, the time of the quickest
        path. Cargo is ``too slow`` if that is over ``limit_days`` under rules that limit transit.
        """
        return tables.rejected.frame(self._evaluation)

    @property
    def fleet(self) -> "DataFrame":
        """A row for each vessel class: the vessels available, used and owned."""
        return tables.fleet.frame(self._evaluation)

    @property
    def ports(self) -> "DataFrame":
        """A row for each port of the instance: its code, name, region and position."""
        return tables.ports.frame(self._evaluation)

    @property
    def customers(self) -> "DataFrame":
        """A row for each customer: the FFE offered and carried, the share, revenue and penalty.

        The cargo of no customer is last. There are rows only if a demand names a customer.
        """
        return tables.customers.frame(self._evaluation)

    @property
    def empties(self) -> "DataFrame":
        """A row for each ride of empty boxes: its service, ports, FFE and lifts."""
        return tables.empties.frame(self._evaluation)

    @property
    def boxes(self) -> "DataFrame":
        """A row for each port with a call: the boxes in and out, the surplus and a box's value.

        There are rows only if ``imbalance_usd_per_ffe`` is set. ``box_value_usd`` is NaN unless the
        flow is exact.
        """
        return tables.boxes.frame(self._evaluation)

    @property
    def margins(self) -> "DataFrame":
        """A row for each demand between ports of `boxes`: what one FFE of it earns.

        ``net_margin_usd_per_ffe`` adds the value of its box at the destination, and takes away that
        at the origin. So cargo that takes a box to where boxes pile up earns less than it seems to.
        """
        return tables.margins.frame(self._evaluation)

    @property
    def service_delays(self) -> "DataFrame":
        """A row for each service: its arrivals and cargo on time, its buffer and what delays cost.

        This table and the next three have rows only if delays are on.
        """
        return tables.service_delays.frame(self._evaluation)

    @property
    def call_delays(self) -> "DataFrame":
        """A row for each call of ours: how late it is, and its leg's buffer and recovery fuel."""
        return tables.call_delays.frame(self._evaluation)

    @property
    def lane_delays(self) -> "DataFrame":
        """A row for each two ports between which cargo is carried: how late delays make it."""
        return tables.lane_delays.frame(self._evaluation)

    @property
    def connections(self) -> "DataFrame":
        """A row for each connection that cargo is booked on, from that which most cargo misses."""
        return tables.connections.frame(self._evaluation)

    @cached_property
    def _worth_usd(self) -> list[explain.Worth]:
        return known_worth_usd(self._evaluation)

    def __repr__(self) -> str:
        names = ", ".join(table.name for table in tables.OF_AN_EVALUATION)
        return f"<ResultTables of {self._evaluation.instance.name}: {names}>"

    def _repr_html_(self) -> str:
        return notebook.columns_html(tables.OF_AN_EVALUATION)


def known_worth_usd(evaluation: Evaluation) -> list[explain.Worth]:
    """Each service's worth, found once for an evaluation's tables and its report."""
    if evaluation not in _worths:
        _worths[evaluation] = explain.worth_usd(evaluation) if evaluation.flow is Flow.EXACT else []
    return _worths[evaluation]
