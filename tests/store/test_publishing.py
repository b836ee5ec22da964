"""The figures are those of ``tests/builders.py``."""

import json
import re
import subprocess
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import lsndp
from lsndp import evaluate
from lsndp.pipeline.jobs.export import export_design
from lsndp.pipeline.jobs.lineage import psql_command, queries_to_try
from lsndp.problem import Case, Rules
from lsndp.results import tables
from lsndp.results.explain import worth_usd
from lsndp.results.lines import LINES
from lsndp.store import StoreError
from lsndp.store.database import programs, publishing
from lsndp.store.database.arrivals import Delivery, Status, record_arrival
from lsndp.store.database.designs import current_design, require_current_design
from lsndp.store.database.models import current_model, record_model
from lsndp.store.database.publishing import Provenance
from lsndp.store.database.runs import Reason, RunInputs, record_run
from tests.builders import SHUTTLE_USD, network, service, tiny_instance, with_route
from tests.carrier_line import CUSTOMER, LINK, PROFIT_USD, WITH_LINK, carrier_line
from tests.postgres import query
from tests.report.timetabled import timetabled_relay

SEARCHED = Provenance("search", None, None, None, None, 10, 0.5)
OF_DELAYS = {"service_delays", "call_delays", "lane_delays", "connections"}


@pytest.fixture
def database(store):
    return store.database


@pytest.fixture(scope="module")
def relay():
    """Two shuttles carry 100 of 130 FFE from A to C, changing at B."""
    instance = tiny_instance([("A", "C", 130, 3000)])
    return evaluate(instance, network(service("AB", 1), service("BC", 1)))


def new_run(database, key=None, instance="tiny", feed_md5="f" * 32, **changes):
    key = key or uuid.uuid4().hex
    particulars = {"file_name": "feed.csv", "arrived_at": database.now(), "status": Status.VALID}
    arrival = record_arrival(
        database, key, Delivery(instance=instance, md5=feed_md5, **particulars)
    )
    inputs = RunInputs(
        instance, Reason.COMMAND, Rules.STANDARD, Case.BASE, 7, arrival.arrival_id, "whole.dir"
    )
    return record_run(database, key, replace(inputs, **changes))


def publish(database, run, evaluation, provenance):
    return publishing.publish(database, run, lambda: publishing.Outcome(evaluation, provenance))


def current_ids(database):
    return [row.design_id for row in query(database.url, "table current_designs order by 1")]


def test_the_views_show_a_published_design(database, relay):
    run = new_run(database)
    first = record_model(database, new_run(database), "first.dir", None)
    model = record_model(database, run, "second.dir", first)

    publish(database, run, relay, replace(SEARCHED, model_id=model.model_id, origin="policy"))

    (design,) = query(database.url, "table current_designs")
    profit = 100 * (3000 - 2 * 100 - 50) - 30 * 1000 - 2 * SHUTTLE_USD
    assert design.profit_usd == pytest.approx(profit)
    assert (design.revenue_usd, design.penalty_usd) == pytest.approx((300_000, 30_000))
    assert (design.instance, design.rules, design.seed) == ("tiny", "standard", 7)
    assert (design.source, design.origin, design.feed_md5) == ("search", "policy", "f" * 32)
    assert (design.model_md5, design.parent_model_md5) == ("second.dir", "first.dir")
    services = "select service, vessels, calls from current_services order by 1"
    assert query(database.url, services) == [(1, 1, ["A", "B"]), (2, 1, ["B", "C"])]
    legs = "select origin || destination, round(load_ffe) from current_legs order by service, leg"
    assert query(database.url, legs) == [("AB", 100), ("BA", 0), ("BC", 100), ("CB", 0)]
    cargo = "select origin, destination, offered_ffe, round(rejected_ffe) r from current_cargo"
    assert query(database.url, cargo) == [("A", "C", 130, 30)]
    paths = "select services, board_calls, alight_calls, transshipment_ports from current_paths"
    assert query(database.url, paths) == [([1, 2], [1, 1], [2, 2], ["B"])]
    assert query(database.url, "select rejection_reason from current_rejected") == [("no room",)]


@pytest.mark.parametrize("rules", [Rules.STANDARD, Rules.SCHEDULED])
def test_each_view_has_the_columns_types_and_values_of_its_result_table(database, example, rules):
    limits = example.demands.transit_days.copy()
    limits[::3], limits[1::3] = np.nan, 10
    ffe = example.demands.ffe_per_week.copy()
    ffe[0] = 50_000  # more than the fleet holds, so that some is rejected
    demands = replace(example.demands, transit_days=limits, ffe_per_week=ffe)
    instance = replace(example, demands=demands, rules=rules)
    found = lsndp.design(instance, iterations=2000, threads=1).evaluation
    assert set(found.tables.paths.late) == {rules is Rules.STANDARD, False}

    empty = publish_and_compare(database, found)

    untimed = {"timetable"} if rules is Rules.STANDARD else set()
    assert empty == {"customers", "empties", "boxes", "margins"} | OF_DELAYS | untimed


def test_the_views_show_every_rule_on_cargo(database):
    """The figures are those of ``tests/carrier_line.py``. A box costs 220 to bring back from C."""
    found = evaluate(replace(carrier_line(), name="example"), WITH_LINK)
    assert publish_and_compare(database, found) == OF_DELAYS

    assert current_design(database, "example").network == found.network
    (design,) = query(database.url, "table current_designs")
    lines = design.profit_usd, design.empty_lifts_usd, design.imbalance_usd, design.partners_usd
    assert lines == pytest.approx((PROFIT_USD, 9000, 0, 6600))
    total = " + ".join(f"{line.sign} * {line.name}" for line in LINES)
    for view in ("current_designs", "current_service_accounts"):
        assert query(database.url, f"select round(sum({total})) from {view}") == [(PROFIT_USD,)]
    paths = query(
        database.url, "select services, service_names from current_paths where demand = 2"
    )
    assert paths == [([1, 2], ["Shuttle", LINK.name])]
    reasons = query(database.url, "select demand, rejection_reason from current_rejected")
    assert sorted(reasons) == [(1, "no plug"), (3, "too many transshipments")]

    page = (Path(__file__).parents[2] / "docs/queries.md").read_text("utf-8")
    queries = re.findall(r"(?s)```sql\n(.*?)```", page.partition("## Customers, boxes")[2])
    customers, margins, partners, calls = (query(database.url, sql) for sql in queries)
    assert customers == [("Acme", 40, 50, 20_000), (CUSTOMER, 40, 100, 0), (None, 10, 100, 0)]
    assert margins[0] == ("A", "C", CUSTOMER, 2230, -220, 2010)
    assert partners[0][:4] == (LINK.name, 50, 40, 6600)
    assert calls == [(1, "A", 30, 120, 150, 0)]


def test_the_views_show_delays_and_a_gain_counts_them(database):
    """The design is set against one that was expected to earn 1,000 USD."""
    found = evaluate(carrier_line().with_parameters(delay_chance=0.4), WITH_LINK)
    assert publish_and_compare(database, found) == set()

    against = replace(
        SEARCHED,
        previous_profit_usd=1500,
        previous_expected_profit_usd=1000,
        previous_profit_before_penalty_usd=0,
    )
    design = publish(database, new_run(database), found, against)
    (row,) = query(database.url, "table current_designs")
    gain_usd = PROFIT_USD - found.recovery_fuel_usd - found.lateness_usd - 1000
    assert gain_usd < PROFIT_USD - 2000
    assert (row.profit_usd, row.gain_usd) == pytest.approx((PROFIT_USD, gain_usd))
    assert (design.stages.gain_usd, design.stages.gain_cash_usd) == pytest.approx(
        (gain_usd, row.gain_cash_usd)
    )


def publish_and_compare(database, found):
    """Require each view to equal its result table, and name those that have no rows."""
    sentences = ["A repair."], ["A change.", "Another."]
    outcome = publishing.Outcome(found, SEARCHED, worth_usd(found), *sentences)
    run = new_run(database, instance=found.instance.name, rules=found.instance.rules)
    publishing.publish(database, run, lambda: outcome)
    frames = {table: getattr(found.tables, table.name) for table in tables.OF_AN_EVALUATION}
    frames[tables.changes] = tables.changes.frame(*sentences)

    for table, frame in frames.items():
        view = "design_history" if table is tables.account else f"design_{table.name}"
        typed = query(
            database.url,
            "select attname, format_type(atttypid, null) from pg_attribute "
            "where attrelid = %s::regclass and attname not in ('instance', 'design_id') "
            "order by attnum",
            view,
        )
        if table is tables.account:
            typed = [column for column in typed if column.attname in frame]
        assert typed == [(column.name, column.kind.sql) for column in table.columns]
        stored = query(database.url, f"select {', '.join(frame)} from {view}")
        expected = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
        assert sorted(stored, key=_nulls_last) == sorted(expected, key=_nulls_last)
    return {table.name for table, frame in frames.items() if frame.empty}


def _nulls_last(row):
    return row[0] is None, tuple(row)


LOOP = service("CAB", 2, via="suez open open")


@pytest.mark.parametrize(
    ("rules", "services"),
    [
        (Rules.STANDARD, ()),
        (Rules.STANDARD, (replace(LOOP, name="O'Brien 1"), service("AB"))),
        (Rules.RELAXED, (LOOP,)),
        (Rules.TIMED, (LOOP, replace(LOOP, hours=(100.1, 80 + 1 / 3, 83.9 - 1 / 3)))),
        (Rules.TIMED, (replace(LOOP, start_hour=0.1),)),
        (Rules.SCHEDULED, (replace(LOOP, hours=(100, 80, 84), start_hour=0, name="Loop"),)),
    ],
)
def test_a_network_is_read_back_as_it_was_published(database, rules, services):
    instance = with_route(tiny_instance(rules=rules), "AC", "suez", 1000)
    evaluation = evaluate(instance, network(*services))

    publish(database, new_run(database, rules=rules), evaluation, SEARCHED)

    stored = current_design(database, "tiny")
    assert stored.network == evaluation.network
    assert [each.name for each in stored.network.services] == [each.name for each in services]
    assert stored.profit_usd == evaluation.profit_usd


def test_a_timetable_can_be_queried_and_exported(database, tmp_path):
    found = timetabled_relay()
    run = new_run(database, instance="example", rules=Rules.SCHEDULED)
    design = publish(database, run, found, SEARCHED)

    page = (Path(__file__).parents[2] / "docs/queries.md").read_text("utf-8")
    queries = re.findall(r"(?s)```sql\n(.*?)```", page.partition("## With a timetable")[2])
    timetable, waits, slow, emitted = (query(database.url, sql) for sql in queries[:4])
    assert timetable[-1] == (2, None, "Port C", 3, "Wed 18:00", "Thu 18:00")
    assert (waits, slow) == ([("B", 60, 72)], [("A", "C", 20, 7, 7.5)])
    assert emitted[-1] == (2, None, 386, 12, round(1e6 * 124 * 3.114 / (60 * 720)))

    for name in ("out.json", "out.xlsx", "out.geojson"):
        export_design(database, design, tmp_path / name, None)
    export_design(database, design, tmp_path / "out.csv", "timetable")
    export_design(database, design, tmp_path / "network.csv", "network")
    for name in ("out.json", "out.xlsx", "network.csv"):
        assert lsndp.read_network(tmp_path / name) == found.network
    last = ("C", 3, "Wed", "18:00", 4, "Thu", "18:00", 234, 258, None)
    assert list(openpyxl.load_workbook(tmp_path / "out.xlsx")["timetable"].values)[-1][4:] == last
    assert (
        (tmp_path / "out.csv")
        .read_text("utf-8")
        .strip()
        .endswith(",".join(map(str, last[:-1])) + ",")
    )
    features = json.loads((tmp_path / "out.geojson").read_bytes())["features"]
    assert [leg["properties"]["leg_speed_knots"] for leg in features[4:]] == [15, 10, 12, 12]


def test_each_step_is_harmless_to_repeat(database, relay):
    run = new_run(database, "night")
    model = record_model(database, run, "first.dir", None)
    design = publish(database, run, relay, SEARCHED)
    later = publish(database, new_run(database), relay, SEARCHED)

    assert new_run(database, "night", seed=8) == run
    assert record_model(database, run, "retrained.dir", None) == model
    assert publish(database, run, relay, SEARCHED) == design
    assert len(query(database.url, "table design_history")) == 2
    assert current_ids(database) == [later.design_id]


def test_a_design_is_chosen_outside_any_transaction_and_again_if_it_is_overtaken(database, relay):
    quick, slow, seen = new_run(database), new_run(database), []
    held = (
        "select * from pg_stat_activity "
        "where datname = current_database() and state = 'idle in transaction'"
    )

    def choose():
        assert query(database.url, held) == []
        seen.append(current_ids(database))
        publish(database, quick, relay, SEARCHED)
        return publishing.Outcome(relay, SEARCHED)

    design = publishing.publish(database, slow, choose)

    assert seen == [[], [1]]
    assert current_ids(database) == [design.design_id] == [2]


def test_a_failure_in_the_last_insert_leaves_the_current_design(database, relay):
    first, run = publish(database, new_run(database), relay, SEARCHED), new_run(database)
    query(
        database.url, "alter table lsndp_private.paths add constraint off check (false) not valid"
    )

    with pytest.raises(StoreError, match='constraint "off"'):
        publish(database, run, relay, SEARCHED)

    assert len(query(database.url, "table design_history")) == 1
    assert current_ids(database) == [first.design_id]
    query(database.url, "alter table lsndp_private.paths drop constraint off")
    retried = publish(database, run, relay, SEARCHED)
    assert current_ids(database) == [retried.design_id]


def test_feeds_are_ordered_by_when_they_were_read_not_by_their_bytes(database, relay):
    _, slow, reverted = (new_run(database, feed_md5=md5) for md5 in ("a", "b", "a"))

    newest = publish(database, reverted, relay, SEARCHED)
    late = publish(database, slow, relay, SEARCHED)

    assert (newest.became_current, late.became_current) == (True, False)
    assert current_ids(database) == [newest.design_id]
    assert current_design(database, "tiny") == newest


def test_runs_that_publish_at_once_leave_the_newest_current(database, relay):
    runs = [new_run(database) for _ in range(6)]
    with ThreadPoolExecutor(12) as pool:
        designs = list(
            pool.map(lambda run: publish(database, run, relay, SEARCHED), runs[::-1] * 2)
        )

    assert designs[:6] == designs[6:]
    assert len(query(database.url, "table design_history")) == 6
    assert current_ids(database) == [designs[0].design_id]


def test_instances_are_kept_apart(database, relay):
    run = new_run(database, "night")
    record_model(database, run, "tiny.dir", None)
    publish(database, run, relay, SEARCHED)

    other = new_run(database, "night", instance="other")

    assert other.run_id != run.run_id
    assert current_design(database, "other") is None
    assert current_model(database, other) is None
    with pytest.raises(StoreError, match="other has no current design: there are designs for tiny"):
        require_current_design(database, "other")


def test_an_awkward_name_stays_text_in_sql_and_in_the_printed_commands(database, relay):
    name = "O'Brien's \"Århus\" line; -- 100% :a $HOME `b` \\ wow!"
    publish(database, new_run(database, instance=name), relay, SEARCHED)
    assert current_design(database, name).run.instance == name

    script = 'psql() { "$PSQL" -XAt "$@"; }; lsndp() { echo "$URL"; }\n'
    environment = {"PSQL": programs.bundled("psql"), "URL": database.url}
    commands = (psql_command(sql, psql="psql", lsndp="lsndp") for sql in queries_to_try(name))
    designs, services, rejected = (
        subprocess.check_output(["/bin/sh", "-c", script + command], env=environment).decode()
        for command in commands
    )

    assert designs.startswith(f"{name}|")
    assert services.splitlines() == ["1||Small|1|{A,B}", "2||Small|1|{B,C}"]
    assert rejected == "A|C|30\n"


def test_a_customer_with_a_null_character_or_a_very_long_name_is_published(database):
    long = "".join(uuid.uuid4().hex for _ in range(200))
    tiny = tiny_instance([("A", "B", 10, 2000)] * 2)
    tiny = replace(tiny, demands=replace(tiny.demands, customer=["Ac\0me", long]))

    publish(database, new_run(database), evaluate(tiny, network()), SEARCHED)

    assert set(query(database.url, "select customer from current_customers")) == {
        ("Acme",),
        (long,),
    }


def test_a_slow_run_that_promoted_nothing_does_not_bring_back_an_old_model(database):
    old = record_model(database, new_run(database), "old.dir", None)
    new = record_model(database, new_run(database), "new.dir", old)
    record_model(database, new_run(database), "old.dir", old)

    assert current_model(database, new_run(database)) == new
    promoted = query(database.url, "select promoted from model_history order by model_id")
    assert promoted == [(True,), (True,), (False,)]
