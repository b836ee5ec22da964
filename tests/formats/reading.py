"""Reading one table, for the tests that look at its cells."""

from lsndp.formats import demand_path, feed_table


def feed_of(path, **mapping):
    """A feed for the example's ports."""
    return feed_table("example", path, None, mapping)


def known_ports(source):
    return set(feed_table(source, demand_path(source)).schema.ports.names)


def causes(table):
    return [(line, cause) for _, line, cause in table.problems]
