"""The largest input that is read. `docs/formats.md` lists these, with what lies behind them."""

from lsndp.problem import InputError

FILE_BYTES = 64_000_000
UNPACKED_BYTES = 100_000_000
DOCUMENT_BYTES = 4_000_000
ROWS = 1_100_000
CELLS = 20_000_000
REARRANGED_CELLS = 2_000_000
CELL_CHARACTERS = 10_000
LINE_CHARACTERS = 1_000_000
COLUMNS = 2_000
SHEETS = 50
DATES = 50_000
PORTS = 600
CLASSES = 50
DEMANDS = 200_000  # in one week
SERVICES = 2_000
CALLS = 20_000
NESTING = 20
NUMBER = 1e12


def require_at_most(where: object, count: int, most: int, things: str) -> None:
    """Refuse what is past a limit."""
    if count > most:
        raise InputError(f"{where}: has more than {most:,} {things}, which is the limit")
