"""A quarantined feed's pages, in a browser with no network."""

import pytest

from lsndp.pipeline.feeds.findings import BadFeedError
from lsndp.pipeline.feeds.validation import validate_feed
from tests.feeds import drop, feed_text


def test_the_cause_is_readable_offline_and_a_users_text_stays_text(browser, tmp_path):
    feed = drop(tmp_path, "bad.csv", feed_text() + "<b>Ålesund</b>,NLRTM,-5,900\n")
    with pytest.raises(BadFeedError):
        validate_feed("example", feed, data_docs=tmp_path / "pages")

    with browser.new_page(offline=True) as page:
        page.goto((tmp_path / "pages" / "index.html").as_uri())
        shown = page.locator("section li:visible").all_inner_texts()

    assert len(shown) == 2
    assert shown[0].startswith("line 52: ffe_per_week is -5")
    assert "<b>ålesund</b>" in shown[1].lower()
