import pytest

from tests.pipeline.jobs.weekly_line import Line


@pytest.fixture
def line(store, tmp_path):
    return Line(store, tmp_path / "line")
