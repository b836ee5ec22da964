"""Cloning LINERLIB, which states no licence and so cannot be bundled."""

import os
import subprocess
import tempfile
from pathlib import Path

from lsndp.formats.instances.linerlib import checkout_path
from lsndp.problem import InputError, LsndpError

REPOSITORY = "https://github.com/blof/LINERLIB.git"
COMMIT = "abfc059523b9c830a1a73b0bb9bbab71807b0b78"


def fetch_linerlib(
    folder: str | Path | None = None, *, repository: str = REPOSITORY, commit: str = COMMIT
) -> Path:
    """Clone LINERLIB at the pinned commit, and return the checkout's absolute path.

    The default folder is the one that instances are read from. A checkout that is already at
    the commit is left as it is, and a failed clone leaves no folder behind.
    """
    target = checkout_path() if folder is None else Path(folder).expanduser().absolute()
    try:
        if target.exists() and any(target.iterdir()):
            if not (target / ".git").exists() or _git("-C", target, "rev-parse", "HEAD") != commit:
                raise InputError(
                    f"{target} is not empty, and is not a clone of LINERLIB at commit "
                    f"{commit[:7]}: name another folder"
                )
            return target
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".linerlib-", dir=target.parent) as scratch:
            clone = Path(scratch) / "clone"
            _git("clone", "--quiet", "--no-checkout", "--", repository, clone)
            _git("-C", clone, "checkout", "--quiet", "--detach", commit)
            clone.replace(target)
    except OSError as error:
        raise InputError(f"{target}: cannot hold LINERLIB: {error.strerror}") from None
    return target


def _git(*arguments: str | Path) -> str:
    # Inside a git hook these variables would aim the commands at the user's own repository.
    inherited = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")
    environment = {name: value for name, value in os.environ.items() if name not in inherited}
    try:
        done = subprocess.run(
            ["git", *arguments],
            env=environment | {"GIT_TERMINAL_PROMPT": "0"},
            capture_output=True,
            text=True,
            errors="replace",
        )
    except FileNotFoundError:
        raise LsndpError("fetching LINERLIB needs git, which is not installed") from None
    if done.returncode != 0:
        raise LsndpError(f"git could not fetch LINERLIB: {done.stderr.strip()}")
    return done.stdout.strip()
