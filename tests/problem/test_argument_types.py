"""A result given in place of its network, and the like, is refused in plain words."""

import pytest

import lsndp
from tests.builders import tiny_instance


def test_an_argument_of_another_class_is_named_with_the_attribute_to_give(tmp_path):
    instance = tiny_instance()
    found = lsndp.design(instance, iterations=10, threads=1)
    result, network = found.evaluation, found.evaluation.network
    not_a_network = "must be an lsndp.Network, not"
    refusals = {
        f"network {not_a_network} Evaluation: give its .network": [
            lambda: lsndp.evaluate(instance, result),
            lambda: lsndp.retime(instance, result),
            lambda: lsndp.write_network(result, tmp_path / "network.json"),
        ],
        f"start_from {not_a_network} Design: give its .evaluation.network": [
            lambda: lsndp.design(instance, start_from=found)
        ],
        "instance must be an lsndp.Instance, not str": [
            lambda: lsndp.evaluate("example", network),
            lambda: lsndp.design("example"),
            lambda: lsndp.retime("example", network),
        ],
        "service 1 must be an lsndp.Service, not tuple": [lambda: lsndp.Network([("Feeder", "A")])],
    }
    for message, calls in refusals.items():
        for call in calls:
            with pytest.raises(lsndp.InputError) as refused:
                call()
            assert str(refused.value) == message
