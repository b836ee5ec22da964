"""The workbook for customers. It is built from times and places alone, so no cargo can show."""

from datetime import date
from pathlib import Path

from lsndp.formats.tables.sheets import Page, write_xlsx
from lsndp.report.table_sheets import table_page
from lsndp.report.workbook import matrix, sheet_name
from lsndp.results import tables
from lsndp.results.columns import grouped
from lsndp.results.local_times import clocks_text, local_calls, require_timetable
from lsndp.results.sailings import sailings
from lsndp.results.voyages import transits
from lsndp.results.wording import port_labels, service_label
from lsndp.solver.evaluation import Evaluation


def write_customer_workbook(evaluation: Evaluation, path: Path, day: date | None) -> None:
    """Write the quickest transit times and each pro forma, by the clocks of a ``day``."""
    require_timetable(evaluation)
    names = port_labels(tables.ports.rows(evaluation))
    sheets: dict[str, Page] = {
        "transit times": matrix(transits.rows(evaluation), "quickest_days", names)
    }
    calls = grouped(local_calls.rows(evaluation, day), "service")
    for number, (stated, _) in enumerate(sailings(evaluation), 1):
        service = {"service": number, "service_name": stated.name}
        title = [
            f"Pro forma of service {service_label(service)}",
            f"It sails every week. {clocks_text(evaluation.instance, day)}",
        ]
        sheets[sheet_name(service)] = table_page(local_calls.columns[1:], calls[number], title)
    write_xlsx(path, sheets)
