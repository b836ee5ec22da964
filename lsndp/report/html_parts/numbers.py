"""Numbers as the report prints them."""


def figure(value: float | None, form: str = ",.0f") -> str:
    """With a true minus sign, no sign on a zero, and nothing for a missing value."""
    if value is None:
        return ""
    text = format(value, form)
    return text.replace("-", "\N{MINUS SIGN}") if text.strip("+-0.%") else text.lstrip("+-")


def signed(value: float | None) -> str:
    """A whole gain or loss."""
    return figure(value, "+,.0f")


def tenths(value: float | None) -> str:
    """Always to one decimal, so that the figures of a column line up."""
    return figure(value, ",.1f")


def brief(value: float | None) -> str:
    """To one decimal, unless that is zero: for cargo on a lane, hours and vessels."""
    return tenths(value).removesuffix(".0")


def percent(share: float | None) -> str:
    """To one decimal, but never 100% or 0% for a share that falls short of it."""
    if share is None or round(share, 6) in (0, 1):
        return figure(share, ".0%")
    return figure(min(max(share, 0.001), 0.999), ".1%")
