"""Progress on standard error: a live bar on a terminal, an occasional line in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Update = Callable[[str], None]
"""Takes a short line on how the work stands, such as ``best profit 261,000 USD``."""

_PLAIN_INTERVAL_S = 10.0


@contextmanager
def progress(title: str, time_limit_s: float | None = None) -> Iterator[Update]:
    """Show a piece of work while it runs. The bar fills as ``time_limit_s`` passes."""
    display = _live if sys.stderr.isatty() else _plain
    with display(title, time_limit_s) as update:
        yield update


@contextmanager
def _plain(title: str, time_limit_s: float | None) -> Iterator[Update]:
    started = printed = time.monotonic()
    limit = "" if time_limit_s is None else f" of {time_limit_s:.0f}"

    def update(status: str) -> None:
        nonlocal printed
        now = time.monotonic()
        if now - printed >= _PLAIN_INTERVAL_S:
            printed = now
            print(f"  {now - started:.0f}{limit} s: {status}", file=sys.stderr, flush=True)

    print(title, file=sys.stderr, flush=True)
    yield update


@contextmanager
def _live(title: str, time_limit_s: float | None) -> Iterator[Update]:
    from rich import progress as bars
    from rich.console import Console

    started = time.monotonic()
    with bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(bar_width=20),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.fields[status]}", markup=False),
        console=Console(stderr=True),
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(title, total=time_limit_s, status="")

        def update(status: str) -> None:
            elapsed = time.monotonic() - started
            # A full bar would stop its clock, and the work may overrun.
            bar.update(task, completed=min(elapsed, 0.99 * (time_limit_s or 0)), status=status)

        yield update
        bar.update(task, total=1, completed=1)
