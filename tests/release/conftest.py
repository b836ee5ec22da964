"""Each folder here holds what one release wrote. ``tools/freeze_release.py`` adds another."""

import tarfile
from pathlib import Path

import pytest

from tests.postgres import query
from tests.release.surface import run

_RELEASES = sorted(found.parent for found in Path(__file__).parent.glob("*/database.sql"))


@pytest.fixture(params=_RELEASES, ids=lambda folder: folder.name)
def release(request, workspace, tmp_path, monkeypatch):
    """A release's folder, which must not be written to. The working folder is a new one."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PGTZ", "UTC")
    return request.param


@pytest.fixture
def upgraded(release, workspace, database_url):
    """The URL of the release's database, beside its workspace, once today's code has opened it."""
    with tarfile.open(release / "workspace.tar.gz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # new in Python 3.11.4
        archive.extractall(workspace)
    query(database_url, (release / "database.sql").read_text("utf-8"))
    run("db", "migrate")
    return database_url
