"""Fixtures for every part of the suite."""

import os
import shutil
from pathlib import Path

import pytest

from lsndp import Instance, read_instance
from lsndp.formats import demand_path
from lsndp.formats.instances.linerlib import checkout_path
from lsndp.problem.parameters import LINERLIB

# Found before any test changes the working folder or the environment.
_LINERLIB = checkout_path()


def require(present: bool, reason: str) -> None:
    if not present:
        if os.environ.get("CI"):
            pytest.fail(f"{reason}; CI must not skip these tests", pytrace=False)
        pytest.skip(reason)


@pytest.fixture(scope="session")
def example() -> Instance:
    """The bundled instance, under LINERLIB's rules and parameters."""
    return read_instance("example", rules="standard", parameters=LINERLIB)


@pytest.fixture(scope="session")
def linerlib():
    """The LINERLIB checkout. Its instances can be read by name from any working folder."""
    require(
        (_LINERLIB / "data").is_dir(),
        f"no LINERLIB in {_LINERLIB}: run `lsndp fetch-linerlib` or set LSNDP_LINERLIB",
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LSNDP_LINERLIB", str(_LINERLIB))
        yield _LINERLIB


@pytest.fixture(scope="session")
def published_networks(linerlib: Path) -> Path:
    """The folder of published networks and their profits, beside the LINERLIB checkout."""
    folder = linerlib.parent / "networks"
    require(folder.is_dir(), f"no published networks in {folder}")
    return folder


@pytest.fixture(scope="session")
def redis_server() -> str:
    """The program, which the system's packages provide."""
    program = shutil.which("redis-server")
    require(program is not None, "redis-server is not installed")
    return program


@pytest.fixture(scope="session")
def system_postgres() -> Path:
    """The folder of Debian's PostgreSQL programs, which have TLS."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    require(bool(found), "Debian's postgresql is not installed")
    return found[-1].parent


@pytest.fixture
def own_folder(tmp_path) -> Path:
    """The example, as a user's own folder."""
    return shutil.copytree(demand_path("example").parent, tmp_path / "my line")


@pytest.fixture(scope="session")
def chromium() -> str:
    """The program, which the system's packages provide."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    require(program is not None, "chromium is not installed")
    return program


@pytest.fixture(scope="session")
def soffice() -> str:
    """LibreOffice, which the system's packages provide."""
    program = shutil.which("soffice")
    require(program is not None, "LibreOffice is not installed")
    return program
