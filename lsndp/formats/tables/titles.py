"""What stands outside a table: titles, comments and other sheets' notes. They may give a unit."""

import re

from lsndp.formats.tables.table import Field, Table
from lsndp.formats.tables.units import Unit, own_unit, units_in, words

ROUTE = re.compile(r"\b(suez|panama|cape(?! town)|cogh|cgh|good hope|red sea|a?round africa)\b")
NOT_WEEKLY = re.compile(
    r"\b(fortnightly|bi ?weekly|twice|alternat\w+ (weeks?|voyages?|sailings?)"
    r"|every (other|second|(?!7 )\d+))\b"
)
_IN_WORDS = (
    (r"\bk(?=USD|TEU|FFE|\$)|(?<=USD|TEU|FFE) ?k\b|\bT(?=EUR\b|USD\b)", " thousand "),
    (r"(\bin |\bx ?|\u00d7 ?)1[,. ]?000\b|\b1[,. ]?000 (?=USD|TEU|FFE|\$)", " thousand "),
    (r"\bm(?=USD|\$)|(?<=USD) ?m\b|(?<=\$)m\b", " million "),
    (
        r"\bFY ?(?=\d)|\bfull year|\bp\.a\.|\bjan\w*\W+(to )?dec|\b(12.months?|52.weeks?)",
        " annual ",
    ),
    (r"\bQ[1-4]\b", " quarterly "),
    (r"(?<!per )(?<!/)\b(year|quarter|month|day)[ :]*(\d|end(ing|ed)\b)|(next|this|last) \w+", " "),
    (r"\b(?-i:[A-Z]\. [A-Z]\w+)|(?<![\d'])\b(?!km|ft|kg)[a-z]{1,2}\b(?!\$)|[1-9][\d,. ]*000", " "),
    (r"\b(?-i:[Tt]ry|[Cc]op|[Pp]en|[Mm]ad|[Rr]on)\b", " "),
)
"""Units are spelt out. Then dates, initials, amounts and words like a currency are struck out."""


def account_for_titles(table: Table) -> None:
    """A title does not say which columns it means, so each that it could mean is refused."""
    schema = table.schema
    for line, title in dict.fromkeys(table.titles) if not schema.accepts("titles") else ():
        otherwise = schema.to_accept("titles", when="the title changes nothing else")
        for field, unit in units_spoken_of(table, title):
            cause = f"{title[:80]!r} speaks of {unit.name}, but {field.heading!r} is not read so"
            table.problems.add(
                table.source, f"{cause}: {to_say(table, field, unit)}; {otherwise}", line
            )
        names_route = "via" not in table.columns and ROUTE.search(words(title))
        if schema.has_services and (found := names_route or NOT_WEEKLY.search(words(title))):
            cause = f"{title[:80]!r} speaks of {found[0]!r}: put that under via or frequency"
            table.problems.add(table.source, f"{cause}; {otherwise}", line)


def to_say(table: Table, field: Field, unit: Unit) -> str:
    """Tell the user to say whether a column is in this unit or in ours."""
    is_read = unit.size == "" or not isinstance(unit.size, str)
    names = [unit.name] * is_read + [own_unit(unit.dimension).name]
    told = [each.name for each in field.told]
    choices = table.schema.remedy(*(("units", field.heading, " ".join([n, *told])) for n in names))
    return choices if is_read else f"convert it, or {choices}"


def units_spoken_of(table: Table, text: str) -> list[tuple[Field, Unit]]:
    """Each column that a sentence could put in another unit than it is read in, with that unit."""
    text = text[:200].replace("_", " ")
    for pattern, replacement in _IN_WORDS:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    in_headings = {unit.name for each in table.fields for unit in each.units - each.told}
    found = []
    for each in table.fields:
        for unit in sorted(units_in(text, each.column.dimensions)[0] if each.column else ()):
            is_told = any(own.dimension == unit.dimension for own in each.told)
            if any(own.dimension == unit.dimension for own in each.units):
                # A template's heading may have been kept over figures in EUR or TEU.
                is_open = unit.dimension in ("money", "cargo") and unit.name not in in_headings
            else:
                is_open = unit.dimension == "money" or unit.name not in in_headings
            if is_open and not is_told and unit.size != 1 and unit.name != "containers":
                found.append((each, unit))
    return found
