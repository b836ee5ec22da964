"""A run's settings and curves, written by DVCLive."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dvclive import Live

from lsndp.agent.files import write_file, writing


class _FolderOnly(Live):
    """DVCLive otherwise runs ``dvc init`` in any git repository around the working folder, and
    reports to DVC Studio if it finds a token."""

    def _init_dvc(self) -> None:
        pass

    def _init_studio(self) -> None:
        pass


class Curves:
    """Starts afresh, or after ``steps`` steps of a killed run, whose later rows are dropped."""

    def __init__(self, folder: Path, params: dict[str, Any], steps: int) -> None:
        self._folder = folder
        with writing(folder):
            # A kill may have cut these short, and both are written again.
            for name in ("metrics.json", "params.yaml"):
                (folder / name).unlink(missing_ok=True)
            self._live = _FolderOnly(
                str(folder), resume=steps > 0, save_dvc_exp=False, dvcyaml=None
            )
            self._live.log_params(params)
            for curve in Path(self._live.plots_dir).rglob("*.tsv"):
                _drop_rows_after(curve, steps)

    def log(self, step: int, figures: Mapping[str, float]) -> None:
        self._live.step = step
        with writing(self._folder):
            for name, value in figures.items():
                self._live.log_metric(name, value)
            self._live.make_summary()


def _drop_rows_after(curve: Path, step: int) -> None:
    header, *rows = curve.read_bytes().splitlines(keepends=True) or [b""]
    kept = [row for row in rows if row.endswith(b"\n") and int(row.split(b"\t")[0]) <= step]
    if kept:
        write_file(curve, b"".join([header, *kept]))
    else:
        curve.unlink()
