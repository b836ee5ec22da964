"""Fixtures for every part of the suite."""

import os
from pathlib import Path

import pytest

from lsndp.formats import read_instance
from lsndp.formats.linerlib import checkout_path
from lsndp.problem import Instance

# Found before any test changes the working folder or the environment.
_LINERLIB = checkout_path()


def _require(folder: Path, reason: str) -> None:
    if not folder.is_dir():
        if os.environ.get("CI"):
            pytest.fail(f"{reason}; CI must not skip these tests", pytrace=False)
        pytest.skip(reason)


@pytest.fixture(scope="session")
def example() -> Instance:
    """The bundled instance, under the standard rules."""
    return read_instance("example")


@pytest.fixture(scope="session")
def linerlib():
    """The LINERLIB checkout. Its instances can be read by name from any working folder."""
    _require(
        _LINERLIB / "data",
        f"no LINERLIB in {_LINERLIB}: run `lsndp fetch-linerlib` or set LSNDP_LINERLIB",
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LSNDP_LINERLIB", str(_LINERLIB))
        yield _LINERLIB


@pytest.fixture(scope="session")
def published_networks(linerlib: Path) -> Path:
    """The folder of published networks and their profits, beside the LINERLIB checkout."""
    folder = linerlib.parent / "networks"
    _require(folder, f"no published networks in {folder}")
    return folder
