"""Saying what a file means, and ``lsndp check``."""

import tomllib

import pytest

from lsndp import InputError, read_instance, read_network
from tests.cli.command import in_process, in_process_json

GERMAN = """Absatzplan
Alle Werte in 2026,1,2
Von,Nach,Menge,Fracht,Zuschlag,Kunde,Plan
Shanghai,Europoort,5200,400,100,Acme,Basis
Shanghai,Europoort,9999,400,100,Acme,Hoch
"""
SAID = """
exchange_rates.EUR = 1.1
port_names.Europoort = "NLRTM"
demand.header_row = 3
demand.columns = { origin = "Von", destination = "Nach", ffe_per_week = "Menge", revenue_usd_per_ffe = ["Fracht", "Zuschlag"] }
demand.units = { Menge = "TEU per year", Fracht = "EUR/TEU", Zuschlag = "USD/FFE" }
demand.take.Plan = "Basis"
"""  # noqa: E501


@pytest.fixture
def german(folder):
    (folder / "demand.csv").write_text(GERMAN)
    (folder / "instance.toml").write_text(f"[mapping]{SAID}")
    return folder


def figures(instance):
    return instance.demands.ffe_per_week.tolist(), instance.demands.revenue_usd_per_ffe.tolist()


def test_everything_can_be_said_in_the_folder(german):
    """5,200 TEU a year are 50 FFE a week, and 400 EUR a TEU are 880 USD an FFE."""
    assert figures(read_instance(german)) == ([50], [980])


def test_an_option_is_laid_over_the_folders_file(german):
    found = in_process_json("check", german, "--map", "exchange_rates.EUR = 1")
    (demand,) = (each for each in found["tables"] if each["table"] == "demand")
    assert demand["totals"] == {"ffe_per_week": 50, "revenue_usd": 50 * 900}


def test_a_plain_feed_is_still_read_beside_what_is_said_of_another(german, feed):
    assert figures(read_instance(german, demand=feed("CNSHA,NLRTM,7,9"))) == ([7], [9])


def test_check_shows_each_column_and_a_mapping_that_reads_the_same(german):
    shown = " ".join((text := in_process("check", german).stdout).split())
    assert "Menge is read as ffe_per_week, in TEU per year" in shown
    assert "Kunde holds labels Plan chooses the rows In all: ffe_per_week 50," in shown
    pasted = text[text.index("[mapping]") :]
    assert tomllib.loads(pasted)["mapping"]["demand"]["ignore"] == ["Kunde"]
    (german / "instance.toml").write_text(pasted)
    assert figures(read_instance(german)) == ([50], [980])


def test_check_shows_what_it_read_before_it_refuses(folder):
    (folder / "demand.csv").write_text("POL,POD,TEU,USD/TEU,BAF\nCNSHA,NLRTM,8,9,1")
    result = in_process("check", folder, status=1)
    assert "BAF is refused" in " ".join(result.stdout.split())
    assert "BAF" not in result.stdout.partition("[mapping]")[2]
    assert 'demand.ignore = ["BAF"]' in str(result.exception)


def test_a_call_that_is_left_out_hands_on_its_services_name(tmp_path):
    rows = "A,Feeder_700,NLRTM,\n,,IEDUB,\nB,Feeder_700,NLRTM,OMIT\n,,DEHAM,\n,,NOOSL,"
    (path := tmp_path / "network.csv").write_text(f"service,class,port,Status\n{rows}")
    example = read_instance("example", mapping={"network": {"skip": {"Status": "omit"}}})
    found = {each.name: each.calls for each in read_network(path, example).services}
    assert found == {"A": ("NLRTM", "IEDUB"), "B": ("DEHAM", "NOOSL")}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('demand.ignor = "x"', r"demand, ignor: is not a key here \(did you mean ignore\?\)"),
        ('demand.hidden = "yes"', "should be 'read' or 'skip'"),
        ('demand.columns.ffe = "Menge"', "demand has no column ffe"),
        ('demand.units.Menge = "pallets"', "'pallets' is not a unit of ffe_per_week"),
        ('demand.take.Plan = "Tief"', "no rows that are taken"),
        ('demand.take.Kunden = "Acme"', "the header lacks 'Kunden'"),
        ('demand.columns.revenue_usd_per_ffe = ["Fracht", "Zoll"]', "only some of the columns"),
        ('port_names.Europoort = "NLXXX"', "'NLXXX' is not a known port"),
        ("exchange_rates.EUR = 0", "an exchange rate must be"),
        ("demand.sheet = Plan", "--map takes a line of TOML"),
    ],
)
def test_a_mistake_in_what_is_said_is_refused(german, line, cause):
    with pytest.raises(InputError, match=cause):
        raise in_process("check", german, "--map", line, status=1).exception
