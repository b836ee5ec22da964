"""Great Expectations' Data Docs, as pages that run no script and load nothing."""

import tempfile
from collections.abc import Sequence
from html import escape
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from lsndp.pipeline.feeds.findings import FeedProblem

_MOST_LISTED = 100
_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 70em; margin: 1em auto; padding: 0 1em }
h5, h6 { font-size: 1em; margin: 1em 0 0.3em }
table { border-collapse: collapse; margin: 0.5em 0 }
td, th { border: 1px solid #bbb; padding: 0.3em 0.6em; text-align: left; vertical-align: top }
td, li { overflow-wrap: break-word }
</style>
"""
_KEPT = {"div", "span", "p", "strong", "ul", "ol", "li", "table", "tbody", "tr", "td", "th"}
_KEPT |= {f"h{level}" for level in range(1, 7)}
_DROPPED = {"head", "script", "style", "nav", "footer", "button"}
_ICONS = {"fa-check-circle": "\N{CHECK MARK}", "fa-times": "\N{BALLOT X}"}


def write_data_docs(context: Any, folder: Path, problems: Sequence[FeedProblem]) -> None:
    """Write a page for each suite that has run in a context, and an index with the problems."""
    folder.mkdir(parents=True, exist_ok=True)
    links = ""
    with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
        site = {
            "class_name": "SiteBuilder",
            "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
            "store_backend": {
                "class_name": "TupleFilesystemStoreBackend",
                "base_directory": scratch,
            },
            "show_how_to_buttons": False,
        }
        context.add_data_docs_site("feed", site)
        context.build_data_docs(build_index=False)
        results = Path(scratch, "validations")
        for file in sorted(results.rglob("*.html")):
            suite, plain = file.relative_to(results).parts[0], _PlainPage()
            plain.feed(file.read_text("utf-8"))
            body = f'<p><a href="index.html">Back</a></p>{"".join(plain.parts)}'
            _write(folder / f"{suite}.html", f"Great Expectations: {suite}", body)
            links += f'<li><a href="{suite}.html">{suite}</a></li>'
    items = "".join(f"<li>{escape(str(each))}</li>" for each in problems[:_MOST_LISTED])
    body = (
        f'<section><ul>{items}</ul><p><a href="../failing_rows.csv">failing_rows.csv</a> has every '
        f"problem ({len(problems):,}).</p></section>"
        f"<h2>The results of Great Expectations</h2><ul>{links}</ul>"
    )
    _write(folder / "index.html", "Why this feed is in quarantine", body)


def _write(path: Path, title: str, body: str) -> None:
    page = f"{_HEAD}<title>{title}</title>\n<h1>{title}</h1>\n{body}\n</html>\n"
    path.write_text(page, "utf-8", "backslashreplace")


class _PlainPage(HTMLParser):
    """Keeps the text, headings, lists and tables that a page shows at first, with no attribute."""

    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._dropping, self._depth = "", 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        classes = (given.get("class") or "").split()
        is_control = "col-md-2" in classes or given.get("data-toggle") == "collapse"
        is_hidden = "collapse" in classes or "hidden" in given
        if not self._depth and (tag in _DROPPED or is_control or is_hidden):
            self._dropping = tag
        if tag == self._dropping:
            self._depth += 1
        elif not self._depth:
            self.parts += [f"<{tag}>"] * (tag in _KEPT) + [_ICONS.get(each, "") for each in classes]

    def handle_endtag(self, tag: str) -> None:
        if tag == self._dropping:
            self._depth -= 1
            self._dropping = tag if self._depth else ""
        elif not self._depth and tag in _KEPT:
            self.parts.append(f"</{tag}>")

    def handle_data(self, data: str) -> None:
        if not self._depth:
            self.parts.append(escape(data) if data.strip() else " ")
