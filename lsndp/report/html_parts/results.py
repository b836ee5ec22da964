"""The result tables of one evaluation, each built once for all the parts of the report."""

from collections.abc import Sequence
from functools import cached_property

from lsndp.results import tables
from lsndp.results.columns import Row, grouped
from lsndp.results.explain import Worth, in_use
from lsndp.results.local_times import clocks_text, local_calls
from lsndp.results.tables.of_boxes import repositioned_ffe
from lsndp.results.wording import port_labels
from lsndp.solver import Evaluation


class Results:
    """Lists of rows, or rows by service or by demand."""

    def __init__(self, evaluation: Evaluation, worth_usd: Sequence[Worth] = ()) -> None:
        self.evaluation, self._worth_usd = evaluation, worth_usd
        (self.account,) = tables.account.rows(evaluation)
        self.services = tables.services.rows(evaluation, worth_usd)
        self.legs = tables.legs.rows(evaluation)
        self.legs_of = grouped(self.legs, "service")
        self.calls_of = grouped(tables.timetable.rows(evaluation), "service")
        self.local_calls_of = grouped(local_calls.rows(evaluation), "service")
        self.clocks = clocks_text(evaluation.instance)
        self.ports = tables.ports.rows(evaluation)
        self.fleet = tables.fleet.rows(evaluation)
        self.boxes = tables.boxes.rows(evaluation)
        self.delayed = evaluation._at_usual_delays()
        self.in_use = in_use(evaluation)
        self.names = port_labels(self.ports)
        self.places = {port["port"]: at for at, port in enumerate(self.ports)}

    @cached_property
    def service_accounts(self) -> list[Row]:
        return tables.service_accounts.rows(self.evaluation, self._worth_usd)

    @cached_property
    def cargo(self) -> list[Row]:
        return tables.cargo.rows(self.evaluation)

    @cached_property
    def paths_of(self) -> dict[int, list[Row]]:
        return grouped(tables.paths.rows(self.evaluation), "demand")

    @cached_property
    def rejected(self) -> list[Row]:
        """Most first."""
        return sorted(tables.rejected.rows(self.evaluation), key=lambda row: -row["rejected_ffe"])

    @cached_property
    def margins(self) -> dict[int, Row]:
        return {row["demand"]: row for row in tables.margins.rows(self.evaluation)}

    @property
    def repositioned_ffe(self) -> float:
        return repositioned_ffe(self.boxes)

    @property
    def offered_ffe(self) -> float:
        return self.account["carried_ffe"] + self.account["rejected_ffe"]

    @property
    def on_time_ffe(self) -> float:
        return self.account["carried_ffe"] * (1 - self.account["late_share"])

    @property
    def has_limits(self) -> bool:
        """Whether any demand has a transit limit."""
        return any(demand["transit_limit_days"] is not None for demand in self.cargo)
