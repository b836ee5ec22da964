"""Estimating delays from past calls."""

import io

import numpy as np
import pandas as pd
import pytest

from lsndp import InputError, estimate_delays
from tests.cli.command import in_process_json

LOG = """\
Vessel,Voyage,Port,ETA,ETD,ATA,ATD
Anna,014W,Rotterdam,2026-03-02 06:00,2026-03-03 06:00,2026-03-02 09:00,2026-03-03 15:30
Anna,014W,DEHAM,2026-03-04 12:00,2026-03-05 00:00,2026-03-04 20:00,2026-03-05 08:00
Berit,015W,NLRTM,2026-03-09 06:00,2026-03-10 06:00,2026-03-09 06:00,2026-03-10 05:00
Berit,015W,DEHAM,2026-03-11 12:00,2026-03-12 00:00,2026-03-11 12:00,2026-03-12 20:00
Anna,016W,NLRTM,2026-03-16 06:00,2026-03-17 06:00,2026-03-16 07:00,2026-03-17 18:30
Anna,016W,NOOSL,2026-03-23 06:00,2026-03-24 06:00,,
"""
"""Rotterdam's stays overrun by 6.5, -1 and 11.5 hours, and Hamburg's by 0 and 20."""


@pytest.mark.parametrize("form", ["csv", "xlsx", "frame"])
def test_a_call_overruns_by_its_stay_and_not_by_its_arrival(example, tmp_path, form):
    frame = pd.read_csv(io.StringIO(LOG), parse_dates=["ETA", "ETD", "ATA", "ATD"])
    (tmp_path / "calls.csv").write_text(LOG)
    frame.to_excel(tmp_path / "calls.xlsx", index=False)
    found = estimate_delays(example, frame if form == "frame" else tmp_path / f"calls.{form}")
    assert (found.calls, found.delay_chance, found.delay_hours) == pytest.approx((5, 0.6, 38 / 3))
    assert found.ports.drop(columns="name").values.tolist() == [
        ["NLRTM", 3, 2, 2 / 3, 9, False],
        ["DEHAM", 2, 1, 0.5, 20, False],
    ]


def test_the_command_finds_the_chance_and_the_mean_that_made_the_log(tmp_path):
    """The standard errors are 0.007 and 0.35 hours. Hamburg's one call is too few to write."""
    rng = np.random.default_rng(0)
    stays = 24 + rng.exponential(12, 4000) * (rng.random(4000) < 0.3)
    lines = ["port,Planned stay (days),actual_stay_hours", *(f"NLRTM,1,{h:.2f}" for h in stays)]
    (log := tmp_path / "calls.csv").write_text("\n".join([*lines, "DEHAM,1,50"]))
    found = in_process_json("delays", "example", "--calls", log, "--out", tmp_path / "ports.csv")
    rotterdam = found["ports"][0]
    assert rotterdam["delay_chance"] == pytest.approx(0.3, abs=0.02)
    assert rotterdam["delay_hours"] == pytest.approx(12, abs=1)
    written = pd.read_csv(tmp_path / "ports.csv", index_col="code").dropna()
    assert written.to_dict("index") == {
        "NLRTM": pytest.approx({name: rotterdam[name] for name in written})
    }


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Rotterdam", "Atlantis", "is not a known port"),
        ("2026-03-03 15:30", "2026-03-01 15:30", "actual departure is before its actual arrival"),
        ("2026-03-03 15:30", "2027-03-03 15:30", "more than 60 days after"),
        ("2026-03-03 15:30", "2026-03-03", "is not a date with a time"),
        ("2026-03-03 15:30", "04/03/2026 15:30", "could have its day or its month first"),
        ("2026-03-03 15:30", "2026-03-03 15:30+01:00", "only one of its actual times"),
        ("2026-03-03 06:00", "", "lacks a planned one"),
    ],
)
def test_a_call_that_cannot_be_read_is_refused_with_its_row(example, tmp_path, old, new, cause):
    (log := tmp_path / "calls.csv").write_text(LOG.replace(old, new))
    with pytest.raises(InputError, match=f"calls.csv, line 2: .*{cause}"):
        estimate_delays(example, log)
