"""What the job keeps: runs and designs in PostgreSQL, feeds and models in DVC."""

from lsndp.store.errors import MissingArtifactError, StoreError
from lsndp.store.location import Store, open_database, open_store, read_store, stop_embedded

__all__ = [
    "MissingArtifactError",
    "Store",
    "StoreError",
    "open_database",
    "open_store",
    "read_store",
    "stop_embedded",
]
