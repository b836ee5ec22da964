"""Run the examples of the Python guide: ``python tools/check_guide.py``.

It needs only an installed lsndp, so it also checks a wheel. The examples write their files into
the working folder.
"""

import doctest
import re
import sys
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "python.md"


def run(page: Path = PAGE) -> doctest.TestResults:
    """Run a page's examples as one session, and print the first whose output is not as shown."""
    # A fence would be read as output. Blanking it keeps the numbers of the lines.
    text = re.sub(r"(?m)^```.*$", "", page.read_text("utf-8"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    flags = doctest.NORMALIZE_WHITESPACE | doctest.REPORT_ONLY_FIRST_FAILURE
    return doctest.DocTestRunner(verbose=False, optionflags=flags).run(examples)


if __name__ == "__main__":
    failed, attempted = run()
    print(f"{PAGE.name}: {attempted - failed} of {attempted} examples ran as shown")
    sys.exit(1 if failed or not attempted else 0)
