"""The job on ``tests/carrier_line.py``, which has every optional rule on cargo."""

import pytest

import lsndp
from lsndp.formats import write_instance
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.jobs.reporting import write_report
from tests.carrier_line import ALONE, CUSTOMER, LINK, PROFIT_USD, WITH_LINK, carrier_line
from tests.cli.command import in_process, in_process_json

ALONE_USD = -115_800
"""Without the partner, 20 reefers and 10 FFE back earn 69,000 net of handling, and 10 empties cost
1,000. The penalties are 100,000, and the shuttle costs 83,800."""
ONE_CHANGE = {"max_changes": 1, "locked": ["Shuttle"]}


@pytest.fixture
def line(line):
    write_instance(carrier_line(), line.folder)
    return line


def load(line, network):
    lsndp.write_network(network, file := line.folder.parent / "today.json")
    return in_process_json("load", line.folder, file)


def test_a_partner_is_proposed_approved_and_rolled_back_as_one_change(line, tmp_path):
    assert load(line, ALONE)["profit_usd"] == pytest.approx(ALONE_USD)
    assert line.night(locked=["Shuttle", LINK.name.lower()]).kept

    proposed = line.night(approval=True, **ONE_CHANGE)
    assert (proposed.network.partners, proposed.changes, proposed.edits) == ((LINK.name,), 1, 1)
    assert proposed.profit_usd == pytest.approx(PROFIT_USD)
    assert line.night(approval=True, max_changes=1).kept
    in_process("approve", proposed.design_id)

    assert line.current.network.services[0].stays == (30, 18)
    replayed = in_process_json("replay", proposed.design_id, "--out", tmp_path / "replayed")
    assert replayed["replayed_profit_usd"] == pytest.approx(PROFIT_USD)
    in_process("export", line.folder, "--out", tmp_path / "out.xlsx")
    assert lsndp.read_network(tmp_path / "out.xlsx") == proposed.network
    flags = "--set", "imbalance_usd_per_ffe=0", "--max-changes", 0, "--time-limit", 0.1
    assert in_process_json("what-if", line.folder, *flags)["profit_usd"] == pytest.approx(
        PROFIT_USD + 9000 + 20 * 40
    )

    # The contract falls to 30 FFE. The partner gains 2,010 on each, and the penalty of 2,000.
    text = (line.folder / "demand.csv").read_text("utf-8")
    (line.folder / "demand.csv").write_text(text.replace("A,C,40,", "A,C,30,"), "utf-8")
    take_feed(line.store, "next", line.settings(), None)
    line.night(**ONE_CHANGE)
    assert line.sql("select round(earned_usd) from design_earnings") == [(30 * 4010 - 5000,)]
    assert line.sql("select customer from current_cargo where demand = 2") == [(CUSTOMER,)]

    in_process("roll-back", proposed.design_id)
    assert line.night(**ONE_CHANGE).network.partners == ()


def test_a_withdrawn_partner_is_dropped_as_a_forced_repair(line):
    """The demand is a history of three equal weeks, whose forecast keeps each row's terms."""
    header, *rows = (line.folder / "demand.csv").read_text("utf-8").splitlines(keepends=True)
    weeks = [f"2026-W0{week},{row}" for week in (1, 2, 3) for row in rows]
    (line.folder / "demand.csv").write_text("".join([f"week,{header}", *weeks]), "utf-8")
    assert load(line, WITH_LINK)["profit_usd"] == pytest.approx(PROFIT_USD)
    (line.folder / "partners.csv").unlink()

    design = line.night(locked=["Shuttle", LINK.name])

    assert (design.network.partners, design.changes) == ((), 0)
    assert design.profit_usd == pytest.approx(ALONE_USD)
    ((forced, description),) = line.sql("select forced, description from current_changes")
    assert forced
    assert LINK.name in description
    write_report(line.store, design)
    in_process("diff", line.folder, 1, 2)
    assert LINK.name in str(in_process("roll-back", 1, status=1).exception)
    with pytest.raises(lsndp.InputError, match="a forced repair closed it"):
        line.night(locked=[LINK.name])
