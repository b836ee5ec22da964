"""Write the manual's reference from the docstrings: ``python -m tools.reference``.

It has each name in ``lsndp.__all__``, the records that their attributes hold, and the result
tables. Docstrings are in NumPy's style.
"""

import ast
import dataclasses
import inspect
import re
import textwrap
from collections.abc import Iterator
from enum import Enum
from functools import cached_property
from pathlib import Path
from typing import Any, Self, get_args

import lsndp
from lsndp.results.tables import OF_AN_EVALUATION

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"

_INTRODUCTION = """\
# Python reference

<!-- Written by `python -m tools.reference`. To change it, edit the docstrings and run that. -->

The public API is the functions, classes, choices and errors below, all imported from `lsndp`. The
records are what their attributes hold: read them, but do not import them, since every subpackage is
private. Money is USD per week and cargo is FFE per week, unless a name says otherwise. The
[Python guide](python.md) is the place to start."""

_WIDTH = 100


def page() -> str:
    """Return the text of the reference."""
    exported = [getattr(lsndp, name) for name in lsndp.__all__]
    # An alias has no entry of its own. The docstring of what it stands for names it.
    public = list(dict.fromkeys(exported))
    classes = [each for each in public if inspect.isclass(each)]
    groups = {
        "Functions": [each for each in public if each not in classes],
        "Classes": [each for each in classes if not issubclass(each, Enum | Exception)],
        "Choices": [each for each in classes if issubclass(each, Enum)],
        "Errors": [each for each in classes if issubclass(each, Exception)],
        "Records": _records(classes),
    }
    contents, body = [], []
    for title, members in groups.items():
        members.sort(key=lambda each: each.__name__)
        contents.append((title, ", ".join(_link(each.__name__) for each in members)))
        body.append(f"## {title}")
        for each in members:
            body += _class(each) if inspect.isclass(each) else _function(each.__name__, each, "###")
    contents.append(("Result tables", ", ".join(_table_link(t.name) for t in OF_AN_EVALUATION)))
    text = "\n\n".join([_INTRODUCTION, grid(("Kind", "Names"), contents), *body, *_tables()])
    return _with_links(text) + "\n"


def _records(classes: list[type]) -> list[type]:
    """The dataclasses that are reached through the attributes of these classes."""
    found = list(classes)
    for owner in found:  # the list grows as it is walked
        held = [field.type for field in _fields(owner)]
        held += [_getter(each).__annotations__["return"] for each in _properties(owner).values()]
        for annotation in held:
            held += get_args(annotation)
            is_record = dataclasses.is_dataclass(annotation)
            if is_record and not any(issubclass(each, annotation) for each in found):
                found.append(annotation)
    return found[len(classes) :]


def _class(cls: type) -> Iterator[str]:
    yield f"### `{cls.__name__}`"
    prose, sections = _sections(cls)
    yield prose
    described = {
        name: text
        for names, text in _entries(sections.pop("Attributes", ""))
        for name in names.split(", ")
    }
    if issubclass(cls, Enum):
        rows = [(f"`{m.name}`", f'`"{m.value}"`', described.get(m.name, "")) for m in cls]
        yield grid(("Member", "As text", "Meaning"), rows)
    elif rows := list(_attributes(cls, described)):
        yield grid(("Attribute", "Type", "Meaning"), rows)
    yield from _rendered(sections)
    for name, member in _own(cls).items():
        if inspect.isfunction(function := getattr(member, "__func__", member)):
            yield from _function(f"{cls.__name__}.{name}", function, "####")


def _attributes(cls: type, described: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    """Fields and then properties, and last any attribute that only the docstring declares."""
    described = field_docstrings(cls) | described
    for field in _fields(cls):
        # Users do not build records, so their defaults would say nothing.
        shown = cls.__name__ in lsndp.__all__ and field.default is not dataclasses.MISSING
        default = f" = {_value(field.default)}" if shown else ""
        yield f"`{field.name}`", f"`{_type(field.type)}{default}`", described.pop(field.name, "")
    for name, member in _properties(cls).items():
        getter = _getter(member)
        text = inspect.getdoc(getter) or described.get(name, "")
        described.pop(name, None)
        yield f"`{name}`", f"`{_type(getter.__annotations__['return'])}`", text
    for name, text in described.items():
        yield f"`{name}`", "", text


def field_docstrings(cls: type) -> dict[str, str]:
    """The strings that stand under fields, which Python does not keep."""
    (definition,) = ast.parse(inspect.getsource(cls)).body
    return {
        above.target.id: below.value.value
        for above, below in zip(definition.body, definition.body[1:], strict=False)
        if isinstance(above, ast.AnnAssign) and isinstance(below, ast.Expr)
    }


def _function(name: str, function: Any, level: str) -> Iterator[str]:
    yield f"{level} `{name}`"
    yield f"```text\n{_signature(name, function)}\n```"
    prose, sections = _sections(function)
    yield prose
    yield from _rendered(sections)


def _signature(name: str, function: Any) -> str:
    signature, parts, starred = inspect.signature(function), [], False
    for each in signature.parameters.values():
        if each.name in ("self", "cls"):
            continue
        if each.kind is each.KEYWORD_ONLY and not starred:
            parts.append("*")
        starred |= each.kind in (each.KEYWORD_ONLY, each.VAR_POSITIONAL)
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        default = "" if each.default is each.empty else f" = {_value(each.default)}"
        parts.append(f"{stars}{each.name}: {_type(each.annotation)}{default}")
    is_self = signature.return_annotation is Self
    returns = f" -> {name.split('.')[0] if is_self else _type(signature.return_annotation)}"
    if len(line := f"{name}({', '.join(parts)}){returns}") <= _WIDTH:
        return line
    return f"{name}(\n" + "".join(f"    {part},\n" for part in parts) + f"){returns}"


def _sections(documented: Any) -> tuple[str, dict[str, str]]:
    """A docstring's opening paragraphs, and the text under each of its headings."""
    if not documented.__doc__:
        raise ValueError(f"{documented.__qualname__} is public, and has no docstring")
    prose, *rest = re.split(r"\n+(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(documented.__doc__))
    return prose, dict(zip(rest[::2], rest[1::2], strict=True))


def _entries(section: str) -> list[tuple[str, str]]:
    """Each line at the margin, with the indented text under it."""
    found = re.findall(r"(?m)^(\S.*)((?:\n+ .*)*)", section)
    return [(head, " ".join(text.split())) for head, text in found]


def _rendered(sections: dict[str, str]) -> Iterator[str]:
    for title, text in sections.items():
        if title == "Parameters":
            rows = [(re.sub(r"[\w*]+", r"`\g<0>`", names), what) for names, what in _entries(text)]
            yield grid(("Argument", "Meaning"), rows)
        elif title in ("Returns", "Raises"):
            for kind, what in _entries(text):
                yield _wrapped(f"**{title}** `{kind}`. {what}")
        elif title == "Examples":
            yield f"```pycon\n{text}\n```"
        else:
            yield f"**{title}.** {text}"


def _tables() -> Iterator[str]:
    yield "## Result tables"
    yield "These are the DataFrames of `ResultTables`. The key is what tells a table's rows apart."
    for table in OF_AN_EVALUATION:
        key = f" Key: {', '.join(f'`{name}`' for name in table.key)}." if table.key else ""
        rows = [
            (f"`{c.name}`", c.kind.plain.__name__, c.unit, c.description) for c in table.columns
        ]
        yield f"### `tables.{table.name}`"
        yield _wrapped(table.description + key)
        yield grid(("Column", "Type", "Unit", "Meaning"), rows)


def _own(cls: type) -> dict[str, Any]:
    """Its public members, with those of a class of the same name that it extends."""
    same = [each for each in reversed(cls.__mro__) if each.__name__ == cls.__name__]
    members = (member for each in same for member in vars(each).items())
    return {name: member for name, member in members if not name.startswith("_")}


def _fields(cls: type) -> list[dataclasses.Field]:
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    return [field for field in fields if not field.name.startswith("_")]


def _properties(cls: type) -> dict[str, Any]:
    return {
        n: each for n, each in _own(cls).items() if isinstance(each, property | cached_property)
    }


def _getter(member: Any) -> Any:
    return member.fget if isinstance(member, property) else member.func


def _type(annotation: Any) -> str:
    """An annotation without its modules, and the same in every version of Python and NumPy."""
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    # A protocol such as _Design stands for the class of that name, which its module cannot import.
    text = re.sub(r"\b(?:\w+\.)+_?(?=\w)", "", text)
    return re.sub(r"(?:ndarray|NDArray)\[.*?(float|int)64\]+", r"array of \1", text)


def _value(default: Any) -> str:
    if isinstance(default, str):
        return f'"{default}"'
    return f"{type(default).__name__}()" if dataclasses.is_dataclass(default) else repr(default)


def grid(header: tuple[str, ...], rows: list[Any]) -> str:
    """A table, without any column that is empty throughout."""
    kept = [at for at in range(len(header)) if any(row[at] for row in rows)]
    lines = [
        "| " + " | ".join(" ".join(row[at].split()).replace("|", r"\|") for at in kept) + " |"
        for row in (header, *rows)
    ]
    return "\n".join([lines[0], "|---" * len(kept) + "|", *lines[1:]])


def _wrapped(text: str) -> str:
    return textwrap.fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False)


def _link(heading: str) -> str:
    return f"[`{heading}`](#{heading.lower().replace('.', '')})"


def _table_link(name: str) -> str:
    return f"[`{name}`](#tables{name})"


def _with_links(text: str) -> str:
    """Turn reST's double backquotes into Markdown's, and link each name that has a heading."""
    headings = set(re.findall(r"(?m)^#+ `(.*)`$", text))

    def replaced(found: re.Match[str]) -> str:
        if found["literal"]:
            return f"`{found['literal']}`"
        return _link(found["name"]) if found["name"] in headings else found[0]

    untouched = r"^```(?s:.*?)^```|^#.*|\[`[^`]*`\]"
    return re.sub(rf"(?m){untouched}|``(?P<literal>[^`]+)``|`(?P<name>[^`]+)`", replaced, text)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
