"""The units in which shipping data is kept, and how they convert to those of lsndp."""

from fractions import Fraction

from lsndp.formats.tables.units import CURRENCY_SIGNS, SCALE, Dimension, Measure, Unit

_KM_A_MILE = Fraction("1.852")
_STATUTE_MILE = Fraction("1.609344") / _KM_A_MILE
_OTHER_CURRENCIES = (
    "eur|euros?|gbp|pounds?|sterling|jpy|yen|cny|rmb|yuan|chf|dkk|nok|sek|kr|pln|zł|rub|tl|"
    "sgd|hkd|aud|cad|nzd|twd|krw|inr|rs|idr|myr|thb|vnd|php|aed|sar|zar|brl|mxn|clp|"
    "rm|rp|ringgit|rupiah|rupees?|baht|czk|kč|huf|ils|egp|ngn|qar|kwd|omr|pkr|bdt|lkr|"
    rf"(s|sg|hk|a|au|c|ca|nz|nt|r|mx) \$|[{CURRENCY_SIGNS}]"
)

_MONEY: Dimension = (
    Unit("USD", r"usd|us \$|\$|(us |u s )?dollars?"),
    Unit("another currency", _OTHER_CURRENCIES, None, "but money must be in USD: convert it"),
)
_CARGO: Dimension = (
    Unit("FFE", "ffes?|feus?|(40|forty) ?(ft|foot|feet|')( containers?| equivalent( units?)?)?"),
    Unit(
        "TEU",
        "teus?|(20|twenty) ?(ft|foot|feet|')( containers?| equivalent( units?)?)?",
        Fraction(1, 2),
        "2 TEU an FFE",
    ),
    Unit(
        "containers",
        "containers?|box(es)?|ctrs?|cntrs?|moves?",
        None,
        "which could be of any size: give FFE or TEU",
        vague=True,
    ),
    Unit("tonnes", "tonnes?|tons?|t|mt|kg|dwt|cbm", None, "but cargo is counted in FFE or TEU"),
)
_DAY, _WEEK = "days?|daily|d|pd", "weeks?|weekly|wks?|pw|p w"
_YEAR, _HOUR = "years?|yearly|annual(ly)?|annum|yr|pa|p a", "hours?|hourly|hrs?|h"
_MONTH = Unit(
    "months", "months?|monthly|mo|mth|pcm", None, "which are not all of one length: convert it"
)
_WORKING_DAY = Unit(
    "working days", "(working|business|work) days?", None, "but ships sail every day: convert it"
)
_WEEKS: Dimension = (
    Unit("weeks", _WEEK),
    Unit("years", _YEAR, 52, "52 weeks a year"),
    Unit("quarters", "quarters?|quarterly|qtr", 13, "13 weeks a quarter"),
    Unit("fortnights", "fortnights?|fortnightly", 2, "2 weeks a fortnight"),
    Unit("days", _DAY, Fraction(1, 7), "7 days a week"),
    _MONTH,
    _WORKING_DAY,
)
_DAYS: Dimension = (
    Unit("days", f"(calendar )?({_DAY})"),
    Unit("hours", _HOUR, Fraction(1, 24), "24 hours a day"),
    Unit("weeks", _WEEK, 7, "7 days a week"),
    Unit("years", _YEAR, 365, "365 days a year"),
    Unit("minutes", "minutes?|mins", Fraction(1, 1440), "1,440 minutes a day"),
    _MONTH,
    _WORKING_DAY,
)
_HOURS: Dimension = (
    Unit("hours", _HOUR),
    Unit("days", _DAY, 24, "24 hours a day"),
    Unit("minutes", "minutes?|mins?", Fraction(1, 60), "60 minutes an hour"),
)
_METRES: Dimension = (
    Unit("metres", "m|metres?|meters?|mtrs?"),
    Unit("feet", "ft|feet|foot|'", Fraction("0.3048"), "0.3048 m a foot"),
    Unit("fathoms", "fathoms?", Fraction("1.8288"), "1.8288 m a fathom"),
    Unit("decimetres", "dm|decimet(re|er)s?", Fraction(1, 10), "10 dm a metre"),
    Unit("centimetres", "cm|centimet(re|er)s?", Fraction(1, 100), "100 cm a metre"),
)
_MILES: Dimension = (
    Unit("nautical miles", "nmi?|n mi?|n miles?|(nautical|naut)( miles?| mi)?|sea miles?"),
    Unit("km", "kms?|kilomet(re|er)s?", 1 / _KM_A_MILE, "1.852 km a nautical mile"),
    Unit("statute miles", "(statute|land) (miles?|mi)", _STATUTE_MILE, "1.609344 km a mile"),
    Unit("metres", "metres?|meters?", 1 / _KM_A_MILE / 1000, "1,852 m a nautical mile"),
    Unit("miles", "miles?|mi", None, "which could be nautical or statute: say which", vague=True),
)
_KNOTS: Dimension = (
    Unit("knots", "knots?|kns?|kts?"),
    Unit("km/h", "km (per )?(h|hr|hour)|kph|kmh|kmph", 1 / _KM_A_MILE, "1.852 km/h a knot"),
    Unit("mph", "mph", _STATUTE_MILE, "1.609344 km/h an mph"),
    Unit("m/s", "m per s", Fraction("3.6") / _KM_A_MILE, "1,852 m an hour a knot"),
)
_TONNES: Dimension = (
    Unit("tonnes", "(metric )?(tonnes?|tons?)|t|mts?|tpd"),
    Unit("kg", "kgs?|kilograms?", Fraction(1, 1000), "1,000 kg a tonne"),
    Unit(
        "a measure of volume",
        "l|lit(re|er)s?|gal|gallons?|bbls?|barrels?|m 3|cbm",
        None,
        "but fuel is counted in tonnes",
    ),
)
_ANGLE: Dimension = (
    Unit("degrees", "degrees?|deg|°|dd|dms|ddm|dm"),
    Unit("radians", "radians?|rad", None, "but must be in degrees"),
)

FFE = Measure((_CARGO, SCALE), stated=_CARGO)
FFE_PER_WEEK = Measure((_CARGO, SCALE), (_WEEKS,), stated=_CARGO)
PER_WEEK = Measure(per=(_WEEKS,))
USD = Measure((_MONEY, SCALE))
USD_PER_FFE = Measure((_MONEY, SCALE), (_CARGO,), stated=_CARGO)
USD_PER_DAY = Measure((_MONEY, SCALE), (_DAYS,))
USD_PER_TONNE = Measure((_MONEY,), (_TONNES,), stated=_MONEY)
TONNES_PER_DAY = Measure((_TONNES,), (_DAYS,))
DAYS = Measure((_DAYS,), stated=_DAYS)
HOURS = Measure((_HOURS,), stated=_HOURS)
METRES = Measure((_METRES,))
NAUTICAL_MILES = Measure((_MILES, SCALE), stated=_MILES)
KNOTS = Measure((_KNOTS,))
DEGREES = Measure((_ANGLE,))


def or_teu(*names: str) -> tuple[str, ...]:
    """These headers, and each with TEU for FFE."""
    return (*names, *(name.replace("FFE", "TEU") for name in names))
