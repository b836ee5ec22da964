"""One side of a comparison between releases: it answers each line of JSON with another.

It imports nothing else from this folder. Only this code's side can be given settings of the search.
"""

import json
import logging
import sys
import time
from contextlib import ExitStack
from functools import cache
from typing import Any

import lsndp


@cache
def _instance(name: str, rules: str, feed: str | None) -> lsndp.Instance:
    return lsndp.read_instance(name, rules=rules, demand=feed)


def _evaluate(instance: lsndp.Instance, network: str, flow: str) -> dict[str, float]:
    given = lsndp.read_network(network)
    started = time.process_time()
    profit_usd = lsndp.evaluate(instance, given, flow).profit_usd
    return {"seconds": time.process_time() - started, "profit_usd": profit_usd}


def _design(
    instance: lsndp.Instance, settings: dict[str, float], **options: Any
) -> dict[str, float]:
    with ExitStack() as stack:
        if settings:
            from lsndp.solver.search_request import search_settings

            stack.enter_context(search_settings(**settings))
        started = time.process_time()
        found = lsndp.design(instance, **options)
    seconds, profit_usd = time.process_time() - started, found.evaluation.profit_usd
    return {"seconds": seconds, "profit_usd": profit_usd, "iterations": found.iterations}


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    for line in sys.stdin:
        task, names, arguments = json.loads(line)
        do: Any = {"evaluate": _evaluate, "design": _design}[task]
        answer = do(_instance(*names), **arguments) | {"package": lsndp.__path__[0]}
        print(json.dumps(answer), flush=True)
