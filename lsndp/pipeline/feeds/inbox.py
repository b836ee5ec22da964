"""A pass over the inbox, which takes each file that has been completely written."""

import logging
import shutil
import time
import uuid
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock

from lsndp import formats
from lsndp.pipeline import folders
from lsndp.pipeline.feeds import intake, quarantine, waiting
from lsndp.pipeline.feeds.findings import BadFeedError, FeedProblem
from lsndp.pipeline.feeds.noticing import has_new_mapping
from lsndp.pipeline.settings import InstanceSettings, Settings
from lsndp.problem import InputError, LsndpError
from lsndp.store import Store, StoreError
from lsndp.store.database.arrivals import (
    Arrival,
    find_arrival,
    last_own,
    newest_feed,
    quarantined_by,
    storable,
)

_log = logging.getLogger(__name__)

_OWN = "-own"
_MOST_CRASHES = 3
_REMINDER_S = 3600


def sweep(store: Store, settings: Settings, key: str) -> None:
    """Take every waiting feed, oldest first. One instance's fault does not stop the others.

    Raises
    ------
    StoreError
        If the database or the remote left a feed waiting, so that a retry may help.
    InputError
        If a pass with this ``key`` has put a feed in quarantine. Also if a user's file leaves a
        feed waiting, but at most once an hour for the same cause.
    """
    root, outages, faults = store.workspace.inbox, [], []
    root.mkdir(exist_ok=True)
    with FileLock(root / ".lock"):
        for instance in settings.instances:
            inbox = _Inbox(store, instance, settings.settle_seconds, key)
            try:
                inbox.take_all()
            except (LsndpError, OSError) as error:
                message = f"a feed of {instance.name} is left waiting: {error}"
                if isinstance(error, StoreError):
                    outages.append(message)
                elif inbox.should_report(message):
                    faults.append(message)
                else:
                    _log.warning("%s", message)
    served = {instance.name for instance in settings.instances}
    for entry in root.iterdir():
        if entry.name not in served and not entry.name.startswith("."):
            _log.warning("%s is ignored: feeds go in the folder of an instance", entry)
    faults += map(quarantine.notice, quarantined_by(store.database, key))
    if outages or faults:
        raise (StoreError if outages else InputError)("\n".join(outages + faults))


@dataclass(frozen=True)
class _Inbox:
    """One instance's folder.

    A file is first moved to a claim: a folder under ``.taken``, whose name is its arrival's key.
    That is deleted once the arrival is recorded, so a crash neither loses a feed nor repeats it.
    """

    store: Store
    settings: InstanceSettings
    settle_s: float
    sweep_key: str

    @property
    def _taken(self) -> Path:
        return self.store.workspace.inbox / self.settings.name / ".taken"

    def take_all(self) -> None:
        self._taken.mkdir(parents=True, exist_ok=True)
        folders.claim(self.store.database, self.settings)
        for claim in sorted(filter(Path.is_dir, self._taken.iterdir())):
            self._receive(claim)
        if own := self._changed_own_feed():
            shutil.copyfile(own, self._taken / "copy")
            self._claim(self._taken / "copy", own.name, _OWN)
        unreadable = None
        for file in waiting.oldest_first(self._taken.parent):
            try:
                complete = waiting.is_complete(file, self.settle_s)
            except OSError as error:
                complete, unreadable = False, error
            if complete:
                self._claim(file, file.name)
        if unreadable:
            raise unreadable
        (self._taken / "fault").unlink(missing_ok=True)

    def should_report(self, message: str) -> bool:
        told, text = self._taken / "fault", storable(message)
        try:
            fresh = told.exists() and time.time() - told.stat().st_mtime < _REMINDER_S
            if fresh and told.read_text("utf-8") == text:
                return False
            told.write_text(text, "utf-8")
        except OSError as error:
            _log.warning("%s", error)
        return True

    def _changed_own_feed(self) -> Path | None:
        try:
            own = formats.demand_path(self.settings.source)
        except InputError:  # a folder that is served from the inbox needs none
            return None
        last = last_own(self.store.database, self.settings.name)
        changed = last is None or last.own_md5 != folders.md5_of(own) or self._has_new_sense(last)
        return own if changed and waiting.is_complete(own, self.settle_s) else None

    def _has_new_sense(self, own: Arrival) -> bool:
        """A new mark or mapping must not bring the own feed back over a later one."""
        newest = newest_feed(self.store.database, self.settings.name)
        superseded = newest is not None and newest.arrived_at > own.arrived_at
        is_new = own.mark_known and self.settings.decimal not in (None, own.decimal_mark)
        return (is_new or has_new_mapping(self.settings, own)) and not superseded

    def _claim(self, file: Path, name: str, mark: str = "") -> None:
        claim = self._taken / f"{datetime.now(UTC):%Y-%m-%dT%H%M%S}-{uuid.uuid4().hex[:8]}{mark}"
        claim.mkdir()
        file.rename(claim / name)
        self._receive(claim)

    def _receive(self, claim: Path) -> None:
        store, key, tally = self.store, claim.name, claim / ".crashes"
        feeds = [file for file in claim.iterdir() if file != tally]
        if feeds and not find_arrival(store.database, self.settings.name, key):
            delivery = intake.delivery_of(store, self.settings, feeds[0], own=key.endswith(_OWN))
            delivery = replace(delivery, sweep_key=self.sweep_key)
            crashes = tally.read_bytes() if tally.exists() else b""
            if len(crashes) >= _MOST_CRASHES:
                cause = FeedProblem(None, f"checking it ended in a crash {len(crashes)} times")
                quarantine.hold(store, key, feeds[0], BadFeedError(feeds[0], (cause,)), delivery)
            else:
                # Counted beforehand, since a file that exhausts the memory leaves no other sign.
                tally.write_bytes(crashes + b".")
                try:
                    intake.receive(store, key, self.settings, feeds[0], delivery)
                except (LsndpError, OSError):
                    tally.write_bytes(crashes)
                    raise
        shutil.rmtree(claim)
