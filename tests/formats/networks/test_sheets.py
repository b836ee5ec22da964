"""Networks as planners' sheets."""

import json
import random
from dataclasses import replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from lsndp import InputError, Network, Service, evaluate, read_instance, read_network, write_network
from lsndp.formats.mapping import parse_mapping
from lsndp.formats.tables.sheets import write_xlsx
from lsndp.problem import VIAS
from tests.builders import service, tiny_instance, with_ports, with_route
from tests.cli.command import in_process, in_process_json

CASES = Path(__file__).parents[2] / "cases"
NAMES = {"A": "Hong Kong", "B": "Port-au-Prince", "C": "Göteborg", "D": "Portland, OR"}
LINE = with_route(tiny_instance(), "AC", "suez", 1000)
LINE = replace(LINE, ports=tuple(replace(port, name=NAMES[port.code]) for port in LINE.ports))
BY_SERVICE = "service,vessel_class,vessels,rotation"


@pytest.fixture
def read(tmp_path):
    def read(*lines, instance=LINE):
        (path := tmp_path / "network.csv").write_text("\n".join(lines), "utf-8")
        return read_network(path, instance).services

    return read


@pytest.mark.parametrize("name", ["today.xlsx", "today.csv"])
def test_a_planners_sheet_is_its_json_twin_with_names(name):
    found = read_network(CASES / "intra-asia" / name).services
    assert [each.name for each in found] == ["CIS", "KTX", "KHX", "TIS"]
    twin = read_network(CASES / "intra-asia" / "today.json").services
    assert tuple(replace(each, name=None) for each in found) == twin


@pytest.mark.parametrize(
    "separator", ["-", " - ", " \u2013 ", ">", " -> ", " → ", ",", "; ", "/", " | ", "\n", " "]
)
def test_ports_are_codes_or_names_between_any_separator(read, separator):
    for ports, instance in (
        ("aBCD", None),
        ("aBCD", LINE),
        (NAMES.values(), LINE),
        (["HONGKONG", "port au prince", "Goteborg", "D", "Hong Kong"], LINE),
    ):
        found = read(BY_SERVICE, f'X,Small,2,"{separator.join(ports)}"', instance=instance)
        assert found == (Service("Small", "ABCD", 2, name="X"),)


def test_a_code_may_hold_a_space_or_follow_its_name(read):
    assert read(BY_SERVICE, ",Small,,NL RTM - de ham IEDUB", instance=None)[0].calls == (
        "NLRTM", "DEHAM", "IEDUB",
    )  # fmt: skip
    assert read(BY_SERVICE, ",small,,Hong Kong (A) - Göteborg (C)") == (service("AC"),)


def test_a_text_that_means_two_things_is_refused(read):
    with pytest.raises(InputError, match="line 2: 'Victoria' could be A or B: give its code"):
        read(BY_SERVICE, ",Small,,Victoria-C", instance=with_ports(LINE, "AB", name="Victoria"))
    with pytest.raises(InputError, match="parted into ports in more than one way"):
        read(BY_SERVICE, ",Small,,A-B-C", instance=with_ports(LINE, "D", name="A-B"))


def test_names_need_the_instance(read):
    with pytest.raises(InputError, match=r"'Hong Kong' looks like the name of a port: .* instance"):
        read(BY_SERVICE, ",Small,,Hong Kong-Busan", instance=None)


@pytest.mark.parametrize(
    ("rotation", "via", "routes", "warns"),
    [
        ("A - Suez Canal - C - via Suez - A", "", "suez suez", False),
        ("A (Suez) C (Suez)", "", "suez suez", False),
        ("A - Suez Canal - C", "", "suez open", True),
        ("A - Suez Canal - C", "open", "suez open", False),
        ("A - Suez Canal - Panama Canal - C", "open", "both open", False),
        ("A-C-A", "open / Suez Canal", "open suez", False),
        ("A-C", "open", "open open", False),
        ("A-C", "", None, False),
    ],
)
def test_canals_are_named_in_the_rotation_or_beside_it(read, rotation, via, routes, warns, caplog):
    assert read(f"{BY_SERVICE},via", f",Small,,{rotation},{via}") == (service("AC", via=routes),)
    assert ("line 2: C to A names no canal" in caplog.text) == warns


def test_a_country_is_not_a_canal(read):
    panama = with_ports(LINE, "A", name="Balboa (Panama)")
    assert read(BY_SERVICE, ",Small,,Balboa (Panama) - C", instance=panama) == (service("AC"),)


@pytest.mark.parametrize(
    ("hours", "start", "expected"),
    [
        ("56, 64", "30", (56, 64)),
        ("56,64", "Tue 06:00", (56, 64)),
        ("55,5 64,5", "30", (55.5, 64.5)),
    ],
)
def test_a_timetable_beside_a_rotation(read, hours, start, expected):
    found = read(f"{BY_SERVICE},hours,start_hour", f',Small,1,A-B-A,"{hours}",{start}')
    assert found == (service("AB", 1, hours=expected, start_hour=30),)


def test_calls_go_on_under_blanks_and_may_be_sorted_if_numbered(read):
    both = (Service("Small", "ABC", 2, name="X"), Service("Large", "BA", name="Y"))
    rows = ["X,Small,2,Hong Kong", ",,,B", ",,,C", ",,,A", "Y,Large,,B", "Y,Large,,A"]
    assert read("Service,Class,Ships,Port", *rows) == both
    rows = ["X,Small,2,A,1", "Y,Large,,A,2", "Y,Large,,B,1", "X,Small,2,C,10", "X,Small,2,B,9"]
    assert read("service,vessel_class,vessels,port,call", *rows) == both


@pytest.mark.parametrize(
    ("columns", "rows", "vessels", "hours"),
    [
        # A call takes 24 hours. From Tue 06:00 to Fri 14:00 is 80, which leaves 56 at sea.
        ("ETA,ETD", ["A,Tue 06:00,Wed 06:00", "B,Friday 1400,Sat 14:00"], 1, (56, 64)),
        ("arrival,arrival_time", ["A,Tue,06:00:00", "B,Fri,14:00", "A,Tue,06:00"], 1, (56, 64)),
        ("arrival,hours", ["A,Tue 06:00,56", "B,Fri 14:00,232"], 2, (56, 232)),
        ("arrival,day", ["A,Tue 06:00,1", "B,Fri 14:00,11"], 2, (224, 64)),
        ("arrival,note", ["A,2026-03-24 06:00,", "B,2026-04-03 14:00,"], 2, (224, 64)),
        # The 720 miles take 36 hours at full speed, so the next day's arrival is a week later.
        ("arrival,note", ["A,Tue 06:00,", "B,Wed 14:00,"], 2, (176, 112)),
    ],
)
def test_arrivals_give_the_hours(read, columns, rows, vessels, hours):
    header = f"service,vessel_class,vessels,port,{columns}"
    found = read(header, *(f"X,Small,{vessels},{row}" for row in rows))
    assert found == (Service("Small", "AB", vessels, hours=hours, start_hour=30, name="X"),)
    evaluate(LINE.with_rules("scheduled"), Network(found))


@pytest.mark.parametrize(
    ("column", "first", "second"),
    [
        ("departure", "Tue 18:00", "Sat 14:00"),
        ("departure", "Tue 18:00", ""),
        ("Port stay (days)", "0.5", "1"),
        ("stays", "12:00", "24 h"),
    ],
)
def test_a_call_may_have_its_own_stay(read, column, first, second):
    """A blank is the port's 24 hours. From Tue 06:00 to Fri 14:00 is 80, of which 68 at sea."""
    header = f"service,vessel_class,vessels,port,arrival,{column}"
    (found,) = read(header, f"X,Small,1,A,Tue 06:00,{first}", f",,,B,Fri 14:00,{second}")
    assert (found.stays, found.hours) == ((12, 24), (68, 64))


@pytest.mark.parametrize(
    ("first", "cause"),
    [
        ("2026-03-23 06:00,", "would leave A before it arrives"),
        ("2026-04-01 06:00,", "would leave A after it arrives at the next port"),
        ("2026-03-24 18:00,9", "the stay is 9 hours, but by the departure it is 12"),
        (",-9", "stays '-9' is not a plain number"),
    ],
)
def test_a_stay_that_cannot_be_is_refused(read, first, cause):
    rows = f"X,Small,1,A,2026-03-24 06:00,{first}", ",,,B,2026-03-27 14:00,,"
    with pytest.raises(InputError, match=f"line 2: .*{cause}"):
        read("service,vessel_class,vessels,port,arrival,departure,stays", *rows)


def test_a_pro_forma_in_local_time_is_written_back_the_same(example, tmp_path):
    """Singapore is 8 hours ahead of UTC and the others 7, so the first leg is 65 hours, not 64."""
    calls = [
        ["SGSIN", "Mon 08:00", "Tue 14:00"],
        ["THBKK", "Fri 06:00", "Fri 15:00"],
        ["IDSRG", "Thu 07:00", "Fri 23:00"],
    ]
    rows = (",".join(["THX,Feeder_700,2", *call]) for call in calls)
    path = tmp_path / "pro forma.csv"
    path.write_text("\n".join(["Service,Class,Ships,Port,ETA (local),ETD (local)", *rows]))
    (found,) = (typed := read_network(path, example)).services
    assert (found.start_hour, found.stays, found.hours) == (0, (30, 9, 40), (65, 136, 56))

    in_process("export", "example", path, "--table", "network", "--out", out := tmp_path / "n.csv")
    written = pd.read_csv(out)[["port", "arrival_local", "departure_local"]]
    assert written.to_numpy().tolist() == calls

    usual = replace(found, name="Usual", stays=(24, 24, 24), hours=(71, 121, 72))
    network = Network((*typed.services, usual, replace(usual, name="None", stays=None)))
    for name in ("n.csv", "n.xlsx", "n.json"):
        write_network(network, tmp_path / name, example)
        assert read_network(tmp_path / name, example) == network


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["X,Small,1,A,,", "X,Large,1,B,,"], "2: .* vessel_class as both Small and Large"),
        (["X,Small,1,A,,", "X,Small,1,,,"], "3: port is blank"),
        (["X,Small,1,A,,", "Y,Small,1,A,,", "X,Small,1,B,,"], "4: service X is already on line 2"),
        (["X,Small,1,A,,", "X,Small,1,B,,", "X.,Small,1,C,,"], "4: is its service's only call"),
        (["X,Small,1,A,Tue 06:00,", ",,,B,,"], "3: arrival is blank"),
        (["X,Small,1,A,,", ",,,B,Tue 06:00,"], "2: the first call has no arrival"),
        (["X,Small,1,A,Tue 6,", ",,,B,,"], "2: arrival 'Tue 6' is not like Tue 06:00"),
        (["X,Small,,A,Tue 06:00,", ",,,B,Fri 14:00,"], "2: arrivals need the number of vessels"),
        (
            ["X,Small,2,A,Tue 06:00,", ",,,B,Fri 14:00,"],
            "2: .* 1 week, .* 2 vessels: .*arrival_day",
        ),
        (["X,Small,1,A,Tue 06:00,", ",,,B,Wed 14:00,"], "2: .* 2 weeks, .* allow more time"),
        (["X,Small,1,A,Tue 06:00,50", ",,,B,Fri 14:00,70"], "2: .* reaches B on Fri 08:00"),
        (["X,Small,1,A,,50", ",,,B,,"], "3: hours is blank"),
        (["X,Small,1,A,,50", ",,,B,,60", ",,,A,,10"], "2: .* no leg leaves its last port"),
        (["X,Small,1,A,Tue 06:00,", ",,,B,Fri 14:00,", ",,,A,Tue 09:00,"], "2: the return to A"),
    ],
)
def test_a_bad_call_is_named_by_its_line(read, rows, cause):
    with pytest.raises(InputError, match=f"network.csv, line {cause}"):
        read("service,vessel_class,vessels,port,arrival,hours", *rows)


def test_every_bad_service_is_named_in_one_error(read):
    cases = {
        "P,Smal,1,A-B,": "unknown vessel class 'Smal'",
        "Q,Small,1.5,A-B,": "vessels must be a whole number, but is 1.5",
        "R,Small,two,A-B,": "vessels 'two' is not a plain number",
        "S,Small,1,A-Hong Kang-B,": "'Hong Kang' is not a known port (did you mean Hong Kong?)",
        "T,Small,1,,": "rotation is blank",
        "U,,1,A-B,": "vessel_class is blank",
        "V,Small,1,A-B-C,suez": "via must give the route of each of the 3 legs",
        "W,Small,1,A-B,kiel open": "'kiel' is not one of open, suez",
        "X,Small,1,A-Suez-C,": "'Suez' is not a known port; a canal is 'Suez Canal'",
        "p,Small,1,A-B,": "service p is already on line 2",
    }
    with pytest.raises(InputError) as error:
        read(f"{BY_SERVICE},via", *cases)
    for line, cause in enumerate(cases.values(), 2):
        assert f"line {line}: {cause}" in str(error.value)


def test_a_missing_rotation_is_named(read):
    with pytest.raises(InputError, match=r"lacks the column rotation: .*rotation = .rotaton"):
        read("service,vessel_class,rotaton", "X,Small,A-B")


def test_the_sheet_called_network_is_read_among_others(tmp_path):
    header = BY_SERVICE.split(",")
    sheets = {
        "Old": [header, ["X", "Small", 1, "A-B"]],
        "Network": [header, [7, "Large", 2, "B-C"]],
    }
    write_xlsx(tmp_path / "book.xlsx", sheets)
    assert read_network(tmp_path / "book.xlsx").services == (Service("Large", "BC", 2, name="7"),)


def test_two_networks_in_a_workbook_are_refused_but_other_sheets_are_not(tmp_path):
    today = [BY_SERVICE.split(","), ["X", "Small", 1, "A-B"]]
    fleet = [["vessel_class", "vessels"], ["Small", 4]]
    write_xlsx(path := tmp_path / "book.xlsx", {"Fleet": fleet, "Today": today})
    assert read_network(path).services == (Service("Small", "AB", 1, name="X"),)
    write_xlsx(path, {"Today": today, "Plan": [["class", "rotation"], ["Large", "A-C"]]})
    with pytest.raises(InputError, match="the sheet 'Plan' is not read"):
        read_network(path)


def test_calls_that_go_on_in_another_sheet_are_refused_until_it_is_named(tmp_path):
    first = [["service", "class", "port"], ["X", "Small", "A"], ["", "", "B"]]
    write_xlsx(path := tmp_path / "book.xlsx", {"One": first, "Two": [["", "", "C"]]})
    with pytest.raises(InputError, match="the sheet 'Two' is not read"):
        read_network(path, LINE)
    both = replace(LINE, _mapping=parse_mapping({"network": {"sheet": ["One", "Two"]}}))
    assert read_network(path, both).services == (Service("Small", "ABC", name="X"),)


@pytest.mark.parametrize(
    "header",
    [
        "Service Code,Ship type,No. of vessels,Port rotation",
        "Loop,Class,Ships deployed,Ports of call",
        "Name,Vessel size,# vessels,Calls",
    ],
)
def test_headers_are_in_a_planners_words(read, header):
    found = read("Our services", "", header, "X,Small,2,A-B")
    assert found == (Service("Small", "AB", 2, name="X"),)


def test_a_count_under_an_unknown_header_is_refused(read):
    with pytest.raises(InputError, match="the column 'Vsls in use' is not read"):
        read("vessel_class,Vsls in use,rotation", "Small,2,A-B")


def _any_service(draw, name, timed):
    codes = [
        "NLRTM",
        "DEHAM",
        "NA",
        "US",
        "LAX",
        "1E3",
        *["HAM-CTA"] * (draw.random() < 0.1),
    ]
    calls = draw.sample(codes, draw.randint(2, 5))
    via = draw.choice([None, ["open"] * len(calls), draw.choices(VIAS, k=len(calls))])
    hours = [draw.choice([draw.randint(0, 900), draw.uniform(1, 900), 1.125]) for _ in calls]
    return Service(
        draw.choice(["Small", "1100", "=Large", "1,800 TEU"]),
        calls,
        draw.choice([None, 1, 12]),
        via,
        draw.choice([None, hours]) if timed else None,
        draw.choice([None, 0, 167, draw.uniform(0, 167)]),
        name,
        draw.choice([None, [draw.choice([9, 1.125, draw.uniform(1, 99)]) for _ in calls]]),
    )


@pytest.mark.parametrize("suffix", [".csv", ".XLSX"])
def test_any_network_reads_back_exactly(tmp_path, suffix):
    names = [None, None, None, "1", "007", "SUM", "=1+1", "'=1", "-A", 'Ø; "x", y', "http://a.b"]
    for seed in range(21):
        draw = random.Random(seed)
        chosen = draw.sample(names, seed % 7)
        written = Network([_any_service(draw, name, timed=seed % 2) for name in chosen])
        write_network(written, path := tmp_path / f"network{suffix}")
        assert read_network(path) == written, seed


def test_what_is_written_is_what_a_planner_would_type(tmp_path):
    write_network(Network([Service("Small", "AB", 1, name="=X")]), tmp_path / "n.xlsx")
    (sheet,) = openpyxl.load_workbook(tmp_path / "n.xlsx")
    assert list(sheet.values) == [tuple(BY_SERVICE.split(",")), ("=X", "Small", 1, "A-B")]
    assert sheet["A2"].data_type == "s"
    timed = Service("Small", "AB", 1, hours=(56, 64), start_hour=30, name="=X")
    write_network(Network([timed]), tmp_path / "n.csv")
    assert (tmp_path / "n.csv").read_text("utf-8-sig").splitlines() == [
        "service,vessel_class,vessels,call,port,hours,arrival_utc",
        "'=X,Small,1,1,A,56,Tue 06:00",
        "'=X,Small,1,2,B,64,",
    ]


def test_json_under_a_sheets_name_is_still_read(read):
    assert read('{"format": 1, "services": [{"vessel_class": "Small", "calls": ["A", "B"]}]}') == (
        service("AB"),
    )


def test_a_rotation_that_ends_at_its_first_port_earns_the_same(linerlib):
    case = CASES / "closed-rotation"
    for name in ("closed.json", "clean.json"):
        found = in_process_json("evaluate", "Baltic", case / name, "--demand", case / "feed.csv")
        assert found["profit_usd"] == pytest.approx(77_482, abs=1)


def test_the_return_is_no_call_in_any_format(read):
    entry = {"vessel_class": "Small", "calls": list("ACA")}
    for legs in ({"via": ["suez", "open"]}, {"via": ["suez", "open", "open"]}):
        document = {"format": 1, "services": [entry | legs]}
        assert read(json.dumps(document)) == (service("AC", via="suez open"),)
    rots = [{"rot_class": "Small", "rot_num_v": 1, "rot_calls": list("ABA")}]
    assert read(json.dumps(rots)) == (service("AB", 1),)
    log = ["service 0 service id 0", "capacity 100", "# vessels 1", "1 NLRTM", "2 IEDUB", "1 NLRTM"]
    assert read(*log, "speed 12", "Flow Solution")[0].calls == ("NLRTM", "IEDUB")


@pytest.mark.parametrize(("flags", "name"), [((), "network.csv"), (("--xlsx",), "network.xlsx")])
def test_init_writes_a_network_that_sails(tmp_path, flags, name):
    in_process("init", tmp_path, *flags)
    found = evaluate(line := read_instance(tmp_path), read_network(tmp_path / name, line))
    assert [each.name for each in found.network.services] == ["AEX", "BGX", "THX", "BAL", "DUB"]
    assert found.carried_ffe.sum() > 0


def test_init_leaves_a_network_that_is_there(tmp_path):
    (tmp_path / "network.csv").write_text("mine")
    in_process("init", tmp_path)
    assert (tmp_path / "network.csv").read_text() == "mine"
