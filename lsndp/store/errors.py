"""The failures of storage that a user can mend."""

from lsndp.problem import LsndpError


class StoreError(LsndpError):
    """The workspace or the database cannot be used, or lacks what was asked for."""


class MissingArtifactError(StoreError):
    """A version that neither the workspace's DVC store nor the remote holds."""


class DamagedArtifactError(StoreError):
    """A version whose every copy differs from its hash."""
