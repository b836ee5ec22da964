from dataclasses import replace

import numpy as np
import pytest

from lsndp.formats import read_instance, write_feed, write_instance
from lsndp.formats.instances.linerlib import NAMES


def assert_same(found, instance):
    assert (found.ports, found.fleet) == (instance.ports, instance.fleet)
    np.testing.assert_equal(vars(found.routes), vars(instance.routes))
    np.testing.assert_equal(vars(found.demands), vars(instance.demands))


@pytest.mark.parametrize("name", ["example", *NAMES])
def test_an_instance_reads_back_exactly(linerlib, name, tmp_path):
    instance = read_instance(name)
    write_instance(instance, tmp_path)
    assert_same(read_instance(tmp_path), instance)


def test_awkward_names_and_numbers_read_back_exactly(example, tmp_path):
    quantities = np.resize([1.861, 1.234e-7, 2.5e-120, 0, 12.125], len(example.demands))
    instance = replace(
        example,
        ports=(replace(example.ports[0], name='Å, "b";\n=1'), *example.ports[1:]),
        demands=replace(example.demands, ffe_per_week=quantities, transit_days=quantities * np.nan),
    )
    write_instance(instance, tmp_path)
    assert_same(read_instance(tmp_path), instance)
    write_feed(example, tmp_path / "demand.csv")
    assert_same(read_instance(tmp_path), replace(instance, demands=example.demands))
