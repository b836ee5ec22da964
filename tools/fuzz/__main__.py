"""Fuzz the readers with atheris. Anything but a result or an `InputError` is a finding."""

import argparse
import logging
import subprocess
import sys
import traceback
import warnings
from pathlib import Path
from random import Random

from tools.fuzz.mutations import rearranged

NAMES = ("tables", "numbers", "networks", "scenarios")
MEMORY_MB = 2000
MOST_SECONDS_AN_INPUT = 20


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.fuzz", description=__doc__)
    parser.add_argument("targets", nargs="*", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    parser.add_argument("--out", type=Path, default=Path("fuzzing"), help="inputs and findings")
    parser.add_argument("--here", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if unknown := set(given.targets) - set(NAMES):
        parser.error(f"unknown target {min(unknown)}")
    if given.here:
        _fuzz(given.targets[0], given.seconds, given.out / given.targets[0])
    failed = False
    for name in given.targets or NAMES:
        findings = given.out / name / "findings"
        # libFuzzer ends the process that it runs in.
        options = ["--here", f"--seconds={given.seconds}", f"--out={given.out}"]
        run = subprocess.run([sys.executable, "-m", "tools.fuzz", name, *options], check=False)
        found = sorted(findings.glob("*"))
        print(f"{name}: {len(found)} findings", *found, sep="\n  ")
        failed |= bool(run.returncode or found)
    return int(failed)


def _fuzz(name: str, seconds: int, folder: Path) -> None:
    """Keep the first input that fails at each line, and go on. Earlier findings are tried again."""
    import atheris

    with atheris.instrument_imports(include=["lsndp", "tomllib"]):
        from tools.fuzz.targets import TARGETS

    target, corpus, findings = TARGETS[name], folder / "corpus", folder / "findings"
    for each in (corpus, findings):
        each.mkdir(parents=True, exist_ok=True)
    for earlier in findings.iterdir():
        earlier.replace(corpus / earlier.name)
    for number, seed in enumerate(target.seeds):
        (corpus / f"seed-{number}").write_bytes(seed)
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in target.words)
    (folder / "words").write_text("".join(f'"{word}"\n' for word in escaped))
    # Warnings are formatted, so that one that cannot be is found, and then thrown away.
    handler = logging.Handler()
    handler.emit = lambda record: record.getMessage()
    logging.getLogger().addHandler(handler)
    warnings.simplefilter("error", RuntimeWarning)

    def attempt(data: bytes) -> None:
        try:
            target.survives(data, folder / "input")
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            last = [frame for frame in frames if "lsndp" in Path(frame.filename).parts] or frames
            place = f"{Path(last[-1].filename).stem}-{last[-1].lineno}"
            if not (file := findings / f"{type(error).__name__}-{place}").exists():
                file.write_bytes(data)
                traceback.print_exception(error, limit=-6)

    def mutate(data: bytes, most: int, seed: int) -> bytes:
        rng = Random(seed)
        if b"," in data and rng.random() < 0.6:
            return rearranged(data, target.words, rng)[:most]
        return atheris.Mutate(data, most)

    flags = {
        "max_total_time": seconds,
        "rss_limit_mb": MEMORY_MB,
        "timeout": MOST_SECONDS_AN_INPUT,
        "max_len": 8192,
        "entropic_scale_per_exec_time": 1,
        "dict": folder / "words",
        "artifact_prefix": f"{findings}/",
        "print_final_stats": 1,
        "verbosity": 0,
    }
    atheris.Setup(
        [name, str(corpus), *(f"-{k}={v}" for k, v in flags.items())],
        attempt,
        custom_mutator=mutate,
    )
    atheris.Fuzz()


if __name__ == "__main__":
    sys.exit(main())
