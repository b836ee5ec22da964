import pytest

from lsndp.formats import demand_path
from lsndp.pipeline.feeds.findings import BadFeedError
from lsndp.pipeline.feeds.validation import validate_feed
from lsndp.problem import InputError

HEADER = "origin,destination,ffe_per_week,revenue_usd_per_ffe,transit_days\n"


@pytest.fixture
def feed(tmp_path):
    return tmp_path / "feed.csv"


def test_every_failing_row_is_named_once_with_its_cause(feed):
    rows = [
        "CNSHA,NLRTM,10,2000,",
        "",
        "CNSHX,NLRTM,10,2000,30",
        "NLRTM,nlrtm,10,2000,30",
        ",,10,2000,30",
        "CNSHA,NLRTM,-4,,30",
        "CNSHA,NLRTM,inf,nan,{soon}",
    ]
    feed.write_text(HEADER + "\n".join(rows))

    with pytest.raises(BadFeedError) as raised:
        validate_feed("example", feed)

    assert str(raised.value).split("\n  - ") == [
        f"the feed {feed} is refused:",
        "line 4: origin 'CNSHX' is not a known port (did you mean CNSHA?)",
        "line 5: origin and destination are both NLRTM",
        "line 6: destination is blank",
        "line 6: origin is blank",
        "line 7: ffe_per_week is -4, but must be from 0 to 1,000,000,000,000",
        "line 7: revenue_usd_per_ffe is blank",
        "line 8: ffe_per_week is inf, but must be from 0 to 1,000,000,000,000",
        "line 8: revenue_usd_per_ffe 'nan' is not a plain number",
        "line 8: transit_days '{soon}' is not a plain number",
    ]


def test_bad_penalties_limits_and_reefers_are_named_with_the_other_faults(feed):
    terms = ["Acme,5000,direct,40RF", ",,,", ",-1,1.5,no", ",high,101,perhaps"]
    rows = [
        f"CNSHA,NLRTM,{ffe},2000,,{each}" for ffe, each in zip((1, 2, 3, -4), terms, strict=True)
    ]
    header = HEADER.strip() + ",customer,rejection_usd_per_ffe,max_transshipments,reefer"
    feed.write_text("\n".join([header, *rows]))

    with pytest.raises(BadFeedError) as raised:
        validate_feed("example", feed)

    assert [str(each).partition(": give")[0] for each in raised.value.problems] == [
        "line 4: max_transshipments is 1.5, but must be a whole number from 0 to 100",
        "line 4: rejection_usd_per_ffe is -1, but must be from 0 to 1,000,000,000,000",
        "line 5: ffe_per_week is -4, but must be from 0 to 1,000,000,000,000",
        "line 5: max_transshipments is 101, but must be a whole number from 0 to 100",
        "line 5: reefer 'perhaps' is not yes, no, or a type such as 40RF",
        "line 5: rejection_usd_per_ffe 'high' is not a plain number",
    ]


def test_a_long_list_is_cut_in_the_message_only(feed):
    feed.write_text(HEADER + "CNSHA,NLRTM,10,-1,\n" * 300)
    with pytest.raises(BadFeedError, match="and 250 more") as raised:
        validate_feed("example", feed)
    assert [problem.line for problem in raised.value.problems] == list(range(2, 302))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER + "CNSHA,NLRTM,0,2000,", "no row has an ffe_per_week above 0"),
        (HEADER + ",,many,,", "line 2: ffe_per_week 'many' is not a plain number"),
        (HEADER + "CNSHA,NLRTM,1.860,2000,", "line 2: ffe_per_week 1.860 is ambiguous"),
        ("origin,destination,ffe_per_week\nCNSHA,NLRTM,10", "lacks the column revenue_usd_per_ffe"),
        (HEADER, "has a header but no rows"),
    ],
)
def test_a_feed_that_is_unusable_as_a_whole_is_refused(feed, text, cause):
    feed.write_text(text)
    with pytest.raises(InputError, match=cause) as raised:
        validate_feed("example", feed)
    assert str(feed) in str(raised.value)


def test_a_feed_may_repeat_a_lane_and_omit_transit_times(feed):
    feed.write_text("Origin;Destination;FFEPerWeek;Revenue_1\ncnsha;NLRTM;1;9\nCNSHA;NLRTM;0;8")
    assert validate_feed("example", feed).demands.ffe_per_week.tolist() == [1, 0]


@pytest.mark.parametrize("name", ["Mediterranean", "WorldSmall", "WorldLarge"])
def test_linerlibs_irregular_feeds_pass(linerlib, name):
    feed = demand_path(name)
    rows = len(feed.read_text().strip().splitlines()) - 1
    assert len(validate_feed(name, feed).demands) == rows
