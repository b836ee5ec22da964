"""What a planner does: disrupt, redesign, compare, query and export."""

import csv
import json
import re
from pathlib import Path

import openpyxl
import pytest

from benchmarks.runs import best_network_path
from lsndp import design, read_instance, read_network, write_network
from lsndp.problem import Via
from lsndp.store.database.views import PARTS
from tests.cli.command import in_process_json, lsndp
from tests.postgres import query

DOCS = Path(__file__).parents[2] / "docs"
QUICK = ("--iterations", 4000, "--threads", 1)


@pytest.fixture(scope="module")
def in_service(example, tmp_path_factory):
    file = tmp_path_factory.mktemp("network") / "in service.json"
    write_network(design(example, iterations=20_000, threads=1).evaluation.network, file)
    return file


def test_with_suez_closed_a_redesign_beats_the_repaired_network(linerlib, tmp_path):
    name, out = "WorldSmall_Fixed_Sep", tmp_path / "new.json"
    old, closed = best_network_path(name), ("--close-canal", "suez")

    repaired = in_process_json("evaluate", name, old, *closed)
    found = in_process_json("design", name, "--start-from", old, *closed, "--out", out, *QUICK)

    assert found["repairs"] == repaired["repairs"] != []
    assert found["profit_usd"] > repaired["profit_usd"]
    assert not {Via.SUEZ, Via.BOTH} & {via for s in read_network(out).services for via in s.via}
    again = in_process_json("evaluate", name, out)
    assert again["profit_usd"] == pytest.approx(found["profit_usd"])


def test_flags_add_to_a_scenario_file_and_repairs_are_listed_apart(in_service, tmp_path):
    (file := tmp_path / "slump.toml").write_text('[scale_demand]\n"North Europe" = 0.3')
    scenario = ("--scenario", file, "--close-port", "LKCMB", "--bunker-price", 900)
    limits = ("--start-from", in_service, "--max-changes", 1, "--out", tmp_path / "new.json")

    found = in_process_json("design", "example", *scenario, *limits, *QUICK)
    compared = in_process_json("diff", "example", in_service, tmp_path / "new.json", *scenario)

    assert found["scenario"].startswith("LKCMB closed, bunker at 900 USD a tonne, demand of North")
    assert "drops the call" in found["repairs"][0]
    assert found["changes"] == 1
    for key in ("repairs", "changes", "changed", "profit_usd"):
        assert compared[key] == found[key]
    text = lsndp("design", "example", *scenario, *limits, *QUICK).stdout
    assert text.index("Forced repairs:") < text.index("Chosen changes:")


def test_the_trade_off_never_falls_and_keeps_to_each_limit(in_service, tmp_path):
    options = ("--scale-demand", "CN=3", "--time-limit", 1, "--lock", 1, "--out", tmp_path)
    steps = in_process_json("trade-off", "example", "--start-from", in_service, *options)["steps"]

    assert [step["max_changes"] for step in steps] == [0, 1, 2, 4, 8, None]
    assert all(step["changes"] <= step["max_changes"] for step in steps[:-1])
    gains = [step["gain_usd"] for step in steps]
    assert gains == sorted(gains) != [0] * 6
    last = read_network(tmp_path / "changes-unlimited.json")
    assert read_network(in_service).services[0] in last.services


def test_evaluate_explains_and_samples(in_service, tmp_path):
    asked = ("evaluate", "example", in_service, "--explain", "--samples", 9)
    found = in_process_json(*asked)
    assert found["sampled"]["p5_usd"] < found["sampled"]["mean_usd"] < found["sampled"]["p95_usd"]
    assert all(service["worth_usd"] > 0 for service in found["services"])
    assert all(path["transit_days"] > 0 for path in found["paths"])
    assert "Profit lost without it" in lsndp(*asked).stdout
    lsndp("report", "example", in_service, "--close-canal", "suez", "--out", tmp_path / "r.html")
    assert "Forced repairs" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--vessels", "Feeder_700=2"], "is not of the form Feeder_450=+2"),
        (["--scale-demand", "1.5"], "is not of the form CN=1.2"),
        (["--lock", "99"], "has no service '99' to lock"),
        (["--scenario", "missing.toml"], "missing.toml: cannot be read"),
    ],
)
def test_a_bad_flag_is_refused(in_service, tmp_path, flags, message):
    arguments = ("design", "example", "--start-from", in_service, "--out", tmp_path / "new.json")
    assert message in lsndp(*arguments, *flags, status=1).stderr


def test_a_disruption_does_not_excuse_a_mistake_in_the_network(in_service, tmp_path):
    (file := tmp_path / "typo.json").write_text(in_service.read_text().replace("CNSHA", "CNSHX"))
    refused = lsndp("evaluate", "example", file, "--close-canal", "suez", status=1)
    assert "unknown port CNSHX" in refused.stderr


def test_a_loaded_network_a_what_if_and_the_planners_queries(store, in_service, tmp_path):
    url, busy = store.database.url, tmp_path / "busy.csv"
    lsndp("perturb", "example", "--level", 2, "--out", busy)
    loaded = in_process_json("load", "example", in_service, "--demand", busy)
    scenario = ("--close-canal", "suez", "--scale-demand", "CN=2")
    what_if = in_process_json(
        "what-if", "example", *scenario, "--max-changes", 2, "--time-limit", 1
    )

    (current,) = query(url, "table current_designs")
    assert (current.design_id, current.source) == (loaded["design_id"], "loaded")
    assert (what_if["what_if"], what_if["became_current"]) == (True, False)
    assert query(url, "select via from design_legs where design_id = 2 and via = 'suez'") == []
    assert in_process_json("replay", 2)["confirmed"]
    compared = in_process_json("diff", "example", 1, 2)
    assert (compared["repairs"], compared["changed"]) == (what_if["repairs"], what_if["changed"])
    assert "Suez closed" in Path(what_if["report"]).read_text()
    assert "unknown port" in lsndp("what-if", "example", "--close-port", "X", status=1).stderr

    under_any_rules, _ = (DOCS / "queries.md").read_text().split("## With a timetable")
    queries = re.findall(r"(?s)```sql\n(.*?)```", under_any_rules)
    assert len(queries) == 10
    assert [sql for sql in queries if not query(url, sql)] == []


def test_every_view_is_in_the_manual_and_every_column_has_a_comment(store):
    columns = query(
        store.database.url,
        "select table_name, column_name, obj_description(table_name::regclass) as about, "
        "col_description(table_name::regclass, ordinal_position) as comment "
        "from information_schema.columns where table_schema = 'public'",
    )
    page = (DOCS / "database.md").read_text()
    assert len({column.table_name for column in columns}) == 27
    for view, column, about, comment in columns:
        assert about
        assert "USD" in comment or "_usd" not in column
        assert f"`{view.replace('design_', 'current_')}`" in page or f"`{view}`" in page
        assert f"`{column}`" in page


def test_odd_names_stay_text_in_every_export(store, own_folder, tmp_path):
    ports, fleet = own_folder / "ports.csv", own_folder / "fleet.csv"
    ports.write_text(ports.read_text().replace("Shanghai", "=1+1").replace("Busan", "<script>Å"))
    fleet.write_text(re.sub(r"\n(\w)", r"\n@\1", fleet.read_text()))
    found = design(read_instance(own_folder), iterations=2000, threads=1).evaluation
    write_network(found.network, tmp_path / "network.json")
    report = in_process_json("load", own_folder, tmp_path / "network.json")["report"]

    def exported(name, *options):
        in_process_json("export", "my line", "--out", tmp_path / name, *options)
        return tmp_path / name

    assert "<script>Å" not in Path(report).read_text()
    with exported("ports.csv", "--table", "ports").open(encoding="utf-8-sig") as file:
        rows = {row["port"]: row for row in csv.DictReader(file)}
    assert (rows["CNSHA"]["name"], rows["KRPUS"]["name"]) == ("'=1+1", "<script>Å")
    assert rows["IEDUB"]["longitude"] == "-6.19"
    assert exported("services.csv").read_text().count(",'@") == len(found.services)

    book = openpyxl.load_workbook(exported("design.xlsx"))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert book.sheetnames == [*PARTS, "network"]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert book["history"]["C2"].value == pytest.approx(found.profit_usd)

    features = json.loads(exported("design.geojson").read_bytes())["features"]
    assert len(features) == 15 + sum(len(service.legs) for service in found.services)
    assert "=1+1" in [feature["properties"].get("name") for feature in features]
    refused = lsndp("export", "my line", "--out", tmp_path / "x.csv", "--table", "x;", status=1)
    assert "is one of services, legs" in refused.stderr
