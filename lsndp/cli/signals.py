"""A second Ctrl-C, and SIGTERM for the commands that keep their work when interrupted."""

import os
import signal
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_ECHO_S = 1.0
"""``timeout`` signals its child and then the whole group, which is one request and not two."""
_GRACE_S = 1.5
_INTERRUPTED = 128 + signal.SIGINT


@contextmanager
def second_ctrl_c_stops() -> Iterator[None]:
    """End the process soon after a second Ctrl-C, even while it waits for a solver or a database.

    Python raises `KeyboardInterrupt` only between calls into a library, so a thread counts the
    signals. Files are renamed into place and rows are committed whole, so nothing is half done.
    """
    received, wakeup = socket.socketpair()
    wakeup.setblocking(False)

    def watch() -> None:
        with received:
            signals = iter(lambda: received.recv(1), b"")
            interrupts = (each for each in signals if each[0] == signal.SIGINT)
            if next(interrupts, None) and next(interrupts, None):
                time.sleep(_GRACE_S)
                os._exit(_INTERRUPTED)

    threading.Thread(target=watch, daemon=True).start()
    earlier = signal.set_wakeup_fd(wakeup.fileno(), warn_on_full_buffer=False)
    with wakeup:
        try:
            yield
        finally:
            signal.set_wakeup_fd(earlier)


@contextmanager
def sigterm_as_ctrl_c() -> Iterator[None]:
    """Raise `KeyboardInterrupt` on SIGTERM. If nothing catches it, end by the signal after all.

    A command that keeps nothing goes without this, since Python runs a handler only between calls
    into a library, and waiting for the database is one such call.
    """
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL:
        yield
        return
    received_at: list[float] = []

    def interrupt(*_: object) -> None:
        if not received_at or time.monotonic() - received_at[-1] > _ECHO_S:
            received_at.append(time.monotonic())
            raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, interrupt)
    try:
        yield
    except KeyboardInterrupt:
        if received_at:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            signal.raise_signal(signal.SIGTERM)
        raise
    finally:
        # Once the work is saved, a late echo must not turn the exit into a failure.
        signal.signal(signal.SIGTERM, signal.SIG_IGN if received_at else signal.SIG_DFL)
