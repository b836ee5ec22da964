"""Quoting new cargo."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from lsndp.formats.diagnostics import Frame
from lsndp.formats.tender import one_lane, read_tender
from lsndp.problem import DecimalMark, InputError, Instance, Network
from lsndp.problem.checks import check_type
from lsndp.problem.markup import counted
from lsndp.report.quotes import quote_text
from lsndp.results import quotes

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, repr=False)
class Quote:
    """Whether new cargo can be taken, and at what lowest rate. Get it from `quote`."""

    _quoted: quotes.Quoted

    @property
    def lanes(self) -> "DataFrame":
        """A row for each lane, quoted by itself.

        ``fits_ffe`` is what can be taken, and ``why_not`` says why the rest cannot.
        ``break_even_cash_usd_per_ffe`` is the sum of ``handling_usd_per_ffe``,
        ``displacement_usd_per_ffe`` and ``empty_box_usd_per_ffe``. ``break_even_usd_per_ffe`` adds
        the rejection penalty of the cargo displaced.
        """
        return quotes.lanes.frame(self._quoted)

    @property
    def together(self) -> "DataFrame":
        """One row with the same figures for all the lanes at once."""
        return quotes.together.frame(self._quoted)

    @property
    def paths(self) -> "DataFrame":
        """Each lane's paths, with their services, transshipment ports and transit times."""
        return quotes.paths.frame(self._quoted)

    @property
    def displaced(self) -> "DataFrame":
        """Today's demands that make way for each lane. Rows with no lane are for all together."""
        return quotes.displaced.frame(self._quoted)

    def summary(self) -> str:
        """Return the text that ``lsndp quote`` prints."""
        return quote_text(self._quoted)

    def __repr__(self) -> str:
        totals = self._quoted.together.totals
        usd = totals["break_even_cash_usd_per_ffe"]
        return (
            f"<Quote of {counted(len(self._quoted.singly), 'lane')}: {totals['fits_ffe']:,.6g} of "
            f"{totals['offered_ffe']:,.6g} FFE fit"
            + ("" if usd is None else f", from {usd:z,.0f} USD per FFE")
            + ">"
        )


def quote(
    instance: Instance,
    network: Network,
    lane: tuple[str, str] | None = None,
    ffe: float | None = None,
    *,
    transit_days: float | None = None,
    reefer: bool = False,
    max_transshipments: int | None = None,
    rate_usd_per_ffe: float | None = None,
    tender: "str | Path | DataFrame | None" = None,
    decimal: DecimalMark | str | None = None,
    threads: int | None = None,
) -> Quote:
    """Quote one lane or a tender, by solving the exact flow again with the new cargo on board.

    It comes on top of the instance's demand, and displaces any cargo but that which must be
    carried. The network stays as it is.

    Parameters
    ----------
    instance, network
        Today's demand, and the network in service.
    lane, ffe
        The origin and the destination, by code or name, and the FFE a week.
    transit_days, reefer, max_transshipments
        The lane's terms, as in a feed. The standard rules keep this transit limit too.
    rate_usd_per_ffe
        The rate on offer, if the gain from it is wanted.
    tender, decimal
        In place of all those, a file or a DataFrame with the columns of a feed, whose rates may be
        left out, and its decimal mark if that is in doubt.
    threads
        For a tender's lanes. None uses every core.

    Returns
    -------
    Quote

    Raises
    ------
    InputError
        If a port is unknown, a figure is out of range, or the tender cannot be read.
    InfeasibleNetworkError
        If the network breaks a rule.
    """
    check_type("instance", instance, Instance)
    terms = transit_days, reefer, max_transshipments, rate_usd_per_ffe
    if tender is None:
        if lane is None or ffe is None:
            raise InputError("give a lane and its FFE a week, or a tender")
        new = one_lane(instance, lane, ffe, *terms)
    elif reefer or any(each is not None for each in (lane, ffe, terms[0], *terms[2:])):
        raise InputError("a tender has its own lanes, quantities and terms: give those as columns")
    else:
        source = Path(tender) if isinstance(tender, str | Path) else Frame("tender", tender)
        new = read_tender(source, instance, None if decimal is None else DecimalMark(decimal))
    return Quote(quotes.quoted(instance, network, new, threads))
