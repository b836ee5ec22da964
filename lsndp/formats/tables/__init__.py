"""From a file or a DataFrame to a checked table, by the schemas in ``columns.toml``."""
