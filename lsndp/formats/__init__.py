"""Reading and writing instances, demand feeds and networks."""

from lsndp.formats.instances.fetch import fetch_linerlib
from lsndp.formats.instances.sources import demand_path, feed_table, instance_name, read_instance
from lsndp.formats.instances.writing import write_distances, write_feed, write_instance
from lsndp.formats.networks.network_file import read_network, write_network

__all__ = [
    "demand_path",
    "feed_table",
    "fetch_linerlib",
    "instance_name",
    "read_instance",
    "read_network",
    "write_distances",
    "write_feed",
    "write_instance",
    "write_network",
]
