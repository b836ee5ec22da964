"""Restoring the files of a model that the database names."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from lsndp.store import MissingArtifactError, Store
from lsndp.store.database.models import StoredModel
from lsndp.store.errors import DamagedArtifactError

_log = logging.getLogger(__name__)


@contextmanager
def restored_if_kept(
    store: Store, model: StoredModel | None, otherwise: str
) -> Iterator[tuple[StoredModel | None, Path | None]]:
    """Give a model with its checkpoint, or neither if there is no model or its files are lost.

    A database can outlive a workspace, and must not then block every later run. The warning of a
    lost model ends with ``otherwise``: what the caller does without it. A damaged model stops
    the run, since a backup may mend it; to go on without it, the user deletes the damaged file.
    """
    with ExitStack() as stack:
        checkpoint = None
        if model:
            try:
                checkpoint = stack.enter_context(store.artifacts.restored(model.md5, "model"))
            except MissingArtifactError as error:
                _log.warning("%s, so %s", error, otherwise)
                model = None
            except DamagedArtifactError as error:
                raise DamagedArtifactError(
                    f"{error}. To go on without the model, delete what is damaged"
                ) from None
        yield model, checkpoint
