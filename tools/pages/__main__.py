from pathlib import Path
from tempfile import TemporaryDirectory

from lsndp.store.database.connection import Database
from lsndp.store.database.embedded import EmbeddedPostgres
from tools.pages import columns, commands, settings, views, write

write("columns.md", columns.markdown())
write("commands.md", commands.markdown())
write("settings.md", settings.markdown())

with TemporaryDirectory() as folder:
    server = EmbeddedPostgres(Path(folder) / "postgres")
    try:
        database = Database(server.start(), server.password)
        database.migrate()
        write("views.md", views.markdown(database))
    finally:
        server.stop()
