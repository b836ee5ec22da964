"""The PostgreSQL server that a workspace runs when the user names no other."""

import fcntl
import logging
import os
import secrets
import shutil
import signal
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

from filelock import FileLock

from lsndp.formats.atomic import replace_file
from lsndp.store.database import programs
from lsndp.store.errors import StoreError

_log = logging.getLogger(__name__)

_HOST = "127.0.0.1"
_NAME = "lsndp"
_PATIENCE_S = 120
_START_ATTEMPTS = 3


class EmbeddedPostgres:
    """A server on 127.0.0.1 whose password only the owner of ``folder`` can read.

    It outlives the process that started it. Any number of processes may start or stop it at once.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._data = folder / "data"
        self._passfile = folder / "pgpass"
        self._port_file = folder / "port"
        self._log_file = folder / "server.log"

    @property
    def password(self) -> str:
        """The password of the one role. It exists once the server has been started."""
        return self._passfile.read_text().strip().rpartition(":")[2]

    def start(self) -> str:
        """Start the server unless it is running, and return its libpq URL.

        The URL names the password file, so it is safe in a command line, which all users can see.
        """
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with FileLock(self._folder / "control.lock"):
            if not self._data.exists():
                self._create()
            for _ in self._polls("start"):
                with self._server_lock() as lock:
                    if lock is not None:
                        self._launch(lock)
                if programs.accepts_connections(_HOST, self._port):
                    break
            passfile = quote(os.fsencode(self._passfile))
            return f"postgresql://{_NAME}@{_HOST}:{self._port}/{_NAME}?passfile={passfile}"

    def stop(self) -> bool:
        """Stop the server, and say whether it was running."""
        if not self._data.exists():
            return False
        with FileLock(self._folder / "control.lock"):
            if not self._running():
                return False
            with suppress(FileNotFoundError, ProcessLookupError):
                pid = int((self._data / "postmaster.pid").read_bytes().splitlines()[0])
                os.kill(pid, signal.SIGINT)  # PostgreSQL's fast shutdown
            for _ in self._polls("stop"):
                if not self._running():
                    break
        return True

    @property
    def _port(self) -> int:
        return int(self._port_file.read_text()) if self._port_file.exists() else 0

    @contextmanager
    def _server_lock(self) -> Iterator[int | None]:
        """Yield a locked descriptor for a new server to inherit, or None if a server holds it.

        Unlike a process id, the lock stays truthful after a crash, a reboot or a copied folder.
        """
        with (self._folder / "server.lock").open("a") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                lock = file.fileno()
            except BlockingIOError:
                lock = None
            yield lock

    def _running(self) -> bool:
        with self._server_lock() as lock:
            return lock is None

    def _create(self) -> None:
        _log.info("Creating an embedded PostgreSQL in %s", self._folder)
        partial = self._folder / "data.partial"
        shutil.rmtree(partial, ignore_errors=True)
        partial.mkdir(mode=0o700)
        self._passfile.touch(mode=0o600)
        self._passfile.write_text(f"{_HOST}:*:*:{_NAME}:{secrets.token_hex(24)}\n")
        initdb = ["initdb", "-U", _NAME, "--auth=reject", "--encoding=UTF8", "--no-locale"]
        single_user = ["postgres", "--single", "-c", "exit_on_error=on", "postgres"]
        sql = f"alter role {_NAME} password '{self.password}'\ncreate database {_NAME}\n"
        if not (
            programs.run(*initdb, data=partial, log=self._log_file)
            and programs.run(*single_user, data=partial, log=self._log_file, stdin=sql)
        ):
            raise self._failure("could not be created")
        (partial / "pg_hba.conf").write_text(f"host all all {_HOST}/32 scram-sha-256\n")
        partial.rename(self._data)

    def _launch(self, lock: int) -> None:
        # Another process can take a free port before the server does.
        for _ in range(_START_ATTEMPTS):
            (self._data / "postmaster.pid").unlink(missing_ok=True)
            replace_file(self._port_file, f"{_free_port(self._port)}\n".encode())
            options = f"-h {_HOST} -p {self._port} -c unix_socket_directories="
            start = ["pg_ctl", "start", "--silent", f"--timeout={_PATIENCE_S}", "-o", options]
            if programs.run(*start, data=self._data, log=self._log_file, pass_fds=[lock]):
                return
            if (self._data / "postmaster.pid").exists():
                break
        raise self._failure("did not start")

    def _polls(self, action: str) -> Iterator[None]:
        deadline = time.monotonic() + _PATIENCE_S
        while time.monotonic() < deadline:
            yield
            time.sleep(0.05)
        raise self._failure(f"did not {action} in {_PATIENCE_S} s")

    def _failure(self, what: str) -> StoreError:
        ending = self._log_file.read_text(errors="replace").splitlines()[-6:]
        return StoreError(
            "\n  ".join([f"the embedded PostgreSQL {what}; {self._log_file} ends:", *ending])
        )


def _free_port(preferred: int) -> int:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((_HOST, preferred))
        except OSError:
            probe.bind((_HOST, 0))
        return probe.getsockname()[1]
