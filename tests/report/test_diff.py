import pytest

from lsndp.report.diff import diff_json, diff_text
from lsndp.results.sentences import changes
from lsndp.solver import evaluate
from tests.builders import SHUTTLE_USD, network, service, tiny_instance, with_route

INSTANCE = with_route(tiny_instance(), "AC", "suez", 1000)


def scored(*services):
    return evaluate(INSTANCE, network(*services))


@pytest.mark.parametrize(
    ("new", "sentence"),
    [
        (service("BCA", 2), None),
        (service("CBA", 2), "sails the other way round"),
        (service("ABC", 2, via="open open open"), "no longer passes Suez"),
        (
            service("ABCD", 3),
            "adds the call at Port D; no longer passes Suez; has 3 vessels, not 2",
        ),
        (service("AC", 2, "Large"), "drops the call at Port B; passes Suez on 2 legs, not 1; chan"),
    ],
)
def test_an_altered_service_is_described(new, sentence):
    found = changes(INSTANCE, scored(service("ABC", 2)).network, scored(new).network)
    assert len(found) == bool(sentence)
    assert all(each.startswith(f"Service 1 (Small) {sentence}") for each in found)


def test_unlike_services_are_closed_and_opened_and_the_lines_add_up():
    old, new = scored(service("CD", 1)), scored(service("AB", 1), service("AB", 1))
    found = diff_json(old, new)
    assert found["changes"] == 2
    assert found["changed"][:2] == [
        "Service 1 is closed: 1 Small on Port C, Port D.",
        "A service is opened, as number 1: 1 Small on Port A, Port B.",
    ]
    assert found["cost_changes"]["charter_usd"] == 7000
    assert diff_text(old, new).endswith(f"+{80 * 2800 - SHUTTLE_USD:,}")
