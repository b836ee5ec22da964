"""The folder that holds the DVC store, the embedded database and the feed inbox."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from lsndp.formats.atomic import replace_file
from lsndp.store.errors import StoreError

FORMAT = 1


@dataclass(frozen=True)
class Workspace:
    """A workspace at an absolute path, which need not exist yet."""

    root: Path

    @classmethod
    def from_environment(cls) -> "Workspace":
        """The workspace that ``LSNDP_WORKSPACE`` names, or else ``./workspace``."""
        return cls(Path(os.environ.get("LSNDP_WORKSPACE") or "workspace").expanduser().resolve())

    @property
    def postgres(self) -> Path:
        """The folder of the embedded database."""
        return self.root / "postgres"

    @property
    def artifacts(self) -> Path:
        """The DVC project that versions feeds and models."""
        return self.root / "artifacts"

    @property
    def inbox(self) -> Path:
        """Where feeds are dropped, in a folder for each instance."""
        return self.root / "inbox"

    @property
    def quarantine(self) -> Path:
        """Where the feeds that failed their checks are kept."""
        return self.root / "quarantine"

    @property
    def reports(self) -> Path:
        """Where each published design's report is written."""
        return self.root / "reports"

    def prepare(self) -> None:
        """Create the workspace if it is new, and refuse one that this version cannot read."""
        self.root.mkdir(parents=True, exist_ok=True)
        marker = self.root / "workspace.json"
        with FileLock(self.root / ".workspace.lock"):
            if not marker.exists():
                replace_file(marker, json.dumps({"format": FORMAT}).encode() + b"\n")
        try:
            found = json.loads(marker.read_bytes())["format"]
        except (ValueError, KeyError, TypeError):
            raise StoreError(f"{marker} is damaged: it does not state a format") from None
        if found != FORMAT:
            raise StoreError(
                f"the workspace {self.root} has format {found!r}, but this version of lsndp "
                f"reads format {FORMAT}; upgrade lsndp, or set LSNDP_WORKSPACE to another folder"
            )
