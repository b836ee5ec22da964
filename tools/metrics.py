"""Writes the metrics and the plot of ``dvc.yaml``, from a folder's ``evaluation.json``."""

import json
import sys
from pathlib import Path


def main(folder: Path) -> None:
    """Write ``metrics.json`` and ``account.json`` beside it."""
    found = json.loads((folder / "evaluation.json").read_bytes())
    metrics = {name: round(found[name]) for name in ("profit_usd", "carried_ffe", "rejected_ffe")}
    account = [{"line": line, "usd": round(usd)} for line, usd in found["costs"].items()]
    (folder / "metrics.json").write_text(json.dumps(metrics | {"services": len(found["services"])}))
    (folder / "account.json").write_text(json.dumps(account))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
