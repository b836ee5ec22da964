from tests.postgres import database_url, server_url, workspace  # noqa: F401
