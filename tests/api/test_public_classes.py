"""Whatever a public function returns, and whatever that holds, is of the public classes."""

import inspect
import pickle
from dataclasses import FrozenInstanceError, fields, is_dataclass, replace
from typing import get_type_hints

import pytest

import lsndp
from lsndp import Network, Scenario, problem
from lsndp.api import functions
from tests.builders import network, service, tiny_instance

SHUTTLE = network(service("AB", 1))
QUICK = {"iterations": 20, "threads": 1}
RESULTS = {
    "read_instance": lambda _: lsndp.read_instance("example", case="low"),
    "forecast": lsndp.forecast,
    "evaluate": lambda tiny: lsndp.evaluate(tiny, SHUTTLE),
    "compare": lambda tiny: lsndp.compare(
        lsndp.evaluate(tiny, Network()), lsndp.design(tiny, **QUICK)
    ),
    "design": lambda tiny: lsndp.design(tiny.under(Scenario("suez")), start_from=SHUTTLE, **QUICK),
    "retime": lambda tiny: lsndp.retime(tiny, SHUTTLE, **QUICK),
    "propose": lambda tiny: lsndp.propose(tiny, SHUTTLE, **QUICK),
}
EXTENDED = [
    each
    for each in map(vars(lsndp).get, lsndp.__all__)
    if inspect.isclass(each) and each.__module__.startswith("lsndp.api.")
    if each.__base__ is not object
]
PLAIN = tuple(each.__base__ for each in EXTENDED)


def held_by(value):
    yield value
    for each in fields(value):
        if is_dataclass(part := getattr(value, each.name)):
            yield from held_by(part)


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_and_its_copy_hold_only_public_classes(name):
    result = RESULTS[name](tiny_instance())
    for value in (result, pickle.loads(pickle.dumps(result))):
        found = [each for each in held_by(value) if isinstance(each, PLAIN)]
        assert {type(each) for each in found} <= set(EXTENDED)
        instance = next(each for each in found if isinstance(each, lsndp.Instance))
        assert len(instance.to_tables()["ports"]) == len(instance.ports)
        for evaluation in (each for each in found if isinstance(each, lsndp.Evaluation)):
            assert evaluation.tables.account.profit_usd[0] == pytest.approx(evaluation.profit_usd)
            assert "tiny" in evaluation.summary()
            assert "tiny" in evaluation._repr_html_()
        with pytest.raises(FrozenInstanceError):
            value.note = "mine"


def test_no_public_function_or_attribute_is_declared_to_give_a_plain_class():
    """So a new function or field that gives one fails here until `lsndp.api` has it."""
    for name in lsndp.__all__:
        exported = getattr(lsndp, name)
        if inspect.isfunction(exported) and exported.__module__ != functions.__name__:
            assert inspect.signature(exported).return_annotation not in PLAIN, name
        elif inspect.isfunction(exported):
            assert name in RESULTS
        elif is_dataclass(exported):
            assert not set(get_type_hints(exported).values()) & set(PLAIN), name
            for _, member in inspect.getmembers(exported, lambda m: isinstance(m, property)):
                assert member.fget.__annotations__["return"] not in PLAIN, name


@pytest.mark.parametrize("name", RESULTS)
def test_a_function_can_be_given_to_a_process_pool(name):
    function = getattr(lsndp, name)
    assert pickle.loads(pickle.dumps(function)) is function


def test_an_edited_instance_stays_public():
    tiny = tiny_instance().with_rules(None)
    timetabled = network(replace(service("AB", 1), hours=(60, 60), start_hour=0))
    for edited in (
        tiny.under(Scenario(close_ports="D")),
        tiny.with_parameters(call_hours=12),
        tiny.in_case("low"),
        tiny.for_network(timetabled),
        lsndp.Instance.from_tables(**tiny.to_tables()),
    ):
        assert edited is not tiny
        assert type(edited) is lsndp.Instance
    assert lsndp.evaluate(tiny, SHUTTLE).instance is tiny


def test_a_plain_instance_keeps_what_it_was_before_its_scenario():
    plain = problem.Instance(
        *(getattr(tiny_instance(), f.name) for f in fields(lsndp.Instance)[:5])
    )
    public = lsndp.evaluate(plain.under(Scenario(close_ports="B")), Network()).instance
    assert type(public) is lsndp.Instance
    assert lsndp.design(public, start_from=SHUTTLE, search=False).repairs
