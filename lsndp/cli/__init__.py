"""The ``lsndp`` command. Each command imports its heavy dependencies when it runs."""

import atexit
import gc
import logging
import sys

from lsndp.cli.app import app
from lsndp.cli.signals import second_ctrl_c_stops
from lsndp.problem import LsndpError


class _StderrHandler(logging.Handler):
    """Looks up ``sys.stderr`` for each record, because a live progress bar replaces it.

    A command may read a file several times, so a warning that has been given is not repeated.
    """

    def __init__(self) -> None:
        super().__init__()
        self._warned: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        level = f"{record.levelname.lower()}: " if record.levelno >= logging.WARNING else ""
        if (line := level + record.getMessage()) not in self._warned:
            print(line, file=sys.stderr)
        if level:
            self._warned.add(line)


def main() -> None:
    """Run the command line. A failure that the user can mend exits with 1 and no traceback."""
    logger = logging.getLogger("lsndp")
    logger.handlers = [_StderrHandler()]
    logger.setLevel(logging.INFO)
    logger.propagate = False
    # Torch and Great Expectations make many lasting objects, which take seconds to sweep.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)  # or the exit would sweep them all again
    try:
        with second_ctrl_c_stops():
            app(prog_name="lsndp")
    except LsndpError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error
        sys.exit(f"error: {cause}")
