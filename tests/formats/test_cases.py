"""Files that were once misread. Each earns what its clean twin does, or is refused."""

import tomllib
from pathlib import Path

import pytest

from lsndp import InputError, evaluate, read_instance, read_network
from lsndp.formats.mapping import overlaid

CASES = Path(__file__).parents[1] / "cases" / "reading"
FEED, NETWORK, FOLDER = "feed", "network", "folder"


def profit(case, kind=None, *lines, rules="standard"):
    """With the case's input in place of the twin's feed, network or folder."""
    folder, given = CASES / case, next((CASES / case).glob("input*"))
    instance = read_instance(
        given if kind == FOLDER else folder / "line",
        demand=given if kind == FEED else None,
        rules=rules,
        parameters={"rejection_usd_per_ffe": 1000},
        mapping=overlaid(*map(tomllib.loads, lines)),
    )
    network = read_network(given if kind == NETWORK else folder / "network.csv", instance)
    return round(evaluate(instance, network).profit_usd)


@pytest.mark.parametrize(
    ("case", "kind", "rules", "expected"),
    [
        ("demand-by-week", FEED, "standard", None),
        ("box-columns", FEED, "standard", None),
        ("transit-header", FEED, "timed", -403_602),
        ("struck-number", FEED, "standard", 221_636),
        ("local-times", NETWORK, "scheduled", -4_229_906),
        ("eta-etb", NETWORK, "scheduled", -405_019),
        ("cape-column", NETWORK, "standard", None),
        ("cape-words", NETWORK, "standard", None),
        ("panama-country", NETWORK, "standard", 3_789_123),
        ("port-brackets", NETWORK, "standard", None),
        ("date-plus-time", NETWORK, "scheduled", None),
        ("day-plus-time", NETWORK, "scheduled", None),
        ("struck-port", NETWORK, "standard", 221_636),
        ("call-sequence", NETWORK, "standard", 879_636),
        ("durations", FOLDER, "standard", None),
    ],
)
def test_a_case_earns_what_its_twin_does(case, kind, rules, expected):
    found = profit(case, kind, rules=rules)
    assert found == profit(case, rules=rules)
    assert expected in (None, found)


REFUSED = {
    "demand-by-year": (
        *(FEED, "the column 'Year' is not read"),
        *('demand.ignore = ["Year"]', 'demand.units.FFE = "per year"'),
    ),
    "lane-subtotal": (FEED, "line 4: 'Total' is a row of totals", 'demand.skip.Customer = "Total"'),
    "omitted-call": (NETWORK, "'Status' is not read", 'network.skip.Status = "OMIT"'),
    "scenario-column": (FEED, "'scenario' is not read", 'demand.take.scenario = "base"'),
    "expired-rates": (
        *(FEED, "'Valid to' is not read", 'demand.skip."Valid to" = "2024-12-31"'),
        'demand.ignore = ["Valid from"]',
    ),
    "inactive-rows": (FEED, "'active' is not read", 'demand.skip.active = "FALSE"'),
    "surcharges": (
        *(FEED, r"'BAF \(USD/FFE\)' is not read"),
        "demand.columns.revenue_usd_per_ffe = "
        '["Ocean freight (USD/FFE)", "BAF (USD/FFE)", "THC (USD/FFE)"]',
    ),
    "second-sheet": (FEED, "the sheet 'Page 2' is not read", 'demand.sheet = ["Page 1", "Page 2"]'),
    "row-currency": (FEED, "is in EUR", "exchange_rates.EUR = 1.2"),
}
"""What each is, its cause, and what to say so that it means what its twin does."""


@pytest.mark.parametrize("case", REFUSED)
def test_a_case_is_refused_until_it_is_explained(case):
    kind, cause, *lines = REFUSED[case]
    with pytest.raises(InputError, match=cause) as raised:
        profit(case, kind)
    assert f"{lines[0].partition(' = ')[0]} = " in str(raised.value)
    assert profit(case, kind, *lines) == profit(case)


@pytest.mark.parametrize(
    ("case", "kind", "cause"),
    [
        ("feed-twice", FEED, r"line 5: repeats line 2, .* demand\.accept = \[.repeats.\]"),
        (
            "no-cargo-call",
            NETWORK,
            r"'isCargoOperationalCall' is not read, .*'false'.* network\.skip",
        ),
        (
            "placeholder-distance",
            FOLDER,
            r"line 5: IEDUB to ESBIO is 9,999 miles, .* remove the row",
        ),
    ],
)
def test_a_case_is_refused(case, kind, cause):
    with pytest.raises(InputError, match=cause):
        profit(case, kind)


def test_local_berth_windows_are_those_of_the_twin():
    found, twin = (read_instance(CASES / "local-windows" / name) for name in ("input", "line"))
    assert found.ports == twin.ports
    with pytest.raises(InputError, match="berth window"):
        profit("local-windows", FOLDER, rules="scheduled")


def test_a_duration_is_its_hours():
    assert [port.stay_hours for port in read_instance(CASES / "durations/input").ports] == [30, 12]


@pytest.mark.parametrize("name", ["net.csv", "net.xlsx"])
def test_a_date_with_no_time_is_refused(name):
    with pytest.raises(InputError, match="line 2: arrival '2026-03-23' is not like Tue 06:00"):
        read_network(CASES / "date-only" / name, read_instance(CASES / "date-only" / "line"))
