"""The bundled example is worth designing for."""

import runpy
from dataclasses import replace
from itertools import islice
from pathlib import Path

from lsndp.formats import demand_path
from lsndp.problem import Network, Service, Via
from tests import oracle

MAINLINE = Service(
    "Mainliner_4500",
    ("CNSHA", "KRPUS", "HKHKG", "SGSIN", "LKCMB", "GRPIR", "ESVLC", "NLRTM", "DEHAM", "SGSIN"),
)
FEEDERS = (
    Service("Feeder_700", ("SGSIN", "THBKK", "SGSIN", "IDSRG")),
    Service("Feeder_700", ("SGSIN", "BDCGP")),
    Service("Feeder_700", ("NLRTM", "IEDUB")),
    Service("Feeder_700", ("DEHAM", "FIHEL", "NOOSL")),
)


def profit(instance, *services):
    network = Network(services)
    assert not oracle.broken_rules(instance, network)
    return oracle.profit_usd(instance, network, oracle.arc_flow(instance, network))


def test_a_mainline_makes_money_only_with_its_feeders(example):
    assert profit(example, MAINLINE) < 0 < profit(example, MAINLINE, *FEEDERS)


def test_the_feeders_pay_only_through_transshipment(example):
    ports = [replace(port, transshipment_usd_per_ffe=1e6) for port in example.ports]
    assert profit(replace(example, ports=ports), MAINLINE, *FEEDERS) < 0


def test_the_mainliner_cannot_serve_the_feeder_ports(example):
    direct = Network([Service("Mainliner_4500", ("SGSIN", "THBKK"))])
    assert oracle.broken_rules(example, direct) == [("draft", 1)]


def test_suez_or_the_cape_depends_on_the_price_of_fuel(example):
    home_by_the_cape = replace(MAINLINE, via=[Via.OPEN] * 4 + [Via.SUEZ] + [Via.OPEN] * 5)
    cheap = replace(example, parameters=replace(example.parameters, bunker_usd_per_tonne=300))
    assert profit(example, home_by_the_cape) < profit(example, MAINLINE)
    assert profit(cheap, home_by_the_cape) > profit(cheap, MAINLINE)


def test_the_tables_are_what_the_script_writes(tmp_path):
    """Sea routes are slow to find, so only the first rows that need one are made again."""
    script = runpy.run_path(str(Path(__file__).parents[3] / "tools" / "make_example.py"))
    tables = {
        "ports": (script["PORT_HEADER"], script["PORTS"]),
        "fleet": (script["FLEET_HEADER"], script["FLEET"]),
        "distances": (script["DISTANCE_HEADER"], islice(script["distance_rows"](), 9)),
        "demand": (script["DEMAND_HEADER"], islice(script["demand_rows"](), 4)),
    }
    for name, (header, rows) in tables.items():
        bundled = demand_path("example").with_stem(name)
        script["write"](tmp_path / bundled.name, header, rows)
        assert bundled.read_text().startswith((tmp_path / bundled.name).read_text())
