"""An evaluation as users hold it, with its tables, its summary, its map and its report."""

from dataclasses import dataclass, fields
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

from lsndp import solver
from lsndp.api.instance import Instance
from lsndp.report import dcsa
from lsndp.report.text import summary
from lsndp.results.frames import ResultTables
from lsndp.results.notebook import evaluation_html

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation(solver.Evaluation):
    __doc__ = solver.Evaluation.__doc__

    instance: Instance

    @classmethod
    def _of(cls, plain: solver.Evaluation) -> Self:
        if isinstance(plain, cls):
            return plain
        values = {each.name: getattr(plain, each.name) for each in fields(plain)}
        values["instance"] = Instance._of(plain.instance)
        return cls(**values)

    @cached_property
    def tables(self) -> ResultTables:
        """The results as DataFrames, with port codes and the column names of the SQL views.

        They are ``account``, ``services``, ``service_accounts``, ``legs``, ``timetable``,
        ``cargo``, ``paths``, ``rejected``, ``customers``, ``empties``, ``boxes``, ``margins``,
        ``service_delays``, ``call_delays``, ``lane_delays``, ``connections``, ``fleet`` and
        ``ports``: see `ResultTables`.
        """
        return ResultTables(self)

    def summary(self) -> str:
        """Return the text that ``lsndp evaluate`` prints.

        It lists the services, any timetable, the cargo carried and rejected, the vessels used, the
        CO2, and the account in USD per week.
        """
        return summary(self)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw a map of the services, fitted to the instance's ports and the routes between them.

        Each service has its own colour, and a partner's is dotted. A port with no call is hollow.
        A port's name is left out where there is no room for it.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. None makes a new pyplot figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes drawn on. ``ax.figure.savefig("map.png")`` saves the map.
        """
        from lsndp.report.figure import plot

        return plot(self, ax)

    def write_report(self, path: str | Path) -> None:
        """Write one HTML file with a map, the account, the services and the rejected cargo.

        The file needs no internet connection. It gives each service's worth, which takes seconds to
        find on a large network: see `ResultTables.services`.

        Parameters
        ----------
        path
            The file to write or replace. Missing folders are made.

        Raises
        ------
        InputError
            If the flow is not exact, since only that flow prices legs and explains rejections, or
            if the file cannot be written.
        """
        from lsndp.report.html import write_report

        write_report(self, Path(path))

    def write_dcsa(
        self, path: str | Path, start: date, weeks: int, *, carrier: str = dcsa.NO_CARRIER
    ) -> None:
        """Write dated voyages as DCSA Operational Vessel Schedules, with each port's local offset.

        Parameters
        ----------
        path
            The JSON file to write or replace.
        start, weeks
            Each voyage that is in a port during so many weeks from this day is written whole.
        carrier
            The SMDG code of the operator of the network's own vessels.

        Raises
        ------
        InputError
            If the network has no timetable, or the weeks are not from 1 to 104.
        """
        dcsa.write_dcsa(self, Path(path), start, weeks, carrier)

    def write_customer_workbook(self, path: str | Path, day: date | None = None) -> None:
        """Write the port-to-port transit times and the pro formas, and no load, rate or profit.

        Parameters
        ----------
        path
            The ``.xlsx`` file to write or replace.
        day
            Times are local, as the clocks stand on this day. None is the mapping's ``clocks_on``,
            or else no daylight saving.

        Raises
        ------
        InputError
            If the network has no timetable.
        """
        from lsndp.report.customers import write_customer_workbook

        write_customer_workbook(self, Path(path), day)

    def _repr_html_(self) -> str:
        return evaluation_html(self)
