"""The folders under ``tests/cases``. A case's ``clean`` holds only the files that differ."""

import shutil
from pathlib import Path

CASES = Path(__file__).parents[2] / "cases"


def clean_twin(case: str, folder: Path) -> Path:
    """Write the whole of a case's corrected instance."""
    for part in ("bad", "clean"):
        shutil.copytree(CASES / case / part, folder, dirs_exist_ok=True)
    return folder
