"""Messages about a private copy of a stored version, whose path would mean nothing to the user."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lsndp import formats
from lsndp.problem import InputError


class _Relay(logging.Handler):
    """Hands each record of the readers on, with a copy's path replaced by its name."""

    def __init__(self, copy: Path, name: str, parent: logging.Logger | None) -> None:
        super().__init__()
        self._path, self._called, self._parent = str(copy), name, parent

    def emit(self, record: logging.LogRecord) -> None:
        record.msg, record.args = record.getMessage().replace(self._path, self._called), None
        if self._parent:
            self._parent.handle(record)


@contextmanager
def called(copy: Path, name: str, *, quiet: bool = False) -> Iterator[None]:
    """Have the readers' errors and warnings use ``name``. With ``quiet`` they give no warnings."""
    readers = logging.getLogger(formats.__name__)
    relay = _Relay(copy, name, None if quiet else readers.parent)
    readers.addHandler(relay)
    readers.propagate = False
    try:
        yield
    except InputError as error:
        if str(copy) not in str(error):
            raise
        raise InputError(str(error).replace(str(copy), name)) from None
    finally:
        readers.removeHandler(relay)
        readers.propagate = not any(isinstance(each, _Relay) for each in readers.handlers)
