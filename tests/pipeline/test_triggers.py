import pytest

from lsndp import InputError
from lsndp.pipeline.triggers import check_keys

SHOCK = ["instance", "scenario", "parameters", "seconds"]


@pytest.mark.parametrize(
    ("key", "known", "hint"),
    [
        ("close_canals", SHOCK, '(did you mean {"scenario": {"close_canals": ...}}?)'),
        ("call_hours", SHOCK, '(did you mean {"parameters": {"call_hours": ...}}?)'),
        ("vessels", ["instance"], '{"scenario": {"vessels": ...}}, for demand_shock?)'),
        ("secconds", SHOCK, "(did you mean seconds?)"),
        ("colour", ["instance"], "no parameter 'colour'; it has instance"),
    ],
)
def test_an_unknown_key_is_refused_with_what_may_have_been_meant(key, known, hint):
    check_keys({"instance": "example"}, known)
    with pytest.raises(InputError) as raised:
        check_keys({"instance": "example", key: 1}, known)
    assert hint in str(raised.value)
