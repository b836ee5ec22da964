"""Cloning LINERLIB, with a local repository in its place."""

import subprocess
from functools import partial

import pytest
import typer
from typer.testing import CliRunner

from lsndp import formats
from lsndp.cli.planning import fetch as command
from lsndp.problem import InputError, LsndpError


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    """`fetch_linerlib`, pinned to the first of a local repository's two commits."""
    for name in ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"):
        monkeypatch.delenv(name, raising=False)
    origin = tmp_path / "origin"
    (origin / "data").mkdir(parents=True)

    def git(*arguments):
        settings = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        settings += ["-c", "commit.gpgsign=false"]
        return subprocess.check_output(["git", *settings, *arguments], cwd=origin, text=True)

    git("init", "--quiet")
    for content in ("pinned", "later"):
        (origin / "data" / "Demand_Baltic.csv").write_text(content)
        git("add", ".")
        git("commit", "--quiet", "-m", content)
    pinned = git("rev-parse", "HEAD~").strip()
    return partial(formats.fetch_linerlib, repository=str(origin), commit=pinned)


def test_the_pinned_commit_lands_where_instances_are_read(fetch, tmp_path, monkeypatch):
    monkeypatch.delenv("LSNDP_LINERLIB", raising=False)
    monkeypatch.chdir(tmp_path)
    assert fetch() == tmp_path / "linerlib"
    assert formats.demand_path("Baltic").read_text() == "pinned"


def test_a_second_fetch_does_not_need_the_repository(fetch, tmp_path):
    target = tmp_path / "empty folder"
    target.mkdir()
    fetch(target)
    assert fetch(target, repository=str(tmp_path / "gone")) == target


def test_a_folder_in_use_is_left_alone(fetch, tmp_path):
    with pytest.raises(InputError, match="is not empty"):
        fetch(tmp_path)
    with pytest.raises(InputError, match="is not a clone of LINERLIB at commit"):
        fetch(tmp_path / "origin")
    assert (tmp_path / "origin" / "data" / "Demand_Baltic.csv").read_text() == "later"


def test_a_failed_fetch_leaves_nothing(fetch, tmp_path):
    with pytest.raises(LsndpError, match="git could not fetch LINERLIB"):
        fetch(tmp_path / "clone", commit="1" * 40)
    assert [path.name for path in tmp_path.iterdir()] == ["origin"]


def test_a_missing_git_is_named(fetch, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(LsndpError, match="needs git"):
        fetch(tmp_path / "clone")


def test_the_command_says_when_the_variable_must_be_set(fetch, tmp_path, monkeypatch):
    monkeypatch.setattr(formats, "fetch_linerlib", fetch)
    monkeypatch.setenv("LSNDP_LINERLIB", str(tmp_path / "usual"))
    app = typer.Typer()
    app.command()(command.fetch_linerlib)
    assert CliRunner().invoke(app).stdout == f"LINERLIB is in {tmp_path / 'usual'}\n"
    assert "Set LSNDP_LINERLIB" in CliRunner().invoke(app, [str(tmp_path / "other")]).stdout
