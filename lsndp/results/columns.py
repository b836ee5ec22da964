"""How a result table is declared, and how its rows become plain values or a DataFrame."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, Self

if TYPE_CHECKING:
    from pandas import DataFrame

Row = dict[str, Any]
"""Plain Python values by column name. A missing value is None."""

_Source = ParamSpec("_Source")


class Kind(Enum):
    """The type of a column: its name in SQL, its pandas dtype and its Python type."""

    INTEGER = "integer", "int64", int
    OPTIONAL_INTEGER = "integer", "Int64", int
    NUMBER = "double precision", "float64", float
    TEXT = "text", "str", str
    BOOLEAN = "boolean", "boolean", bool
    INTEGERS = "integer[]", "object", list
    NUMBERS = "double precision[]", "object", list
    TEXTS = "text[]", "object", list

    def __init__(self, sql: str, dtype: str, plain: type) -> None:
        self.sql, self.dtype, self.plain = sql, dtype, plain


@dataclass(frozen=True)
class Column:
    """A column of a result table. ``unit`` is empty for names, counts and positions.

    Programs get every column. People are shown one with a ``rule`` only where that is in use.
    """

    name: str
    kind: Kind
    unit: str
    description: str
    rule: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class ResultTable(Generic[_Source]):
    """A result table.

    Attributes
    ----------
    key
        The columns that tell its rows apart.
    records
        Gives a mapping for each row. Whatever it holds besides the columns is left out.
    """

    name: str
    description: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    records: Callable[_Source, Iterable[Mapping[str, Any]]]

    def shown(self, in_use: Collection[str]) -> Self:
        """For people: without the columns of rules that are not in use."""
        return replace(self, columns=tuple(c for c in self.columns if c.rule in (None, *in_use)))

    def rows(self, *args: _Source.args, **kwargs: _Source.kwargs) -> list[Row]:
        """The rows, each with exactly the declared columns, in order and of the declared types."""
        casts = [(column.name, column.kind.plain) for column in self.columns]
        return [
            {name: None if (value := record[name]) is None else cast(value) for name, cast in casts}
            for record in self.records(*args, **kwargs)
        ]

    def frame(self, *args: _Source.args, **kwargs: _Source.kwargs) -> "DataFrame":
        """The rows as a new DataFrame, whose dtypes are the same even if there are no rows."""
        import pandas as pd

        rows = self.rows(*args, **kwargs)
        return pd.DataFrame(
            {
                column.name: pd.Series([row[column.name] for row in rows], dtype=column.kind.dtype)
                for column in self.columns
            }
        )


def table(
    description: str, *columns: Column, key: tuple[str, ...]
) -> Callable[[Callable[_Source, Iterable[Mapping[str, Any]]]], ResultTable[_Source]]:
    """Declare a table. The decorated function names it and gives its records."""
    return lambda records: ResultTable(records.__name__, description, key, columns, records)


def grouped(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    """The rows for each value of a column, in order."""
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[column], []).append(row)
    return groups
