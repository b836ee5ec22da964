"""A quarantined feed's pages, in a browser. `visit` fails if one asks for anything else."""

import re

import pytest

from lsndp.pipeline.feeds.findings import BadFeedError
from lsndp.pipeline.feeds.validation import check_feed
from tests.feeds import drop, feed_text
from tests.report.browser import rows, text


def test_the_pages_load_nothing_and_a_users_text_stays_text(visit, tmp_path):
    cells = ["<b>Ålesund</b>", "<img/src=x.png>", "![x](x.png)", "$x{{x}}"]
    bad = "".join(f"{cell},NLRTM,5,900\n" for cell in cells) + "CNSHA,NLRTM,-5,900\n"
    with pytest.raises(BadFeedError):
        check_feed("example", drop(tmp_path, "bad.csv", feed_text() + bad), data_docs=tmp_path)

    pages = {file.stem: visit(file) for file in tmp_path.rglob("*.html")}

    assert pages.keys() == {"index", "columns", "rows"}
    assert "line 56: ffe_per_week is -5" in text(pages["index"], "section")
    for name in ("index", "rows"):
        assert all(cell.lower() in text(pages[name], "body").lower() for cell in cells)
    assert ["Unsuccessful Expectations", "2"] in rows(pages["rows"], "table")
    assert [row[0] for row in rows(pages["rows"], "table")].count("\N{BALLOT X}") == 2
    for page in pages.values():
        assert not re.search(r"https?:|<(script|link|img|b)\b", page.content())
        links = page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))")
        assert set(links) <= {"../failing_rows.csv", *(f"{name}.html" for name in pages)}
