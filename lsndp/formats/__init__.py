"""Reading and writing instances, demand feeds and networks."""

from lsndp.formats.instances.feed import read_feed_table
from lsndp.formats.instances.fetch import fetch_linerlib
from lsndp.formats.instances.sources import (
    demand_path,
    feed_cells,
    instance_name,
    known_ports,
    read_instance,
)
from lsndp.formats.instances.writing import write_distances, write_feed, write_instance
from lsndp.formats.networks.network_file import read_network, write_network
from lsndp.formats.tables.reader import Table

__all__ = [
    "Table",
    "demand_path",
    "feed_cells",
    "fetch_linerlib",
    "instance_name",
    "known_ports",
    "read_feed_table",
    "read_instance",
    "read_network",
    "write_distances",
    "write_feed",
    "write_instance",
    "write_network",
]
