"""The ``lsndp`` command. Each command imports its heavy dependencies when it runs."""

import gc
import logging
import sys

from lsndp.cli.app import app
from lsndp.problem import LsndpError


class _StderrHandler(logging.Handler):
    """Looks up ``sys.stderr`` for each record, because a live progress bar replaces it."""

    def emit(self, record: logging.LogRecord) -> None:
        level = f"{record.levelname.lower()}: " if record.levelno >= logging.WARNING else ""
        print(level + record.getMessage(), file=sys.stderr)


def main() -> None:
    """Run the command line. A failure that the user can mend exits with 1 and no traceback."""
    logger = logging.getLogger("lsndp")
    logger.handlers = [_StderrHandler()]
    logger.setLevel(logging.INFO)
    logger.propagate = False
    # Torch and Great Expectations make many lasting objects, which take seconds to sweep.
    gc.set_threshold(50_000)
    try:
        app(prog_name="lsndp")
    except LsndpError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error
        sys.exit(f"error: {cause}")
