"""What a planner does with the database: load, ask what if, query and export."""

import csv
import json
import re
from pathlib import Path

import openpyxl
import pytest

from lsndp import design, read_instance, write_network
from lsndp.store.database.views import PARTS
from tests.cli.command import in_process, in_process_json, lsndp
from tests.postgres import query
from tools import pages
from tools.pages import views

DOCS = Path(__file__).parents[2] / "docs"
OLD_DEFAULTS = ("--rules", "standard", "--set", "rejection_usd_per_ffe=1000")


@pytest.fixture(scope="module")
def in_service(example, tmp_path_factory):
    file = tmp_path_factory.mktemp("network") / "in service.json"
    write_network(design(example, iterations=20_000, threads=1).evaluation.network, file)
    return file


def test_a_loaded_network_a_what_if_and_the_planners_queries(store, in_service, tmp_path):
    url, busy = store.database.url, tmp_path / "busy.csv"
    in_process("perturb", "example", "--level", 2, "--out", busy)
    loaded = in_process_json("load", "example", in_service, "--demand", busy, *OLD_DEFAULTS)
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
    assert pages.is_current("views.md", views.markdown(store.database)), "run `make reference`"
    page = (DOCS / "views.md").read_text()
    assert len({column.table_name for column in columns}) == 48
    for view, column, about, comment in columns:
        assert about
        assert comment
        assert "USD" in comment or "_usd" not in column
        assert f"## {view}\n" in page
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
