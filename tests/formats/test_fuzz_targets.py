"""The targets of `make fuzz` still reach the readers, and what they found stays fixed."""

import pytest

from tools.fuzz.__main__ import NAMES
from tools.fuzz.targets import TARGETS


@pytest.mark.parametrize("name", NAMES)
def test_every_seed_is_read(name, tmp_path):
    """A seed that is refused would leave the fuzzer at the reader's first check."""
    for seed in TARGETS[name].seeds:
        TARGETS[name].read(seed[0], seed[1:], tmp_path / "input")
