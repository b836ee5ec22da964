"""What is not read: other columns, and titles. Whatever could change the result is refused."""

import re

from lsndp.formats.diagnostics import note
from lsndp.formats.mapping import listed
from lsndp.formats.tables.cells import ACROSS, DASH, is_number, marks_of, text_of
from lsndp.formats.tables.shapes import is_index
from lsndp.formats.tables.table import Field, Table
from lsndp.formats.tables.units import DIMENSIONS, Units, units_in, words
from lsndp.problem.names import SEPARATOR
from lsndp.problem.week import DAY_PATTERN

# These match the `words` of a heading.
_IDENTIFIER = re.compile(
    r"((row|line|record|lane|booking|contract|customer) )?(id|ref|reference|no|nr|number|row)"
    r"|(\w+ )?country( code| name)?|cabotage region|imo|terminal|voyage( no)?|vessel name"
    r"|(spread|error) (ffe|usd per ffe)"
)
_REMARK = re.compile(r"(\w+ )?(notes?|comments?|remarks?|descriptions?|memo)")
_FIRM = re.compile(r"customer|client|shipper|consignee|account")
_PARTY = re.compile(rf"{_FIRM.pattern}|commodity|equipment|cargo|segment|contract|type")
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
    r"|superseded|withdrawn|discontinued|void\w*|blank(ed)? sailing|do not|no cargo|bunker\w* only"
    r"|(load|discharge) only|inducement|laid up|off hire|sold|fortnightly|bi ?weekly|local time)\b"
)
_MARK = re.compile(
    r"false|no|off|empty|closed|blank(ed)?|lost|dropped|old|bunker\w*|optional|falsch|faux|nein|non"
    r"|(both|each) (ways?|directions?)|round trip"
)
_ALTERNATIVE = re.compile(
    r"true|yes|y|x|all( \w+)?|(base|baseline|best|worst|budget|actual|upside|downside|optimistic"
    r"|pessimistic|current|proposed|summer|winter|peak|p \d\d|(option|plan|alt|v) \w)( case)?"
    r"|(high|low) case"
)
_TIME = re.compile(
    rf"\b({DAY_PATTERN}|(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)"
    r"(uary|ruary|ch|il|e|y|ust|t?ember|ober)?|(q|w|cw|fy|to|from|until)(?= \d)"
    r"|am|pm|z|utc|gmt|lt|local|[ce]e?s?t|[mps][sdg]t)\b"
)
_ZONE = re.compile(r"(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/\w+")
_ROUTE = re.compile(r"\b(suez|panama|cape(?! town)|cogh|cgh|good hope)\b")
_IN_WORDS = (
    (r"\bk(?=USD|TEU|FFE|\$)|(?<=USD|TEU|FFE) ?k\b", " thousand "),
    (r"(\bin |\bx ?|\u00d7 ?)1[,. ]?000\b|\b1[,. ]?000 (?=USD|TEU|FFE|\$)", " thousand "),
    (r"\bm(?=USD|\$)|(?<=USD) ?m\b|(?<=\$)m\b", " million "),
    (r"\bFY ?(?=\d)|\bfull year|\bp\.a\.", " annual "),
    (r"\bQ[1-4]\b", " quarterly "),
    (r"(?<!per )(?<!/)\b(year|quarter|month|day)[ :]*(\d|end(ing|ed)\b)|(next|this|last) \w+", " "),
    (r"\b(?-i:[A-Z]\. [A-Z]\w+)|(?<![\d'])\b(?!km|ft|kg)[a-z]{1,2}\b(?!\$)|[1-9][\d,. ]*000", " "),
)
"""A sentence's units are spelt out, and then its dates, initials and amounts are struck out."""


def account_for_columns(table: Table) -> list[Field]:
    """Give each field that is not read its ``use``. Return those that hold each row's units."""
    schema, refused = table.schema, dict[str, str]()
    for at, each in enumerate(table.fields, 1):
        if not (each.column or each.use):
            each.use, example = _use(table, each, name := each.heading or f"column {at}")
            refused |= {name: example} if example else {}
    if labels := [repr(each.heading) for each in table.fields if each.use == "holds labels"]:
        note(table.source, f"columns of labels are not read: {', '.join(labels)}")
    for name, example in refused.items():
        ignore = "ignore", [*listed(schema.said.ignore), *refused]
        choices = _as_column(table, name), ("take", name, example), ("skip", name, example)
        table.refuse(
            f"the column {name!r} is not read, but what it holds, such as {example[:60]!r}, could "
            f"change the result: {schema.remedy(ignore, *choices)}"
        )
    return [each for each in table.fields if each.use == "gives each row's unit"]


def _as_column(table: Table, heading: str) -> tuple[str, str, str | list[str]]:
    """How to have a column read: added to one in the same units, if there is such."""
    for each in table.fields:
        units = units_in(heading, each.column.dimensions)[0] if each.column else frozenset()
        is_alike = {unit.dimension for unit in units} == {unit.dimension for unit in each.units}
        if each.column and units and is_alike:
            return "columns", each.column.name, [each.heading, heading]
    return "columns", "OUR_NAME", heading


def _use(table: Table, field: Field, name: str) -> tuple[str, str]:
    """What a field that is not read is, and if it is refused, a cell that shows why."""
    own = (cell for cell in dict.fromkeys(field.cells) if ACROSS not in marks_of(cell))
    texts = [text for text in map(text_of, own) if not DASH.fullmatch(text or "-")]
    if not texts or is_index(field, table):
        return "numbers the rows" if texts else "is empty", ""
    if table.schema.ignores(name):
        return "is ignored", ""
    # In a list of calls, a number could give their order.
    may_order = {"port", "port_name"} & table.columns.keys() and texts[0].isdigit()
    if _IDENTIFIER.fullmatch(words(name) or "no") and not may_order:
        return "is a remark", ""
    read = {each for other in table.fields if other.column for each in other.column.dimensions}
    units = (units_in(text, tuple(sorted(read))) for text in texts)
    if _OF_UNITS.fullmatch(words(name)) and all(found and not rest for found, rest in units):
        return "gives each row's unit", ""
    # Of texts that differ only in a serial number, one will do.
    kinds = {re.sub(r"[1-9]\d\d+", "111", text): text for text in reversed(texts)}.values()
    if example := [text for text in kinds if _matters(table, field, text)]:
        return "is refused", example[-1]
    if _is_choice(table, field, texts):
        return "is refused", texts[0]
    if _CHOICE.search(words(name)):
        return "says the same of every row", ""
    return "is a remark" if _REMARK.fullmatch(words(name)) else "holds labels", ""


def _matters(table: Table, field: Field, text: str) -> bool:
    """Whether a cell is more than a label."""
    spelt, heading, ports = words(text), words(field.heading), table.schema.ports
    has_routes = table.schema.name in ("network", "distances")
    if _WITHDRAWN.search(spelt) or (has_routes and _ROUTE.search(spelt)):
        return True
    if _REMARK.fullmatch(heading):
        return bool(_units_spoken_of(table, text))
    if is_number(text) or text == "=" or _ZONE.match(text):
        return True
    if _FIRM.search(heading):  # such as 3M
        return False
    rest = units_in(_TIME.sub(" ", spelt), DIMENSIONS)[1]
    is_figure = all(word.isdigit() or word == "%" for word in rest) and spelt[1:]
    if is_figure or _MARK.fullmatch(spelt) or _units_spoken_of(table, text):
        return True
    calls = SEPARATOR.split(text) if "rotation" in table.columns else []
    return any(ports.is_port(call) if ports else not field.heading for call in calls)


def _is_choice(table: Table, field: Field, texts: list[str]) -> bool:
    """Whether labels set rows apart as alternatives, which must not be added up."""
    count = len(set(map(text_of, field.cells)))
    if count < 2 or _REMARK.fullmatch(words(field.heading)):
        return False
    if _CHOICE.search(words(field.heading)) or any(_ALTERNATIVE.fullmatch(words(t)) for t in texts):
        return True
    if table.schema.name != "demand" or _PARTY.search(words(field.heading)):
        return False
    lanes = list(zip(table["origin"], table["destination"], strict=True))
    return count < len(set(zip(lanes, field.cells, strict=True))) == len(set(lanes)) * count


def account_for_titles(table: Table) -> None:
    """A title may give a unit, and does not say for which columns."""
    for line, title in dict.fromkeys(table.titles) if not table.schema.accepts("titles") else ():
        for field, unit in _units_spoken_of(table, title)[:1]:
            remedy = table.schema.remedy(("units", field.heading, unit))
            cause = f"{title[:80]!r} speaks of {unit}, but no column is read in that: {remedy}"
            remedy = table.schema.remedy(("accept", [*listed(table.schema.said.accept), "titles"]))
            table.problems.add(table.source, f"{cause}. If it means no column, {remedy}", line)


def _units_spoken_of(table: Table, text: str) -> list[tuple[Field, str]]:
    """The units in a sentence that no column is read in, each with a column that it may mean."""
    text = text[:200].replace("_", " ")
    for pattern, replacement in _IN_WORDS:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    in_use: Units = frozenset().union(*(each.units for each in table.fields))
    found = []
    for each in table.fields:
        stated = {unit.dimension for unit in each.units} - {"money", "cargo"}
        for unit in sorted(units_in(text, each.column.dimensions)[0] if each.column else ()):
            is_other = unit.size != 1 and unit.name not in {"containers", *(u.name for u in in_use)}
            if is_other and unit.dimension not in stated:
                found.append((each, unit.name))
    return found
