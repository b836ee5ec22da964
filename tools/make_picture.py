"""Take the README's picture: ``python -m tools.make_picture [SECONDS]``. It needs Chromium.

It runs the job as ``make run`` does, and puts the report's opening beside its map.
"""

import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

PICTURE = Path(__file__).parents[1] / "docs" / "example.png"
_OPENING_PX, _MAP_PX, _HEIGHT_PX = 1100, 640, 840


def report(workspace: str, seconds: str) -> Path:
    """Run the job in a workspace and a database of its own, and return the report."""
    others = {name: value for name, value in os.environ.items() if not name.startswith("LSNDP_")}
    environment = others | {"LSNDP_WORKSPACE": workspace}
    lsndp = [sys.executable, "-m", "lsndp"]
    run = f"run regional --max-changes 3 --change-cost 5000 --time-limit {seconds} --json"
    try:
        printed = subprocess.check_output([*lsndp, *run.split()], env=environment)
    finally:
        subprocess.run([*lsndp, "db", "stop"], env=environment, check=True)
    return Path(json.loads(printed)["report"])


def picture(html: Path) -> Image.Image:
    """Return the top of the report, with the map on its right."""
    whole = Image.new("RGB", (_OPENING_PX + _MAP_PX, _HEIGHT_PX))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for left, width, top in ((0, _OPENING_PX, "body"), (_OPENING_PX, _MAP_PX, "#network")):
            page = browser.new_page(viewport={"width": width, "height": _HEIGHT_PX})
            page.goto(html.as_uri())
            page.eval_on_selector(top, "it => scrollBy(0, it.getBoundingClientRect().top - 20)")
            whole.paste(Image.open(io.BytesIO(page.screenshot())), (left, 0))
    return whole


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        taken = picture(report(folder, sys.argv[1] if sys.argv[1:] else "90"))
    taken.quantize(method=Image.Quantize.MEDIANCUT).save(PICTURE, optimize=True)
