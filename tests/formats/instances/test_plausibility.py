"""Rows that cannot be right are refused, unlikely ones draw a warning, and clean data neither."""

import pytest

from lsndp import InputError, Instance, read_instance
from lsndp.formats import demand_path
from lsndp.formats.diagnostics import collected
from tests.cli.command import in_process_json, lsndp
from tests.formats.instances.cases import CASES, clean_twin

TWINS = (
    *("port-at-canal-mouth", "corinth", "short-legs", "only-canal-route-listed"),
    *("distance-zero", "swapped-coordinates", "draft-zero", "ambiguous-region"),
)


def doubts_of(source, **options):
    with collected() as account:
        read_instance(source, **options)
    return [f"{doubt.source.name} {doubt.line}: {doubt.cause}" for doubt in account.doubts]


def doubts_in(tables):
    with collected() as account:
        Instance.from_tables(**tables)
    return [str(doubt) for doubt in account.doubts]


def refusals(given, **options):
    with pytest.raises(InputError) as raised:
        Instance.from_tables(**given) if isinstance(given, dict) else read_instance(
            given, **options
        )
    return [str(each).rpartition("/")[2] for each in raised.value.found]


@pytest.fixture
def tables(example):
    return example.to_tables()


@pytest.mark.parametrize("source", ["example", "regional", CASES / "intra-asia"])
def test_clean_instances_draw_none(source):
    assert doubts_of(source) == []


@pytest.mark.parametrize("case", TWINS)
def test_the_cases_clean_twins_draw_none(case, tmp_path):
    assert doubts_of(clean_twin(case, tmp_path)) == []


def test_a_command_names_each_distance_of_zero():
    case = CASES / "distance-zero"
    _, first, second = lsndp(
        "evaluate", case / "bad", case / "network.json", status=1
    ).stderr.splitlines()
    assert "distances.csv, line 4: NLRTM to IEDUB is 0 miles, far below the great circle" in first
    assert "distances.csv, line 5: NLRTM to ESBIO" in second


def test_each_port_with_swapped_coordinates_is_named():
    found = [doubt for doubt in refusals(CASES / "swapped-coordinates" / "bad") if "swap" in doubt]
    assert [doubt.split(":")[0] for doubt in found] == [f"ports.csv, line {n}" for n in range(2, 7)]


def test_validate_names_a_port_that_no_vessel_can_enter():
    folder = CASES / "draft-zero" / "bad"
    verdict = in_process_json("validate", folder)
    (warning,) = verdict["warnings"]
    assert (verdict["valid"], warning["file"], warning["line"]) == (
        True,
        str(folder / "ports.csv"),
        2,
    )
    assert warning["cause"].startswith("no vessel can enter NLRTM: draft_m is 0")


@pytest.mark.parametrize(
    ("code", "column", "slip"),
    [
        ("IEDUB", "longitude", "from its country, IE: the longitude seems to have the wrong sign"),
        ("CNSHA", "latitude", "from its country, CN: the latitude seems to have the wrong sign"),
    ],
)
def test_a_wrong_sign_is_named_and_the_distances_are_not_blamed(tables, code, column, slip):
    ports = tables["ports"] = tables["ports"].set_index("code")
    ports.loc[code, column] *= -1
    (found,) = refusals(tables)
    assert found.startswith(f"ports, row '{code}': {code} at longitude")
    assert slip in found


def test_a_wrong_sign_is_named_though_the_port_is_still_in_its_country(tmp_path):
    ports = clean_twin("distance-zero", tmp_path) / "ports.csv"
    ports.write_text(ports.read_text().replace("1.31,", "-1.31,"))
    assert refusals(tmp_path) == [
        "ports.csv, line 4: GBFXT at longitude -1.31, latitude 51.95 is about 100 miles from the "
        "port with that code: the longitude seems to have the wrong sign; "
        "if that is right, say "
        'ports.accept = ["GBFXT"], under [mapping] in instance.toml or with --map'
    ]
    assert read_instance(tmp_path, mapping={"ports": {"accept": "GBFXT"}}).ports[2].longitude < 0


@pytest.mark.parametrize("miles", [4430, 999, 9999, 99999])
def test_a_distance_far_above_that_by_sea_is_refused(tables, miles):
    """From Shanghai to Busan is 443."""
    routes = tables["distances"]
    routes.loc[(routes.origin == "CNSHA") & (routes.destination == "KRPUS"), "distance_nm"] = miles
    (found,) = refusals(tables)
    assert f"CNSHA to KRPUS is {miles:,} miles, but the route by sea is about 4" in found


def test_distances_that_name_no_canal_are_refused_only_if_they_hide_one(tables):
    shortest = (
        tables["distances"].sort_values("distance_nm").drop_duplicates(["origin", "destination"])
    )
    by_canal = shortest[shortest.via != "open"]
    found = refusals(tables | {"distances": shortest.drop(columns="via")})
    assert all("takes a canal, whose fee would not be paid" in each for each in found)
    assert len(found) == len(by_canal) > 0
    by_sea = shortest[shortest.via == "open"].drop(columns="via")
    assert doubts_in(tables | {"distances": by_sea}) == []


def test_canal_fees_are_needed_only_where_a_route_passes_the_canal(tables):
    tables["fleet"] = tables["fleet"].drop(columns=["suez_fee_usd", "panama_fee_usd"])
    (found,) = refusals(tables)
    assert "pass the Suez Canal, but the header lacks the column suez_fee_usd" in found
    tables["distances"] = tables["distances"].query("via == 'open'")
    assert Instance.from_tables(**tables).fleet[0].suez_fee_usd is None


def test_names_that_only_look_like_codes_are_not_held_to_a_country(tables):
    names = {
        code: f"{'MI' if at % 2 else 'GE'}NA{'ABCDEFGHIJKLMNO'[at]}"
        for at, code in enumerate(tables["ports"].code)
    }
    assert doubts_in({stem: table.replace(names) for stem, table in tables.items()}) == []


def test_a_port_far_inland_is_named_when_its_distances_are_computed(tables):
    tables["ports"].loc[0, ["longitude", "latitude"]] = 104.07, 30.67
    del tables["distances"]
    (found,) = refusals(tables)
    assert found.startswith("ports, row 0: CNSHA at longitude 104.07")
    assert "miles inland" in found


def test_a_port_whose_routes_are_all_too_shallow_is_named(tables):
    routes = tables["distances"]
    routes.loc[(routes.origin == "IEDUB") | (routes.destination == "IEDUB"), "max_draft_m"] = 5
    (found,) = doubts_in(tables)
    assert "no vessel can reach IEDUB: its routes allow 5 m" in found


def test_a_limit_is_impossible_only_below_the_fastest_voyage(tables):
    """800 miles at 20 knots take 40 hours, and the 640 by way of B take 32."""
    tables["fleet"] = tables["fleet"].head(1).assign(max_speed_knots=20)
    tables["ports"] = tables["ports"].head(3).assign(code=["A", "B", "C"], longitude=0, latitude=0)
    ends = {"origin": ["A", "A", "B"], "destination": ["C", "B", "C"]}
    tables["distances"] = tables["distances"].head(3).assign(**ends, distance_nm=[800, 320, 320])
    days = [32 / 24, 31 / 24, float("nan")]
    tables["demand"] = (
        tables["demand"].head(3).assign(origin="A", destination="C", transit_days=days)
    )
    assert doubts_in(tables) == [
        "demand, row 1: no ship can deliver A to C in time: transit_days is 1.29167, "
        "and the voyage takes 1.33 days at full speed"
    ]


def test_many_rows_of_a_kind_are_counted_after_the_first_few(tables, caplog):
    tables["demand"]["transit_days"] = 0
    Instance.from_tables(**tables)
    assert len(caplog.messages) == 6
    assert caplog.messages[-1] == "demand: and 45 more of that kind, which `lsndp validate` lists"


def test_linerlibs_impossible_limits_are_those_that_its_revision_loosens(
    published_networks, tmp_path
):
    """They are named in a user's feed, and not in LINERLIB's own, which nobody can mend."""
    assert doubts_of("WAF") == []
    (feed := tmp_path / "feed.csv").write_bytes(demand_path("WAF").read_bytes() + b"\n")
    assert sum("no ship can deliver" in doubt for doubt in doubts_of("WAF", demand=feed)) == 4
    revised = published_networks.parent / "feeds" / "WAF.csv"
    assert not any("no ship can deliver" in doubt for doubt in doubts_of("WAF", demand=revised))


def test_invented_ports_may_lie_anywhere_until_a_distance_is_computed(caplog):
    tables = read_instance(CASES / "first-call" / "line").to_tables()
    assert "the positions do not fit the distances, and serve only for maps" in caplog.text
    ends = tables["distances"][["origin", "destination"]]
    tables["distances"] = tables["distances"][~ends.isin(["XBPAB", "XCPAC"]).all(axis=1)]
    assert "but the route by sea is about" in refusals(tables)[0]


def test_many_wrong_positions_are_each_named_and_share_one_remedy(tables):
    ports = tables["ports"]
    tables["ports"] = ports.assign(longitude=ports.latitude, latitude=ports.longitude.clip(-80, 80))
    del tables["distances"]

    whole, *each = refusals(tables)

    assert len(each) > 5
    assert f"{len(each)} positions need correcting" in whole
    assert 'ports.accept = ["positions"]' in whole
    assert all("at longitude" in line and "accept" not in line for line in each)
