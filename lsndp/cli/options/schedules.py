"""The flags that make ``export`` write a schedule for customers."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from lsndp.problem import InputError
from lsndp.problem.markup import counted
from lsndp.report.dcsa import MOST_WEEKS, NO_CARRIER, write_dcsa
from lsndp.solver import Evaluation


@dataclass(frozen=True)
class ScheduleOptions:
    """Which schedule, and for which dates."""

    dcsa: Annotated[
        bool, typer.Option("--dcsa", help="Write dated voyages as DCSA vessel schedules, in JSON.")
    ] = False
    customers: Annotated[
        bool, typer.Option("--customers", help="Write a workbook of transit times and pro formas.")
    ] = False
    first_day: Annotated[
        datetime | None,
        typer.Option(
            "--from",
            metavar="DATE",
            formats=["%Y-%m-%d"],
            help="The voyages' first day, or the day whose clocks the workbook shows.",
        ),
    ] = None
    weeks: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=MOST_WEEKS, help="The weeks of voyages.")
    ] = None
    carrier: Annotated[
        str | None, typer.Option(metavar="CODE", help="Your SMDG code.", show_default=NO_CARRIER)
    ] = None

    def is_asked(self, out: Path) -> bool:
        """Whether either is. Flags that do not fit each other or the file's name are refused."""
        if self.dcsa and self.customers:
            raise InputError("give --dcsa or --customers, not both")
        if self.dcsa and not (self.first_day and self.weeks):
            raise InputError("--dcsa needs --from DATE and --weeks N")
        if not self.dcsa and (self.weeks or self.carrier is not None):
            raise InputError("--weeks and --carrier are for --dcsa")
        if not (self.dcsa or self.customers):
            if self.first_day:
                raise InputError("--from is for --dcsa or --customers")
            return False
        if out.suffix.lower() != (suffix := ".json" if self.dcsa else ".xlsx"):
            raise InputError(f"{out}: the name must end in {suffix}")
        return True

    def write(self, found: Evaluation, out: Path) -> str:
        """Write it, and return a sentence that says so."""
        from lsndp.report.customers import write_customer_workbook

        day = self.first_day.date() if self.first_day else None
        if day and self.weeks:
            write_dcsa(found, out, day, self.weeks, (self.carrier or NO_CARRIER).upper())
            return f"Wrote the voyages of {counted(self.weeks, 'week')} from {day} to {out}."
        write_customer_workbook(found, out, day)
        return f"Wrote the transit times and the pro formas to {out}."
