"""The targets of `make fuzz` still reach the readers, and what they found stays fixed."""

import pytest

from lsndp import InputError
from tools.fuzz.__main__ import NAMES
from tools.fuzz.targets import TARGETS


@pytest.mark.parametrize("name", NAMES)
def test_every_seed_is_read(name, tmp_path):
    """A seed that is refused would leave the fuzzer at the reader's first check."""
    for seed in TARGETS[name].seeds:
        TARGETS[name].read(seed[0], seed[1:], tmp_path / "input")


FOUND = {
    "has a number that is too long": ("scenarios", b"\0format = " + b"9" * 5000),
    "ffe_per_week": ("scenarios", b"\0[scale_demand]\nCN = 1e308"),
}
"""By what the message must say: the target, and an input that once gave another kind of error."""


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("cause", FOUND)
def test_what_once_crashed_is_a_clear_input_error(cause, tmp_path):
    name, data = FOUND[cause]
    with pytest.raises(InputError, match=cause):
        TARGETS[name].read(data[0], data[1:], tmp_path / "input")
