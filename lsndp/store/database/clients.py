"""PostgreSQL's client programs on a database: the right version, and no password in sight.

Every user of a machine can read a command line, so no password goes on one.
"""

import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

import sqlalchemy as sa
from psycopg2.extensions import make_dsn, parse_dsn

from lsndp.store.database import programs
from lsndp.store.database.connection import Database
from lsndp.store.database.tables import SCHEMA
from lsndp.store.errors import StoreError

# Where Debian, Red Hat and Homebrew keep each version, off the PATH.
_VERSIONED = ("usr/lib/postgresql/*/bin", "usr/pgsql-*/bin", "opt/homebrew/opt/postgresql@*/bin")


def url_without_password(url: str, passfile: Path) -> str:
    """The same address. Its password, if it has one, is moved into a file for this user alone."""
    settings = parse_dsn(url)
    if not (password := settings.pop("password", None)):
        return url
    passfile.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile("w", dir=passfile.parent, delete=False) as file:
        file.write("*:*:*:*:" + re.sub(r"([\\:])", r"\\\1", password) + "\n")
    Path(file.name).replace(passfile)
    if not re.match("postgres(ql)?://", url):
        return str(make_dsn(**settings | {"passfile": str(passfile)}))
    address, _, options = re.sub(r"^(\w+://[^:@/]*):[^@/]*@", r"\1@", url).partition("?")
    kept = [each for each in options.split("&") if not re.match("password=|passfile=|$", each)]
    return f"{address}?{'&'.join([*kept, f'passfile={quote(os.fsencode(passfile))}'])}"


def dump(database: Database, out: Path) -> None:
    """Write a dump in PostgreSQL's custom format. A file at ``out`` is replaced only at the end."""
    out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=out.parent, prefix=".lsndp-") as folder:
        partial = Path(folder, "dump")
        _run(database, "pg_dump", "--format=custom", f"--file={partial}")
        partial.replace(out)


def restore(database: Database, file: Path) -> None:
    """Restore a dump, whole or not at all, into a database that lsndp has not used."""
    with database.transaction() as connection:
        if sa.inspect(connection).has_schema(SCHEMA):
            raise StoreError(
                "the database is already in use; restore into a new workspace or an empty database"
            )
    options = ("--no-owner", "--no-acl", "--single-transaction")
    _run(database, "pg_restore", *options, str(file.absolute()))


def _run(database: Database, name: str, *arguments: str) -> None:
    with database.transaction() as connection:
        info = connection.connection.dbapi_connection.info  # type: ignore[union-attr]
        server, has_tls, password = info.server_version // 10_000, info.ssl_in_use, info.password
    address = make_dsn(**parse_dsn(database.url) | {"password": None})
    # If the server has TLS, a program that lacks it must fail, and not go on without.
    environment = ({"PGSSLMODE": "require"} if has_tls else {}) | dict(os.environ)
    done = subprocess.run(
        [_program(name, server, has_tls), "--no-password", f"--dbname={address}", *arguments],
        env=environment | {"PGPASSWORD": password or ""},
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    if done.returncode:
        raise StoreError(f"{name} failed: {done.stderr.strip()}")


def _program(name: str, server: int, has_tls: bool) -> Path:
    """The oldest that is as new as the server. An older refuses, and a newer's dump may not fit."""
    best: tuple[int, Path] | None = None
    for program in _candidates(name, has_tls):
        version = _version(program)
        if version == server:
            return program
        if version > server and (best is None or version < best[0]):
            best = version, program
    if best is None:
        why = " The one that comes with lsndp has no TLS." * has_tls
        raise StoreError(
            f"the server is PostgreSQL {server}, and no {name} here is as new.{why} Install "
            f"PostgreSQL {server}'s client programs, such as Debian's postgresql-client-{server}"
        )
    return best[1]


def _candidates(name: str, has_tls: bool) -> Iterator[Path]:
    if not has_tls:
        with suppress(StoreError):  # this platform has none
            yield programs.bundled(name)
    versioned = (folder for pattern in _VERSIONED for folder in Path("/").glob(pattern))
    for folder in (*versioned, *map(Path, os.get_exec_path())):
        if os.access(folder / name, os.X_OK):
            yield folder / name


def _version(program: Path) -> int:
    printed = subprocess.run([program, "--version"], capture_output=True, check=False).stdout
    return int(found[1]) if (found := re.search(rb"\) (\d+)", printed)) else 0
