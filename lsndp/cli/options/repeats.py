"""Refusing a second file where a command reads or writes one."""

from collections import Counter
from typing import Any

from typer.core import TyperCommand

_PATHS = ("FILE", "DIR", "NETWORK")


class Command(TyperCommand):
    """Of two numbers or words for one option the later holds, but a file is never passed over."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        _, _, given = self.make_parser(ctx).parse_args(list(args))
        for option, count in Counter(given).items():
            if count > 1 and option.metavar in _PATHS and not option.multiple:
                ctx.fail(f"{option.opts[0]} takes one file, but is given {count} times")
        return super().parse_args(ctx, args)
