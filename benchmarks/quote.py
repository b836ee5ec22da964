"""The time that a quote takes once its instance and network are loaded.

python -m benchmarks.quote [INSTANCE]
"""

import statistics
import sys
import time

import numpy as np

from benchmarks.runs import best_network_path
from lsndp import Rules, quote, read_instance, read_network

_LANES, _FFE = 20, 200


def main(name: str = "WorldSmall_Fixed_Sep") -> None:
    print(f"{name}: seconds for {_FFE} FFE on each of {_LANES} of its lanes, drawn at random.\n")
    print("| Rules | Median | Slowest | Slowest, CPU |\n|---|--:|--:|--:|")
    for rules in (Rules.STANDARD, Rules.TIMED, Rules.SCHEDULED):
        instance = read_instance(name, rules=rules)
        network, demands = read_network(best_network_path(name, rules)), instance.demands
        seconds, cpu_s = [], []
        for row in np.random.default_rng(0).choice(len(demands), _LANES):
            ends = (instance.ports[end[row]].code for end in (demands.origin, demands.destination))
            began, began_cpu = time.perf_counter(), time.process_time()
            quote(instance, network, (next(ends), next(ends)), _FFE).summary()
            seconds.append(time.perf_counter() - began)
            cpu_s.append(time.process_time() - began_cpu)
        figures = statistics.median(seconds), max(seconds), max(cpu_s)
        print(f"| `{rules}` | {' | '.join(f'{each:.2f}' for each in figures)} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
