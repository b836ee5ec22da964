"""Which rows of demand need a plug: by a yes or a no, or by their type of equipment."""

import re

from lsndp.formats.mapping import listed
from lsndp.formats.port_names import name_key
from lsndp.formats.tables.cells import text_of
from lsndp.formats.tables.table import Table
from lsndp.problem import InputError

_SIZE = "(?:[24][05](?:ft|foot)?)?"
# Each ends with the size and type codes of ISO 6346, such as 45R1.
_REEFER = re.compile(
    rf"{_SIZE}(h[cq]?)?(reefer|refrigerated|rf|rh|re|rq|hr)(h[cq])?{_SIZE}|frozen|chilled|[24l].r\d"
)
_DRY = re.compile(
    rf"{_SIZE}(dry|gp|dv|dc|st|hc|hq|ot|fr|tk|nor|nonreefer|general)+{_SIZE}|[24l].[gupt]\d"
)
_YES = ("yes", "y", "true", "1", "1.0", "1,0", "r", "ja", "oui", "si", "wahr", "vrai", "✓", "✔")
_NO = ("", "no", "n", "false", "0", "0.0", "0,0", "d", "nein", "non", "falsch", "faux", "✗", "✘")


def parse_reefers(table: Table) -> list[bool]:
    """An x is a yes, unless the column has another way to say that."""
    has_yes = any((text or "").lower() in _YES for text in set(table["reefer"]))

    def is_reefer(cell: str | None) -> bool:
        text = (cell or "").lower()
        if text in _YES or _REEFER.fullmatch(name_key(text)) or (text == "x" and not has_yes):
            return True
        if text in _NO or _DRY.fullmatch(name_key(text)):
            return False
        raise InputError(f"{cell!r} is not yes, no, or a type such as 40RF: {_advice(table)}")

    return table.converted("reefer", is_reefer, False)


def refuse_unread_reefers(table: Table) -> None:
    """Where plugs are limited, a column that marks reefers is no mere label."""
    schema = table.schema
    unread = [each for each in table.fields if not (each.column or schema.ignores(each.heading))]
    for each in unread if "reefer" not in table.columns else ():
        texts = map(text_of, dict.fromkeys(each.cells))
        if found := next((text for text in texts if _REEFER.fullmatch(name_key(text))), None):
            ignore = "ignore", [*listed(schema.said.ignore), each.heading]
            is_unit = each.use == "gives each row's unit"
            remedy = schema.remedy(("columns", "reefer", each.heading), *[ignore] * (not is_unit))
            cause = f"plugs are limited, and the column {each.heading!r} holds {found!r}"
            table.refuse(f"{cause}: add a column reefer, or {remedy}")


def _advice(table: Table) -> str:
    ignore = "ignore", [*listed(table.schema.said.ignore), table.heading("reefer")]
    return f"give reefer cargo rows of its own, or {table.schema.remedy(ignore)}"
