"""A service that another carrier sails, on which slots can be bought."""

from dataclasses import dataclass

from lsndp.problem.checks import amount, items_of
from lsndp.problem.errors import InputError
from lsndp.problem.network import leg_hours, service_name, stay_hours, week_hour


@dataclass(frozen=True)
class Partner:
    """A partner's weekly service. A `Network` takes it by name, and nothing alters it.

    Attributes
    ----------
    name
        What networks call it.
    calls, hours, start_hour
        Its rotation and its timetable, as in a `Service`.
    slots_ffe
        The room that is ours on every leg.
    weekly_usd
        Paid if it is taken at all.
    slot_usd_per_ffe
        Paid each time that an FFE boards, laden or empty.
    stays
        The hours in port at each call. None is the ports' own.
    suspended
        Whether a `Scenario` has closed a canal that it needs.
    """

    name: str
    calls: tuple[str, ...]
    hours: tuple[float, ...]
    start_hour: float
    slots_ffe: float
    weekly_usd: float = 0.0
    slot_usd_per_ffe: float = 0.0
    stays: tuple[float, ...] | None = None
    suspended: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", service_name(self.name))
        try:
            for name, value in self._checked().items():
                object.__setattr__(self, name, value)
        except InputError as error:
            raise InputError(f"the partner's service {self.name}: {error}") from None

    def _checked(self) -> dict[str, object]:
        calls = items_of("calls", self.calls, "a list of ports")
        if len(calls) < 2:
            raise InputError("it needs at least two calls")
        for call, following in zip(calls, (*calls[1:], calls[0]), strict=True):
            if call == following:
                raise InputError(f"it calls at {call} back to back")
        if amount("slots_ffe", self.slots_ffe) == 0:
            raise InputError("slots_ffe must be above 0")
        amounts = ("slots_ffe", "weekly_usd", "slot_usd_per_ffe")
        return {name: amount(name, getattr(self, name)) for name in amounts} | {
            "calls": calls,
            "hours": leg_hours(self.hours, len(calls)),
            "stays": None if self.stays is None else stay_hours(self.stays, len(calls)),
            "start_hour": week_hour(self.start_hour),
        }

    def _legs(self) -> list[tuple[str, str, float]]:
        """Return each leg's two ports and its hours."""
        return list(zip(self.calls, (*self.calls[1:], self.calls[0]), self.hours, strict=True))
