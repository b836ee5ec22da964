"""Building an instance from its tables, whether they are files or DataFrames."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lsndp.formats.diagnostics import Problems, TableSource
from lsndp.formats.instances import plausibility
from lsndp.formats.instances.completion import completed
from lsndp.formats.instances.distances import parse_routes
from lsndp.formats.instances.feed import parse_demands, read_feed_table
from lsndp.formats.instances.fleet import parse_fleet
from lsndp.formats.instances.partners import parse_partners
from lsndp.formats.instances.ports import parse_ports, port_names, read_port_table, time_zones
from lsndp.formats.instances.reefers import refuse_unread_reefers
from lsndp.formats.mapping import FileMapping
from lsndp.formats.tables.reader import read_table
from lsndp.formats.tables.schema import Schema
from lsndp.formats.tables.table import Table
from lsndp.problem import VIAS, DecimalMark, Instance, Parameters, Routes, Rules


def assemble(
    name: str,
    sources: Mapping[str, TableSource],
    mapping: FileMapping,
    decimal: DecimalMark | None,
    rules: Rules | None,
    parameters: Parameters,
    problems: Problems,
) -> Instance:
    """Read and check the tables, and raise one error for their problems and any found before.

    The instance holds every listed port, since one without demand can be a hub.
    """
    tables: dict[str, Table] = {}
    names = None
    for stem, source in (each for each in sources.items() if each[0] != "partners"):
        with problems.catching(source):
            if stem == "ports":
                tables[stem] = read_port_table(source, mapping, decimal)
                names = None if "code" in tables[stem].missing else port_names(tables[stem])
            else:
                read = read_feed_table if stem == "demand" else read_table
                tables[stem] = read(source, Schema(stem, mapping, names), decimal)
    ports = parse_ports(tables["ports"]) if "ports" in tables else ()
    zones = {port.cabotage for port in ports if not tables["ports"].problems} - {""}
    fleet = parse_fleet(tables["fleet"], sorted(zones)) if "fleet" in tables else ()
    demand, listed = tables.get("demand"), tables.get("distances")
    if demand and any(vessel.reefer_plugs_ffe is not None for vessel in fleet):
        refuse_unread_reefers(demand)
    # Without the ports a feed's codes cannot be checked, but its numbers can.
    codes = names.names if names else {*demand["origin"], *demand["destination"]} if demand else ()
    index = {code: at for at, code in enumerate(codes)}
    feed = parse_demands(demand, index) if demand else None
    shape = (len(VIAS), len(ports), len(ports))
    routes, lines = Routes(*np.full((2, *shape), np.inf)), np.zeros(shape, dtype=np.int64)
    if listed and names:
        routes, lines = parse_routes(listed, index)
    problems += [found for table in tables.values() for found in table.all_problems()]
    problems.raise_if_any()
    assert feed
    mapping = replace(mapping, time_zones=time_zones(tables["ports"]))
    instance = Instance(name, ports, fleet, routes, feed[0], history=feed[1], _mapping=mapping)
    plausibility.refuse_impossible(instance, tables, lines)
    instance = replace(completed(instance, tables, lines), parameters=parameters).with_rules(rules)
    if "partners" in sources:
        table = read_table(sources["partners"], Schema("partners", mapping, names), decimal)
        instance = replace(instance, partners=parse_partners(table, instance))
    tables["ports"].doubt(plausibility.ports_out_of_reach(instance))
    tables["demand"].doubt(plausibility.impossible_limits(instance))
    return instance
