from tests.postgres import database_url, server_url, store, workspace  # noqa: F401
