"""The table of partners' services, whose rotations and timetables are as in a network's sheet."""

from lsndp.formats.networks.sheet_reader import ServiceSheet
from lsndp.formats.tables.table import Table
from lsndp.problem import InputError, Instance, Partner, Service
from lsndp.problem.cargo_rules import partner_fault
from lsndp.problem.week import WEEK_HOURS

TERMS = ("slots_ffe", "weekly_usd", "slot_usd_per_ffe")


def parse_partners(table: Table, instance: Instance) -> tuple[Partner, ...]:
    """Convert the rows, or list every one that cannot be read or sailed in this instance."""
    sheet = ServiceSheet(table, instance)
    figures = {name: table.optional(name) for name in TERMS}
    table.problems.raise_if_any()
    table.columns |= figures
    partners = []
    for rows, service in sheet.services():
        with table.problems.catching(table.source, table.lines[rows[0]]):
            terms = {name: float(sheet.shared(rows, name) or 0) for name in TERMS}
            partners.append(_partner(service, terms, instance))
    table.problems.raise_if_any()
    return tuple(partners)


def _partner(service: Service, terms: dict[str, float], instance: Instance) -> Partner:
    name, hours, start_hour = service.name, service.hours, service.start_hour
    if name is None:
        raise InputError("service is blank: a network takes a partner's service by its name")
    if hours is None or start_hour is None:
        raise InputError(f"{name} has no timetable: give hours and start_hour, or each arrival")
    slots, weekly, slot = terms.values()
    partner = Partner(name, service.calls, hours, start_hour, slots, weekly, slot, service.stays)
    if fault := partner_fault(instance, partner):
        raise InputError(f"the partner's service {name} {fault}")
    weeks = round((sum(hours) + sum(instance._stays(partner))) / WEEK_HOURS)
    if service.vessels not in (None, weeks):
        raise InputError(f"vessels is {service.vessels}, but the timetable of {name} needs {weeks}")
    return partner
