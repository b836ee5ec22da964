"""Files for the readers' tests to spoil."""

import shutil
from pathlib import Path

import pytest

from lsndp.formats import demand_path


@pytest.fixture
def folder(tmp_path) -> Path:
    """A copy of the example's folder."""
    return Path(shutil.copytree(demand_path("example").parent, tmp_path / "my trade"))


@pytest.fixture
def feed(tmp_path):
    """Write a feed from its rows, under the required headers."""

    def write(*rows: str) -> Path:
        path = tmp_path / "feed.csv"
        path.write_text("\n".join(["origin,destination,ffe_per_week,revenue_usd_per_ffe", *rows]))
        return path

    return write
