"""An earlier release built beside this code, and either one as a process that does timed work."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks import runs
from lsndp.formats.instances.linerlib import checkout_path

COMMIT = "d2f238b"
_ROOT = runs.FOLDER.parent
_PROGRAMS = Path(sys.executable).parent

Ask = Callable[..., runs.Row]


def installed() -> Path:
    """The folder with that release's package, which is built from git the first time."""
    folder = Path(sys.prefix) / "releases" / COMMIT
    if not folder.exists():
        with tempfile.TemporaryDirectory() as source:
            tar = subprocess.check_output(["git", "archive", COMMIT], cwd=_ROOT)
            subprocess.run(["tar", "-x", "-C", source], input=tar, check=True)
            install = ["pip", "install", "--no-deps", "--no-build-isolation", "--target"]
            subprocess.run(
                [_PROGRAMS / "uv", *install, folder, "--python", sys.executable, source],
                env=os.environ | {"PATH": f"{_PROGRAMS}{os.pathsep}{os.environ['PATH']}"},
                check=True,
            )
    return folder


def file(path: Path) -> str:
    """The text of a file of this repository as the release had it."""
    name = f"{COMMIT}:{path.relative_to(_ROOT).as_posix()}"
    return subprocess.check_output(["git", "show", name], cwd=_ROOT, text=True)


@contextmanager
def process(*, released: bool) -> Iterator[Ask]:
    """Give a function that has `benchmarks/side.py` do one task, with the release or this code."""
    package = installed() if released else _ROOT
    env = os.environ | {"PYTHONPATH": str(package), "LSNDP_LINERLIB": str(checkout_path())}
    command = [sys.executable, "-P", str(runs.FOLDER / "side.py")]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env, text=True
    ) as side:

        def ask(task: str, job: runs.Job, feed: Path | None = None, **arguments: Any) -> runs.Row:
            assert side.stdin
            assert side.stdout
            if feed is None and job.rules != "standard":
                feed = runs.revised_feed(job.instance)
            instance = [job.instance, job.rules, feed]
            print(json.dumps([task, instance, arguments], default=str), file=side.stdin, flush=True)
            answer: runs.Row = json.loads(side.stdout.readline())
            assert Path(answer.pop("package")).parent == package
            return answer

        yield ask
