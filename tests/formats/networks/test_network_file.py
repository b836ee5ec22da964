"""Network files in our format and LINERLIB's two."""

import json
import os

import pytest

from lsndp.formats import read_instance, read_network, write_network
from lsndp.problem import InputError, Network, Service
from tests.builders import network, service, tiny_instance

LOG = """Best found solution
service 0 service id 0
capacity 400
 # vessels 2
4\tNLRTM\tRotterdam
9\tIEDUB\tDublin

 speed 11.5
 --- Flow Solution ---
1\tNOOSL
"""


@pytest.fixture
def read(tmp_path):
    def read(content, instance=None):
        path = tmp_path / "network.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return read_network(path, instance)

    return read


def test_a_written_network_has_one_service_a_line_and_reads_back(tmp_path):
    written = network(service("AB"), service("AC", 2, "Large", via="suez open"))
    path = tmp_path / "new folder" / "network.json"
    write_network(written, path)
    assert path.read_text().splitlines() == [
        '{"format": 3, "services": [',
        '  {"vessel_class": "Small", "calls": ["A", "B"]},',
        '  {"vessel_class": "Large", "vessels": 2, "calls": ["A", "C"], "via": ["suez", "open"]}',
        "]}",
    ]
    assert read_network(path) == written


def test_an_empty_network_reads_back(tmp_path):
    write_network(Network(), tmp_path / "empty.json")
    assert read_network(tmp_path / "empty.json") == Network()


def test_a_write_that_fails_halfway_leaves_the_old_file(tmp_path, monkeypatch):
    def fill_the_disk(descriptor):
        os.ftruncate(descriptor, 9)
        raise OSError(28, "No space left on device")

    path = tmp_path / "network.json"
    write_network(network(service("AB")), path)
    monkeypatch.setattr(os, "fsync", fill_the_disk)
    with pytest.raises(InputError, match="cannot be written: No space left"):
        write_network(network(service("BC")), path)
    assert read_network(path) == network(service("AB"))
    assert list(tmp_path.iterdir()) == [path]


def test_spelling_is_forgiven(read):
    entry = {"vessel_class": "Small", "vessels": 2.0, "calls": ["a", " B"], "via": ["Suez", "OPEN"]}
    assert read({"format": 1, "services": [entry]}) == network(service("AB", 2, via="suez open"))


REFUSED = {
    "newer": ({"format": 4, "loops": []}, "has format 4, .* formats up to 3; upgrade"),
    "older": ({"format": 2, "partners": [], "services": []}, 'has partners, .* "format": 3'),
    "one partner": ({"format": 3, "partners": "P1", "services": []}, "partners must be a list"),
    "odd version": ({"format": True, "services": []}, "has format True"),
    "quoted version": ({"format": "3", "services": []}, "give a whole number, with no quotes"),
    "no version": ({"services": []}, "must look like"),
    "no services": ({"format": 1}, "must look like"),
    "a list": ([1, 2], "must look like"),
    "unknown key": ({"format": 1, "service": []}, r"'service' \(did you mean services\?\)"),
    "cut short": ('{"format": 1,\n"services": [', "line 2: is neither valid JSON"),
    "key twice": ('{"format": 1, "services": [], "services": []}', "'services' appears 2 times"),
    "deep": ("[" * 100_000, "20 levels of nesting"),
    "log alone": (LOG, "needs its instance"),
}


@pytest.mark.parametrize(("content", "cause"), REFUSED.values(), ids=REFUSED)
def test_a_file_that_is_not_a_network_is_refused_by_name(read, content, cause):
    with pytest.raises(InputError, match=f"network.json.*{cause}"):
        read(content)


def test_every_bad_service_is_named_in_one_error(read):
    good = {"vessel_class": "Small", "calls": ["A", "B"]}
    cases = [
        ("AB", 'must be an object, not "AB"'),
        ({}, "vessel_class is missing; calls is missing"),
        (good | {"calls": "AB"}, 'calls must be a list of port codes, not "AB"'),
        (good | {"vessels": 1.5}, "vessels must be a whole number, not 1.5"),
        (good | {"vessels": True}, "vessels must be a whole number, not true"),
        (good | {"vessels": -1}, "vessels must be from 0 to 2147483647, not -1"),
        (good | {"vesels": 1}, "unknown key 'vesels' (did you mean vessels?)"),
        (good | {"via": ["open"]}, "via names 1 routes, but there are 2 calls"),
        (good | {"via": ["open", "kiel"]}, "unknown via 'kiel'"),
    ]
    with pytest.raises(InputError) as error:
        read({"format": 1, "services": [entry for entry, _ in cases]})
    for number, (_, cause) in enumerate(cases, start=1):
        assert f"service {number}: {cause}" in str(error.value)


def test_a_log_names_its_class_by_capacity(read):
    assert read(LOG, tiny_instance()) == network(Service("Large", ("NLRTM", "IEDUB"), 2))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("400", "450", "line 2: tiny has no vessel class of 450 FFE"),
        ("# vessels 2", "", "line 2: the service lacks"),
        ("Flow Solution", "", "is cut short"),
        ("9\tIEDUB", "9\t?", "line 2: cannot read the call"),
    ],
)
def test_a_damaged_log_is_refused(read, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(LOG.replace(old, new), tiny_instance())


def test_rots_json_is_read(linerlib):
    path = linerlib / "data" / "rots.json"
    assert [(s.vessel_class, s.vessels, list(s.calls)) for s in read_network(path).services] == [
        (rot["rot_class"], rot["rot_num_v"], rot["rot_calls"])
        for rot in json.loads(path.read_text())
    ]


@pytest.mark.parametrize(
    ("name", "log"),
    [
        ("Baltic", "Baltic_best_base"),
        ("WAF", "WAF_base_best"),
        ("Mediterranean", "Med_base_best"),
        ("Pacific", "Corrected_Pacific_base_pid_18529_7"),
        ("WorldSmall", "WorldSmall_Best_Base"),
        ("EuropeAsia", "EuropeAsia_pid_26674_12"),
    ],
)
def test_each_result_log_matches_its_json_twin(linerlib, published_networks, name, log):
    path = linerlib / "results" / "BrouerDesaulniersPisinger2014" / f"{log}.log"
    twin = read_network(published_networks / f"{name}-brouer.json")
    assert read_network(path, read_instance(name)) == twin


def test_a_pipe_is_not_replaced_by_a_network(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="not an ordinary file"):
        write_network(Network(()), tmp_path / "pipe")
    assert (tmp_path / "pipe").is_fifo()
