"""An instance as users hold it, which is also built from DataFrames and turned into them."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Self

from lsndp import problem
from lsndp.problem import Case, DecimalMark, InputError, Parameters, Rules

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Instance(problem.Instance):
    __doc__ = problem.Instance.__doc__

    @classmethod
    def _of(cls, plain: problem.Instance) -> Self:
        if isinstance(plain, cls):
            return plain
        made = cls(**{each.name: getattr(plain, each.name) for each in fields(plain) if each.init})
        object.__setattr__(made, "_base", plain._base and cls._of(plain._base))
        return made

    @classmethod
    def from_tables(
        cls,
        *,
        ports: "DataFrame",
        fleet: "DataFrame",
        demand: "DataFrame",
        distances: "DataFrame | None" = None,
        partners: "DataFrame | None" = None,
        name: str = "instance",
        rules: Rules | str | None = None,
        case: Case | str = Case.BASE,
        parameters: Parameters | Mapping[str, object] | None = None,
        decimal: DecimalMark | str | None = None,
        mapping: Mapping[str, Any] | None = None,
    ) -> Self:
        """Build an instance from DataFrames, which are checked as an instance's files are.

        Headers match whatever their case, spacing and punctuation. Any other column that could
        change the result is refused, until ``mapping`` says what it is. A named index serves as a
        column. Numbers are taken exactly as they are held. NaN, None and ``pd.NA`` are blanks.
        The DataFrames are neither changed nor kept.

        Parameters
        ----------
        ports
            The columns ``code``, ``longitude`` and ``latitude`` (degrees), ``draft_m``,
            ``lift_usd_per_ffe``, ``transshipment_usd_per_ffe``, ``call_usd`` and
            ``call_usd_per_ffe``. ``name``, ``region``, ``stay_hours``, ``carbon_usd_per_tonne``,
            ``required_calls``, ``moves_per_hour``, ``pilot_hours``, ``cabotage``,
            ``delay_chance``, ``delay_hours`` and ``berth_windows`` are optional. The last is text
            such as ``"Mon 06:00-Wed 18:00; Fri 00:00-Sat 12:00"``.
        fleet
            The columns ``vessel_class``, ``vessels``, ``capacity_ffe``, ``daily_rate_usd``,
            ``draft_m``, ``min_speed_knots``, ``max_speed_knots``, ``design_speed_knots``,
            ``design_burn_tonnes_per_day``, ``idle_burn_tonnes_per_day``, ``panama_fee_usd`` and
            ``suez_fee_usd``. A blank fee means that the class cannot pass that canal.
            ``owned_vessels``, ``docked_vessels``, ``reefer_plugs_ffe``, ``light_draft_m`` and
            ``cabotage``, such as ``"CN; US"``, are optional.
        demand
            The columns ``origin``, ``destination``, ``ffe_per_week`` and ``revenue_usd_per_ffe``.
            ``transit_days``, ``customer``, ``rejection_usd_per_ffe``, ``max_transshipments`` and
            ``reefer`` are optional, and ``week`` makes it a history.
        distances
            The columns ``origin``, ``destination``, ``via`` and ``distance_nm``, which is infinite
            for no route. ``max_draft_m`` is optional. A route listed one way serves both ways.
            Two ports with no row get routes computed from their coordinates, with a warning.
            Two that are listed only by canal get their open route.
        partners
            The columns ``service`` and ``slots_ffe``, with a rotation and a timetable as in a
            network's sheet. ``weekly_usd`` and ``slot_usd_per_ffe`` are optional.
        name
            What reports call the instance.
        rules
            ``"standard"``, ``"relaxed"``, ``"timed"`` or ``"scheduled"``: see `Rules`. If not
            given, they follow from the ports and the network: see `for_network`.
        case
            ``"base"``, ``"low"`` or ``"high"``: how to scale ``fleet``. See `Case`.
        parameters
            A `Parameters`, or a mapping of those that differ from the defaults.
        decimal
            ``"point"`` or ``"comma"``: what is meant by the mark in text such as ``"1.860"``.
            It has no effect on cells that are numbers.
        mapping
            What the tables mean, as ``[mapping]`` in ``instance.toml`` says it.

        Returns
        -------
        Instance

        Raises
        ------
        InputError
            With the table, the row's label and the cause of each problem.

        Examples
        --------
        >>> import lsndp
        >>> tables = lsndp.read_instance("example").to_tables()
        >>> tables["demand"]["ffe_per_week"] *= 1.1
        >>> lsndp.Instance.from_tables(**tables, name="growth").name
        'growth'
        """
        # Here and in `to_tables`, so that importing lsndp does not load pandas.
        from lsndp.formats.instances.dataframes import from_dataframes

        if not isinstance(name, str) or not name.strip():
            raise InputError(f"the name of an instance must be text, not {name!r}")
        rules = None if rules is None else Rules(rules)
        case, in_force = Case(case), Parameters()._updated(parameters or {})
        tables = {"ports": ports, "fleet": fleet, "demand": demand}
        optional = {"distances": distances, "partners": partners}
        tables |= {stem: table for stem, table in optional.items() if table is not None}
        mark = None if decimal is None else DecimalMark(decimal)
        found = from_dataframes(name, tables, mapping, mark, rules, in_force)
        return cls._of(found.in_case(case))

    def to_tables(self) -> "dict[str, DataFrame]":
        """Return the input tables, to be read or edited and given to `from_tables`.

        They hold what is in force, so any case and scenario are already applied to them. They do
        not hold the name, the rules or the parameters: give those to `from_tables` again.

        Returns
        -------
        dict of str to DataFrame
            New DataFrames under ``"ports"``, ``"fleet"``, ``"demand"`` and ``"distances"``. The
            last has a row for each direction of each route. Most optional columns are there only
            if some row uses them. So is ``"partners"``, less any that a scenario stops.
        """
        from lsndp.formats.instances.dataframes import to_dataframes

        return to_dataframes(self)
