"""The values of a demand feed."""

import numpy as np
import pytest

from lsndp.formats import read_instance
from lsndp.problem import InputError


def test_a_feed_replaces_the_demand_and_keeps_its_order(feed):
    path = feed("NLRTM,CNSHA,0,900", "CNSHA,NLRTM,1e2,2000", "CNSHA,NLRTM,7.5,2100")
    instance = read_instance("example", demand=path)
    demands = instance.demands
    assert [instance.ports[port].code for port in demands.origin] == ["NLRTM", "CNSHA", "CNSHA"]
    assert demands.ffe_per_week.tolist() == [0, 100, 7.5]
    assert demands.revenue_usd_per_ffe.tolist() == [900, 2000, 2100]
    assert np.isnan(demands.transit_days).all()


def test_every_bad_row_is_named_in_one_error(feed):
    rows = {
        "CNSHA,NLRTN,1,1": "destination 'NLRTN' is not a known port (did you mean NLRTM?)",
        ",NLRTM,1,1": "origin is blank",
        "CNSHA,cnsha,1,1": "origin and destination are both CNSHA",
        "CNSHA,NLRTM,-4,1": "ffe_per_week must not be negative, but is -4",
        "CNSHA,NLRTM,nan,1": "ffe_per_week 'nan' is not a plain number",
        "CNSHA,NLRTM,1,inf": "revenue_usd_per_ffe 'inf' is not a plain number",
        "CNSHA,NLRTM,1e99,1": "ffe_per_week 1e+99 is too large",
        "CNSHA,NLRTM,1_0,1": "ffe_per_week '1_0' is not a plain number: write it like 1234.5",
        'CNSHA,NLRTM,"1,860",1': "ffe_per_week 1,860 is ambiguous: "
        "give --decimal point if it is 1860, or --decimal comma if it is 1.86",
        "CNSHA,NLRTM,2,350,1": "has 5 cells, but the header has 4",
        "Total,,785,": "'Total' is a row of totals: remove it, or say "
        'demand.skip.origin = "Total", under [mapping] in instance.toml or with --map',
        "CNSHA,NLRTM,1,": "revenue_usd_per_ffe is blank",
    }
    path = feed(*rows)
    with pytest.raises(InputError) as error:
        read_instance("example", demand=path)
    assert str(error.value).splitlines()[1:] == [
        f"  - {path}, line {line}: {cause}" for line, cause in enumerate(rows.values(), start=2)
    ]


def test_a_long_list_of_problems_is_cut_short_with_its_count(feed):
    with pytest.raises(InputError, match=r"(?s)has 80 problems.*line 51.*and 30 more$"):
        read_instance("example", demand=feed(*["CNSHA,NLRTM,-1,1"] * 80))


@pytest.mark.parametrize("other", ["77", "1.86"])
def test_a_point_that_may_separate_thousands_is_not_guessed(feed, other):
    """1.86 settles nothing, since a spreadsheet turns 1.860 into it."""
    path = feed(f"NLRTM,CNSHA,{other},900", "CNSHA,NLRTM,1.860,2000")
    with pytest.raises(InputError, match=r"line 3: .* 1\.860 is ambiguous: give --decimal comma"):
        read_instance("example", demand=path)


@pytest.mark.parametrize("other", ["0.125", "1215.000", "7.3333"])
def test_the_rest_of_the_column_can_show_that_points_are_decimal(feed, other):
    path = feed(f"NLRTM,CNSHA,{other},900", "CNSHA,NLRTM,1.860,2000")
    assert read_instance("example", demand=path).demands.ffe_per_week[1] == 1.86


@pytest.mark.parametrize(
    ("quantities", "rates", "decimal", "expected"),
    [
        (["1.860", "77"], ["900", "900"], "comma", [1860, 77]),
        (["1.860", "77"], ["900", "900"], "point", [1.86, 77]),
        (["1,860", "77"], ["900", "900"], "point", [1860, 77]),
        (["1.860", "12,5"], ["900", "900"], None, [1860, 12.5]),
        (["1,860", "77"], ["$2,350", "900"], None, [1860, 77]),
        (["1,860", "0,125"], ["900", "900"], None, [1.86, 0.125]),
        (["1.860", "77"], ["1.234,50 USD", "900"], None, [1860, 77]),
        (["1\u202f860,5", "1'860"], ["900", "900"], None, [1860.5, 1860]),
        (["1,234,567", "1,860.25"], ["900", "900"], None, [1234567, 1860.25]),
        (["1.860", "77"], ["1200.505", "900"], None, None),
        (["1,860", "12,5"], ["900", "900"], None, None),
    ],
)
def test_a_mark_means_what_the_file_or_the_option_shows(feed, quantities, rates, decimal, expected):
    path = feed(*(f'CNSHA,NLRTM,"{a}","{b}"' for a, b in zip(quantities, rates, strict=True)))
    if expected is None:
        with pytest.raises(InputError, match=r"line 2: ffe_per_week 1.860 is ambiguous"):
            read_instance("example", demand=path)
    else:
        found = read_instance("example", demand=path, decimal=decimal)
        assert found.demands.ffe_per_week.tolist() == expected


def test_teu_are_converted_and_so_is_a_currency_once_it_has_a_rate(tmp_path, caplog):
    path = tmp_path / "feed.csv"
    rows = "CNSHA,NLRTM,101,€500\nCNSHA,NLRTM,101,600\n"
    path.write_text(f"Origin,Destination,TEU per week,Revenue (USD per TEU)\n{rows}", "utf-8")
    with pytest.raises(InputError, match=r"line 2: .* is in EUR: .* exchange_rates\.EUR = RATE"):
        read_instance("example", demand=path)
    demands = read_instance(
        "example", demand=path, mapping={"exchange_rates": {"EUR": 1.1}}
    ).demands
    assert demands.ffe_per_week.tolist() == [50.5] * 2
    assert demands.revenue_usd_per_ffe.tolist() == [1100, 1200]
    assert "'TEU per week' is converted from TEU" in caplog.text


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("CNSHA,NLRTM,780,2,350,", "line 4: has 6 cells, but the header has 5"),
        ("CNSHA,NLRTM,780", "line 4: has 3 cells, but the header has 5"),
        ('CNSHA,NLRTM,7,9,"\nCNSHA,DEHAM,7,9,"', "check the quotes from line 4"),
        ("CNSHA,NLRTM,7,2350€50,", "'2350€50' is not a plain number"),
    ],
)
def test_a_row_that_would_be_misread_is_refused(tmp_path, row, cause):
    header = "origin,destination,ffe_per_week,revenue_usd_per_ffe,note\n"
    (tmp_path / "feed.csv").write_text(header + "CNSHA,NLRTM,1, $ - ,\n" * 2 + row)
    with pytest.raises(InputError, match=cause) as raised:
        read_instance("example", demand=tmp_path / "feed.csv")
    assert "line 2" not in str(raised.value)
