"""The tutorial's commands run, and print what it says that they do."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from lsndp import compare, evaluate, read_instance, read_network
from tests.cli.command import in_process

PAGE = (Path(__file__).parents[1] / "docs" / "tutorial.md").read_text("utf-8")
CASE = Path(__file__).parent / "cases" / "intra-asia"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LSNDP_WORKSPACE", "workspace")


def follow(section: str) -> str:
    """Save a section's files and run its commands, and return what they print."""
    for text, name in re.findall(r"(?s)```toml\n(# (\S+).*?)```", section):
        Path(name).write_text(text)
    printed = ""
    for command in "".join(re.findall(r"(?s)```sh\n(.*?)```", section)).splitlines():
        program, *arguments = shlex.split(command)
        assert program == "lsndp"
        printed += in_process(*arguments).stdout
        assert all(Path(out).stat().st_size for out in re.findall(r"--out (\S+)", command))
    return printed


def check_proposal(today: str) -> None:
    line = read_instance("carrier")
    old, new, handed_on = (
        evaluate(line, read_network(file, line))
        for file in (today, "proposal.xlsx", "workbook.xlsx")
    )
    assert new.profit_usd > old.profit_usd
    assert 1 <= compare(old, new).change_count <= 3
    assert handed_on.network == new.network
    names = {service.name for service in new.network.services}
    assert None not in names
    assert names & {service.name for service in old.network.services}
    assert all(name in Path("proposal.html").read_text("utf-8") for name in names)
    assert not Path("workspace").exists()


def test_the_samples_go_from_init_to_a_closed_canal():
    _, first, *sections = PAGE.split("\n## ")
    follow(first)
    for section in sections:
        printed = follow(section)
        assert [
            label for label in re.findall(r"(?m)^\| `(.*?)`", section) if label not in printed
        ] == []
    check_proposal("carrier/network.xlsx")
    routes = [
        {via for service in read_network(file).services for via in service.via}
        for file in ("proposal.xlsx", "suez.xlsx")
    ]
    assert routes == [{"open", "suez"}, {"open"}]


def test_a_carrier_with_its_own_sheets_gets_a_proposal_a_report_and_a_workbook():
    shutil.copytree(CASE, "carrier")
    steps = PAGE[PAGE.index("\n## 2.") : PAGE.index("\n## 6.")]
    follow(steps.replace("carrier/network.xlsx", "carrier/today.xlsx"))
    check_proposal("carrier/today.xlsx")
