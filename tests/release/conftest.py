"""Each folder here holds small samples of what one release stored, and is named for its commit.

The release itself wrote them, and they are never edited. ``database.sql`` is a dump of the database
of the workspace in ``workspace.tar.gz``, and ``expected.json`` has that release's own figures.
To keep it small, the edit policy in ``model.tar.xz`` has only 200 rows of its table left.
"""

import shutil
import tarfile
from pathlib import Path

import pytest

from tests.cli.command import in_process
from tests.postgres import query

SAMPLES = Path(__file__).parent
_RELEASES = sorted(found.parent.name for found in SAMPLES.glob("*/database.sql"))
_RECORDED_WORKSPACE = "/srv/lines/workspace"


def _unpack(file, folder):
    with tarfile.open(file) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # new in Python 3.11.4
        archive.extractall(folder)


@pytest.fixture(params=_RELEASES)
def release(request, workspace, tmp_path, monkeypatch):
    """A copy of a release's folder, which is made the working folder."""
    folder = shutil.copytree(SAMPLES / request.param, tmp_path / request.param)
    for model in folder.glob("model.tar.xz"):
        _unpack(model, folder)
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def released(release, workspace, database_url):
    """The URL of the release's database, beside its workspace.

    The instances' folders that it knows are gone, so the copies must be taken over to be used.
    """
    _unpack(release / "workspace.tar.gz", workspace)
    dump = (release / "database.sql").read_text("utf-8")
    query(database_url, dump.replace(_RECORDED_WORKSPACE, str(workspace)))
    return database_url


@pytest.fixture
def upgraded(released):
    """That URL, once the database has been migrated."""
    in_process("db", "migrate")
    return released
