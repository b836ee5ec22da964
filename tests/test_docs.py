"""The manual's Python runs, its reference is current, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

import lsndp
from tools import check_guide, pages, reference
from tools.pages import columns, commands, settings

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_python_guide_runs_as_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    failed, attempted = check_guide.run()
    assert (failed, attempted) == (0, check_guide.PAGE.read_text("utf-8").count("\n>>> "))


def test_a_guide_whose_output_is_wrong_fails(tmp_path):
    page = tmp_path / "guide.md"
    page.write_text("```pycon\n>>> 1 + 1\n2\n```\n```pycon\n>>> 2 + 2\n5\n```\n")
    assert tuple(check_guide.run(page)) == (1, 2)


def test_the_reference_is_current():
    current = reference.PAGE.read_text("utf-8") == reference.page()
    assert current, "docs/reference.md is out of date: run `python -m tools.reference`"


@pytest.mark.parametrize(
    ("name", "source"),
    [("columns.md", columns), ("commands.md", commands), ("settings.md", settings)],
)
def test_a_generated_page_is_current(name, source):
    assert pages.is_current(name, source.markdown()), f"{name} is out of date: run `make reference`"


def test_the_reference_has_every_public_name_and_the_records_behind_them():
    """A ride is three attributes deep: ``Evaluation.paths[0].rides[0]``."""
    text = reference.page()
    assert [name for name in lsndp.__all__ if f"`{name}`" not in text] == []
    assert "### `Ride`" in text


def test_the_reference_describes_every_attribute():
    assert re.findall(r"(?m)^\| `\w+` .*\|  \|$", reference.page()) == []


def test_every_path_that_the_architecture_names_exists():
    text = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    paths = re.findall(r"`((?:lsndp|mcf_rs|tests|tools|docs)/[^` ]*)", text)
    assert paths
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_first_page_lists_every_other():
    index = (ROOT / "docs" / "index.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"]({page.name})" not in index] == ["index.md"]


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=lambda page: page.name)
def test_every_link_has_its_file_and_its_heading(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (name or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
