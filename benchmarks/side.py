"""One side of a comparison between releases: it answers each line of JSON with another.

It imports nothing else from this folder. Only this code's side can be given settings of the search.
"""

import json
import logging
import resource
import sys
import time
from contextlib import ExitStack
from functools import cache
from pathlib import Path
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
    instance: lsndp.Instance,
    settings: dict[str, float] | None = None,
    start_from: str | None = None,
    out: str | None = None,
    **options: Any,
) -> dict[str, float]:
    """``seconds`` are the processor's, over all threads. ``clock_s`` is the time that passed."""
    if start_from:
        options["start_from"] = lsndp.read_network(start_from)
    with ExitStack() as stack:
        if settings:
            from lsndp.solver.search_request import search_settings

            stack.enter_context(search_settings(**settings))
        started, began = time.process_time(), time.monotonic()
        found = lsndp.design(instance, **options)
    times = {"seconds": time.process_time() - started, "clock_s": time.monotonic() - began}
    if out:
        lsndp.write_network(found.evaluation.network, out)
    return times | {
        "profit_usd": found.evaluation.profit_usd,
        "iterations": found.iterations,
        "peak_memory_mb": _peak_memory_mb(),
    }


def _peak_memory_mb() -> int:
    """On Linux ``ru_maxrss`` begins at the parent's peak, so the kernel's own figure is read."""
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 2**20
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) // 2**10


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    for line in sys.stdin:
        task, names, arguments = json.loads(line)
        do: Any = {"evaluate": _evaluate, "design": _design}[task]
        answer = do(_instance(*names), **arguments) | {"package": lsndp.__path__[0]}
        print(json.dumps(answer), flush=True)
