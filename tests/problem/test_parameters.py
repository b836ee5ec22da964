import pickle
from dataclasses import dataclass

import numpy as np
import pytest

from lsndp import InputError, Parameters
from lsndp.problem.parameters import parameter
from tools import parameter_table


@dataclass(frozen=True)
class Extended(Parameters):
    most_things: int | None = parameter(None, "things", "A limit", least=2)
    share: float = parameter(0.5, "of 1", "A share", most=1)


def test_the_manual_has_the_table_that_the_declarations_give():
    page = parameter_table.PAGE.read_text("utf-8")
    assert page == parameter_table.updated(page), "run python -m tools.parameter_table"
    assert all(f"| `{name}` |" in page for name in Parameters._declarations())


def test_values_become_plain_numbers_under_either_name():
    found = Parameters(np.float32(450), np.int64(3))
    assert found == Parameters(450.0, 3.0) == pickle.loads(pickle.dumps(found))
    assert type(found.bunker_usd_per_tonne) is type(found.rejection_usd_per_ffe) is float
    assert found._changed() == {"bunker_usd_per_tonne": 450, "rejection_usd_per_ffe": 3}


def test_an_optional_whole_number_is_off_until_set_and_can_be_switched_off():
    limited = Extended()._updated({"most_things": 12.0})
    assert (Extended().most_things, repr(limited.most_things)) == (None, "12")
    assert limited._updated({"most_things": "off"}) == Extended()
    assert limited._updated({"most_things": None}) == Extended()


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"most_things": 2.5}, "most_things must be a whole number, 2 or more, or off, not 2.5"),
        ({"most_things": 1}, "2 or more, or off, not 1$"),
        ({"most_things": 2**31}, "below 2"),
        ({"share": 1.5}, "share must be 0 to 1, not 1.5"),
        ({"share": None}, "share must be a number"),
        ({"share": True}, "share must be a number"),
        ({"share": np.True_}, "share must be a number"),
        ({"share": "0.5"}, "share must be a number"),
        ({"share": 10**400}, "share must be a finite number"),
        ({"bunker": 1}, "unknown parameter 'bunker': did you mean bunker_usd_per_tonne"),
        ({"xyz": 1, "share": -1}, "choose from bunker_usd.*; share must not be negative"),
    ],
)
def test_a_bad_value_is_refused_by_name(values, cause):
    with pytest.raises(InputError, match=cause):
        Extended()._updated(values)
