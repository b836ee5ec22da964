"""The columns that are not read. One that could change the result is refused."""

import re
from collections.abc import Hashable
from itertools import accumulate

from lsndp.formats.diagnostics import note
from lsndp.formats.mapping import listed
from lsndp.formats.tables.cells import ACROSS, DASH, is_number, marks_of, text_of
from lsndp.formats.tables.shapes import is_index
from lsndp.formats.tables.table import Field, Table
from lsndp.formats.tables.titles import NOT_WEEKLY, ROUTE, to_say, units_spoken_of
from lsndp.formats.tables.units import DIMENSIONS, units_in, words
from lsndp.problem.names import SEPARATOR
from lsndp.problem.week import DAY_PATTERN

# These match the `words` of a heading.
_IDENTIFIER = re.compile(
    r"((row|line|record|lane|booking|contract|customer) )?(id|ref|reference|no|nr|number|row)"
    r"|(booking|contract|customer|commodity) code|lane|line|s per n|(\w+ )?country( code| name)?"
    r"|cabotage region|imo|terminal|voyage( no)?|vessel name|(spread|error) (ffe|usd per ffe)"
)
_REMARK = re.compile(r"(\w+ )?(notes?|comments?|remarks?|descriptions?|memo)")
_OF_NAMES = re.compile(
    r"customer|client|shipper|consignee|account|forwarder|agent|commodity|product|goods|sales"
    r"|office|owner|service|\b(bco|name|by)$"
)
_DESCRIBES = re.compile(
    rf"{_OF_NAMES.pattern}|equipment|cargo|segment|contract|type|term|trade|region|direction|bound"
)
_OF_UNITS = re.compile(
    r"(\w+ )?(units?|uo ?m|currency|ccy|curr?|basis|period|per)( code| of measure(ment)?)?"
    r"|(equipment|container|box|size|eq)( per| size| type)*"
)
_CHOICE = re.compile(
    r"scenario|\bcase\b|version|variant|revision|forecast|status|active|valid|includ|exclud|omit"
    r"|cancel|enabled|season|period|currenc|ccy|\bunits?\b|uom|time ?zone"
    r"|call type|purpose|operation"
)
# These match the `words` of a cell.
_WITHDRAWN = re.compile(
    r"\b(omit\w*|cancel\w*|skip\w*|inactive|expired|suspended|deleted?|removed?|exclude\w*|obsolete"
    r"|superseded|withdrawn|discontinued|void\w*|blank(ed)? sailing|do not|bunker\w* only|ignored?"
    r"|(load|discharge) only|inducement|laid up|off hire|sold|local time|duplicated?|ended|lost"
    r"|terminated|dropped|on (hold|order|request)|no (longer|cargo|call|transs?hipment)|ad hoc"
    r"|not (confirmed|called|used|in use)|already included|closed (un)?til+|dry ?dock|redelivered"
    r"|(from|until) \d{4})\b"
)
_MARK = re.compile(
    r"false|no|off|empty|empties|mty|closed|blank(ed)?|old|bunker\w*|optional|falsch|faux|nein|non"
    r"|(both|each) (ways?|directions?)|round trip|reversed?|waypoint|crew change|tb[ac]|prospect"
    r"|utc|gmt|lt|local|[ce]e?s?t|[mps][sdg]t"
)
_ALTERNATIVE = re.compile(
    r"true|yes|y|x|all( \w+)?|(base|baseline|best|worst|budget|actual|upside|downside|optimistic"
    r"|pessimistic|current|proposed|summer|winter|peak|p \d\d|(option|plan|alt|v) \w)( case)?"
    r"|(high|low) case|"  # a tick or a cross has no words
)
_TIME = re.compile(
    rf"\b({DAY_PATTERN}|(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)"
    r"(uary|ruary|ch|il|e|y|ust|t?ember|ober)?|(q|w|cw|fy|to|from|until)(?= \d)"
    r"|am|pm|z|utc|gmt|lt|local|[ce]e?s?t|[mps][sdg]t)\b"
)
_ZONE = re.compile(r"(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/\w+")


def is_remark(heading: str) -> bool:
    """Whether it heads notes or identifiers."""
    return bool(_REMARK.fullmatch(words(heading)) or _IDENTIFIER.fullmatch(words(heading) or "no"))


def sets_apart(text: str) -> bool:
    """Whether it says that its row is withdrawn, or is not weekly."""
    return bool(_WITHDRAWN.search(words(text)) or NOT_WEEKLY.search(words(text)))


def account_for_columns(table: Table) -> list[Field]:
    """Give each field that is not read its ``use``. Return those that hold each row's units."""
    schema, refused = table.schema, dict[str, tuple[Field, str]]()
    for at, each in enumerate(table.fields, 1):
        if not (each.column or each.use):
            each.use, example = _use(table, each, name := each.heading or f"column {at}")
            refused |= {name: (each, example)} if example else {}
    if labels := [repr(each.heading) for each in table.fields if each.use == "holds labels"]:
        note(table.source, f"columns of labels are not read: {', '.join(labels)}")
    for name, (field, example) in refused.items():
        ignore = "ignore", [*listed(schema.said.ignore), *refused]
        is_withdrawn = _WITHDRAWN.search(words(example)) or _MARK.fullmatch(words(example))
        verbs = ("skip", "take") if is_withdrawn else ("take", "skip")
        rows = [(verb, name, example) for verb in verbs if len(set(field.cells)) > 1]
        remedy = schema.remedy(*table.readings(field), *rows, ignore)
        for other, unit in units_spoken_of(table, f"per {name}, {example}")[:1]:
            remedy += f"; for the unit of {other.heading!r}, {to_say(table, other, unit)}"
        table.refuse(
            f"the column {name!r} is not read, but what it holds, such as {example[:60]!r}, could "
            f"change the result: {remedy}"
        )
    kinds = [each for each in [table.field_of("reefer")] if each and _gives_units(table, each)]
    return [each for each in table.fields if each.use == "gives each row's unit"] + kinds


def _texts(field: Field) -> list[str]:
    own = (cell for cell in dict.fromkeys(field.cells) if ACROSS not in marks_of(cell))
    return [text for text in map(text_of, own) if not DASH.fullmatch(text or "-")]


def _gives_units(table: Table, field: Field) -> bool:
    read = {each for other in table.fields if other.column for each in other.column.dimensions}
    units = (units_in(text, tuple(sorted(read))) for text in _texts(field))
    is_headed_so = _OF_UNITS.fullmatch(words(field.heading))
    return bool(is_headed_so) and all(found and not rest for found, rest in units)


def _use(table: Table, field: Field, name: str) -> tuple[str, str]:
    """What a field that is not read is, and if it is refused, a cell that shows why."""
    texts = _texts(field)
    if not texts or is_index(field, table):
        return "numbers the rows" if texts else "is empty", ""
    if table.schema.ignores(name):
        return "is ignored", ""
    if _gives_units(table, field):
        return "gives each row's unit", ""
    # Of texts that differ only in a serial number, one will do.
    kinds = {re.sub(r"[1-9]\d\d+", "111", text): text for text in reversed(texts)}.values()
    if example := [text for text in kinds if _matters(table, words(name), field, text)]:
        return "is refused", example[-1]
    if is_remark(name):
        return "is a remark", ""
    if _is_choice(table, field, texts):
        return "is refused", texts[0]
    return "says the same of every row" if _CHOICE.search(words(name)) else "holds labels", ""


def _matters(table: Table, heading: str, field: Field, text: str) -> bool:
    """Whether a cell is more than a label."""
    spelt, ports = words(text), table.schema.ports
    if sets_apart(text):
        return True
    if _IDENTIFIER.fullmatch(heading or "no"):  # in a list of calls, a number could be their order
        return _has_calls(table) and text.isdigit() and not heading.startswith(("imo", "voyage"))
    if "via" in table.schema.columns and ROUTE.search(spelt):
        return True
    if _OF_NAMES.search(heading) and not _REMARK.fullmatch(heading):  # such as 3M or May
        return is_number(text) or text == "="
    if _MARK.fullmatch(spelt) or _ZONE.match(text) or units_spoken_of(table, text):
        return True
    if _REMARK.fullmatch(heading):
        return False
    rest = units_in(_TIME.sub(" ", spelt), DIMENSIONS)[1]
    is_figure = all(word.isdigit() or word == "%" for word in rest) and spelt[1:]
    if is_figure or is_number(text) or text == "=":
        return True
    calls = SEPARATOR.split(text) if "rotation" in table.columns else []
    return any(ports.is_port(call) if ports else not field.heading for call in calls)


def _is_choice(table: Table, field: Field, texts: list[str]) -> bool:
    """Whether labels set rows apart as alternatives, which must not all count.

    In any language, labels that alone tell apart the rows of a lane, or a service's calls, may.
    """
    labels, heading = list(map(text_of, field.cells)), words(field.heading)
    if len(set(labels)) < 2:
        return False
    if _CHOICE.search(heading) or any(_ALTERNATIVE.fullmatch(words(text)) for text in texts):
        return True
    if _DESCRIBES.search(heading):
        return False
    groups: list[Hashable] = []
    if table.schema.has_cargo:
        parties = [f.cells for f in table.fields if _DESCRIBES.search(words(f.heading))]
        parties = [cells for cells in parties if cells and not is_number(cells[0])]
        groups += zip(table["origin"], table["destination"], table["week"], *parties, strict=True)
    elif _has_calls(table):
        groups += accumulate(table["service"], lambda above, name: name or above)
    first: dict[Hashable, str] = {}
    # What is said of a whole service need only be on its first row.
    others = (
        (label, first.setdefault(key, label)) for key, label in zip(groups, labels, strict=False)
    )
    return any(label != own and (label or not _has_calls(table)) for label, own in others)


def _has_calls(table: Table) -> bool:
    return table.schema.has_services and not {"port", "port_name"}.isdisjoint(table.columns)
