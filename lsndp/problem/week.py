"""The hours of the week, counted from Monday 00:00 UTC."""

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
DAY_HOURS = 24
WEEK_HOURS = DAY_HOURS * len(DAYS)
DAY_PATTERN = r"(mon|tue|wed|thu|fri|sat|sun)(?:day|s|sday|nesday|r|rs|rsday|urday)?\.?"
"""A weekday in lower case, short or in full. The group has its first three letters."""


def hour_text(hour: float) -> str:
    """Such as ``Tue 06:00`` for 30, to the nearest minute. Later weeks read as the first."""
    hours, minutes = divmod(round(60 * hour), 60)
    day, hours = divmod(hours % WEEK_HOURS, DAY_HOURS)
    return f"{DAYS[day]} {hours:02}:{minutes:02}"
