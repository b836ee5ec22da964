"""The columns of the cargo rules and the table of partners, as people type them."""

from dataclasses import replace

import numpy as np
import pytest

from lsndp import InputError, Instance, Network, read_instance, read_network, write_network
from lsndp.formats import write_feed, write_instance
from lsndp.formats.diagnostics import collected
from lsndp.formats.instances.templates import write_templates
from lsndp.formats.tables.schema import COLUMNS
from lsndp.problem import Partner
from tests.cli.command import in_process_json
from tests.conftest import require

PARTNERS = "service,rotation,hours,start_hour,slots_ffe"
NORTH = Partner("North", ("DEHAM", "NOOSL"), (60, 60), 30, 150)
"""With two stays of 24 hours it takes one week."""
FORMULA = '=1+"A"'


def add(folder, stem, heading, *cells):
    """Give a table a column, whose other cells are blank."""
    header, *rows = (path := folder / f"{stem}.csv").read_text().splitlines()
    cells = [*cells, *[""] * (len(rows) - len(cells))]
    path.write_text("\n".join(map('{},"{}"'.format, [header, *rows], [heading, *cells])))


def refusals(folder):
    with pytest.raises(InputError) as raised:
        read_instance(folder)
    return [str(each).removeprefix(f"{folder}/") for each in raised.value.found]


def column(instance, stem, name):
    if stem == "demand":
        return getattr(instance.demands, name).tolist()
    return [getattr(each, name) for each in getattr(instance, stem)]


TYPED = [
    (
        "demand",
        "customer",
        "Customer name",
        ["Acme", "3M", "0042", "-"],
        ["Acme", "3M", "0042", ""],
    ),
    (
        "demand",
        "reefer",
        "Reefer (Y/N)",
        ["yes", "No", "TRUE", "false", "1", ""],
        [1, 0, 1, 0, 1, 0],
    ),
    ("demand", "customer", "Client", ["A & B", "A\xa0&  B"], ["A & B", "A & B"]),
    ("demand", "reefer", "Reefer?", ["x", "", "X", "-"], [1, 0, 1, 0]),
    ("demand", "reefer", "reefer", ["40RF", "40HC", "45R1", "Dry", "NOR"], [1, 0, 1, 0, 0]),
    ("demand", "rejection_usd_per_ffe", "Penalty (USD/TEU)", ["$250", "0", ""], [500, 0, np.nan]),
    (
        "demand",
        "max_transshipments",
        "Max T/S",
        ["Direct", "2", "any", "-"],
        [0, 2, np.nan, np.nan],
    ),
    ("fleet", "reefer_plugs_ffe", "Reefer plugs", ["100", "0", ""], [100, 0, None]),
    ("fleet", "reefer_plugs_ffe", "Reefer capacity (TEU)", ["100", "", "1 200"], [50, None, 600]),
    ("fleet", "light_draft_m", "Light draught (ft)", ["25", ""], [7.62, None]),
    ("fleet", "cabotage", "Cabotage exemptions", ["cn; US", "none"], [("CN", "US"), ()]),
    ("ports", "moves_per_hour", "Moves/hr", ["80", "", "-"], [80, None, None]),
    ("ports", "moves_per_hour", "Productivity (TEU/hour)", ["80"], [40]),
    ("ports", "pilot_hours", "Pilotage (min)", ["90", "", "-"], [1.5, 0, 0]),
    ("ports", "pilot_hours", "pilot_hours", ["1:30", "2 h"], [1.5, 2]),
    ("ports", "delay_chance", "Chance of delay", ["0.4", "", "0"], [0.4, None, 0]),
    ("ports", "delay_hours", "Mean delay (days)", ["0.5", "-"], [12, None]),
    ("ports", "cabotage", "Cabotage zone", ["cn", "none", "-"], ["CN", "", ""]),
]


@pytest.mark.parametrize(("stem", "name", "heading", "cells", "values"), TYPED)
def test_a_column_is_read_as_people_type_it(folder, stem, name, heading, cells, values):
    """A TEU is half an FFE, and a foot is 0.3048 m."""
    add(folder, stem, heading, *cells)
    np.testing.assert_equal(column(read_instance(folder), stem, name)[: len(values)], values)


@pytest.mark.parametrize(
    ("stem", "heading", "cell", "cause"),
    [
        ("demand", "rejection_usd_per_ffe", "-1", "must not be negative"),
        ("demand", "max_transshipments", "1.5", "must be a whole number"),
        ("demand", "max_transshipments", "1000", "must be a whole number from 0 to"),
        ("demand", "reefer", "12", "is not yes, no, or a type such as 40RF"),
        ("demand", "reefer", "20%", "is not yes, no, or a type such as 40RF"),
        ("fleet", "reefer_plugs_ffe", "-5", "must not be negative"),
        ("fleet", "light_draft_m", "11.4", "below its draft of 11.4 m"),
        ("fleet", "light_draft_m", "0", "must be above 0"),
        ("ports", "moves_per_hour", "0", "must be above 0"),
        ("ports", "pilot_hours", "169", "must be from 0 to 168"),
        ("ports", "delay_chance", "40", "must be from 0 to 1,"),
        ("ports", "delay_hours", "-3", "must not be negative"),
        ("ports", "cabotage", "yes", "must name one zone"),
        ("ports", "cabotage", "CN; KR", "must name one zone"),
    ],
)
def test_a_value_out_of_range_is_refused_with_its_row(folder, stem, heading, cell, cause):
    add(folder, stem, heading, "", cell)
    (found,) = refusals(folder)
    assert found.startswith(f"{stem}.csv, line 3: ")
    assert cause in found


def test_what_would_silently_lift_a_rule_is_refused(folder):
    """A misspelt zone would exempt nothing, and reefers that are not read would need no plug."""
    add(folder, "ports", "cabotage", "CN")
    add(folder, "fleet", "cabotage", "CHN")
    add(folder, "fleet", "plugs", "", "100")
    add(folder, "demand", "Commodity", "Frozen", "Toys")
    found = "\n".join(refusals(folder))
    assert "fleet.csv, line 2: no port is in the cabotage zone 'CHN'" in found
    assert "plugs are limited, and the column 'Commodity' holds 'Frozen'" in found


@pytest.mark.parametrize(
    ("lines", "changes"),
    [
        ([PARTNERS, "North,DEHAM NOOSL,60 60,30,150"], {}),
        (
            [
                "service,rotation,hours,start_hour,Slots",
                ",,,,TEU",
                "North,DEHAM NOOSL,60 60,30,300",
            ],
            {},
        ),
        (
            [
                "Service;Rotation;Sea hours;stays;start_hour;Slots (TEU);Fee (USD per week);"
                "Slot rate (USD/TEU)",
                "North;Hamburg - Oslo - Hamburg;60 72;20 16;Tue 06:00;300;20 000;45",
            ],
            {"hours": (60, 72), "stays": (20, 16), "weekly_usd": 20000, "slot_usd_per_ffe": 90},
        ),
        (
            [
                "service,vessels,slots_ffe,port,ETA (local),ETD (local)",
                "North,1,150,Hamburg,Tue 07:00,Wed 03:00",
                ",,,Oslo,Fri 15:00,Sat 07:00",
            ],
            {"hours": (60, 72), "stays": (20, 16)},
        ),
    ],
)
def test_a_partners_service_is_written_as_in_a_networks_sheet(folder, lines, changes):
    """Both ports are an hour ahead of UTC, so Tuesday at 07:00 is hour 30."""
    (folder / "partners.csv").write_text("\n".join(lines))
    assert read_instance(folder).partners == (replace(NORTH, **changes),)


def test_each_partners_service_that_cannot_be_sailed_is_refused_with_its_row(folder):
    causes = {
        "A,DEHAM NOOSL,60 61,30,150": "takes 169 hours with its stays",
        "B,DEHAM NOOSL,1 119,30,150": "from DEHAM to NOOSL, which no ship can sail",
        "C,DEHAM - USNYC,60 60,30,150": "'USNYC' is not a known port",
        "D,DEHAM NOOSL,,,150": "has no timetable",
        "E,DEHAM NOOSL,120,30,150": "hours",
        "F,DEHAM NOOSL,60 60,168,150": "start_hour",
        "G,DEHAM NOOSL,60 60,30,0": "slots_ffe must be above 0",
        "H,DEHAM NOOSL,60 60,30,": "slots_ffe",
        "I,DEHAM,144,30,150": "at least two calls",
        "J,DEHAM NOOSL NOOSL,40 16 40,30,150": "back to back",
        "a,DEHAM NOOSL,60 60,30,150": "is already on",
        ",DEHAM NOOSL,60 60,30,150": "service is blank",
    }
    (folder / "partners.csv").write_text("\n".join([PARTNERS, *causes]))
    found = refusals(folder)
    for line, (refusal, cause) in enumerate(zip(found, causes.values(), strict=True), start=2):
        assert refusal.startswith(f"partners.csv, line {line}: ")
        assert cause in refusal


@pytest.fixture
def carrier(folder):
    """The example with every rule, and labels that a spreadsheet would run."""
    for stem, name, _, cells, _ in {each[:2]: each for each in TYPED[::-1]}.values():
        own = {"cabotage": ["CN"], "delay_chance": ["0"], "light_draft_m": ["7"]}.get(name, cells)
        add(folder, stem, name, *[FORMULA.replace('"', '""')] * (name == "customer"), *own)
    (folder / "partners.csv").write_text(f"{PARTNERS}\nNorth,DEHAM NOOSL,60 60,30,150")
    found = read_instance(
        folder, parameters={"imbalance_usd_per_ffe": 900, "max_transshipments": 1}
    )
    names = [*found.demands.customer[:-1], "Lost & Found"]
    found = replace(found, demands=replace(found.demands, customer=names))
    other = replace(NORTH, name=FORMULA, hours=(60.5, 72), stays=(19.5, 16), weekly_usd=1.861)
    return replace(found, partners=(*found.partners, other))


def assert_same(found, instance):
    for part in ("ports", "fleet", "partners"):
        assert getattr(found, part) == getattr(instance, part)
    np.testing.assert_equal(vars(found.demands), vars(instance.demands))


def test_an_instance_with_every_rule_reads_back_exactly(carrier, tmp_path):
    assert carrier.demands.customer[0] == FORMULA
    assert_same(Instance.from_tables(**carrier.to_tables()), carrier)
    write_instance(carrier, written := tmp_path / "written")
    assert_same(found := read_instance(written), carrier)
    assert found.parameters == carrier.parameters
    assert not any(',"=' in f",{line}" for file in written.glob("*.csv") for line in file.open())
    write_feed(carrier, tmp_path / "feed.xlsx")
    assert_same(read_instance(written, demand=tmp_path / "feed.xlsx"), carrier)


@pytest.mark.parametrize("name", ["network.json", "network.csv", "network.xlsx"])
def test_a_network_takes_partners_by_name(carrier, tmp_path, name):
    write_network(network := Network((), ("North", FORMULA)), tmp_path / name)
    assert read_network(tmp_path / name) == read_network(tmp_path / name, carrier) == network


def test_a_sheet_cannot_alter_or_invent_a_partners_service(carrier, tmp_path):
    rows = ["service,vessel_class,vessels,rotation", "North,partner,2,", "Nort,partner,,"]
    (path := tmp_path / "network.csv").write_text("\n".join(rows))
    with pytest.raises(InputError, match=r"(?s)line 2: nothing alters.*line 3: unknown partner"):
        read_network(path, carrier)


@pytest.mark.parametrize("xlsx", [False, True])
def test_the_templates_have_the_columns_and_check_shows_them(tmp_path, xlsx):
    write_templates(tmp_path, xlsx=xlsx)
    tables = in_process_json("check", tmp_path)["tables"]
    shown = {(each["table"], own["read_as"]) for each in tables for own in each["columns"]}
    terms = {("partners", name) for name in COLUMNS["partners"].keys() - COLUMNS["network"].keys()}
    assert shown >= {each[:2] for each in TYPED} | terms
    assert read_instance(tmp_path).partners == ()


def test_linerlibs_own_distances_are_believed_but_not_a_slip_in_them(published_networks):
    """They run through waypoints, so that some between neighbours contradict the map."""
    require((folder := published_networks.with_name("carrier")).is_dir(), f"no {folder}")
    with collected() as account:
        carrier = read_instance(folder / "line")
    network = read_network(folder / "network.json", carrier)
    assert (network.partners, network.services[0].stays[0], account.doubts) == (("P1",), 28, [])
    tables = carrier.to_tables()
    routes = tables["distances"]
    for pair in (("BGVAR", "CYLMS"), ("ESBCN", "ESVLC")):
        both_ways = routes.origin.isin(pair) & routes.destination.isin(pair)
        for times in (10, 0.1):
            slip = routes.assign(distance_nm=routes.distance_nm * np.where(both_ways, times, 1))
            with pytest.raises(InputError, match=" to ".join(pair)):
                Instance.from_tables(**tables | {"distances": slip})
