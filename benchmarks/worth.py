"""The CPU time of a report, with each service's worth found as it is and by the plain exact flow.

python -m benchmarks.worth [INSTANCE]
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.runs import best_network_path
from lsndp import Network, evaluate, read_instance, read_network
from lsndp.results.frames import known_worth_usd


def main(name: str = "WorldLarge") -> None:
    instance, network = read_instance(name, rules="standard"), read_network(best_network_path(name))
    found = evaluate(instance, network)
    ready_s = time.process_time()
    worth_usd = [worth.usd for worth in known_worth_usd(found)]
    worth_s = time.process_time() - ready_s
    with tempfile.TemporaryDirectory() as folder:
        found.write_report(Path(folder, "report.html"))
    report_s = time.process_time()

    services = found.network.services
    plain_usd = [
        found.profit_usd
        - evaluate(instance, Network(services[:at] + services[at + 1 :])).profit_usd
        for at in range(len(services))
    ]
    plain_s = time.process_time() - report_s
    print(f"{name}, {len(services)} services. CPU seconds, with start-up in the whole report.\n")
    print("| | Plain exact flow | Corrections | Ratio |\n|---|--:|--:|--:|")
    for label, old_s, new_s in (
        ("The services' worth", plain_s, worth_s),
        ("The whole report", report_s - worth_s + plain_s, report_s),
    ):
        print(f"| {label} | {old_s:.1f} | {new_s:.1f} | {old_s / new_s:.1f} |")
    print(f"\nThe worths differ by at most {abs(np.subtract(worth_usd, plain_usd)).max():.1g} USD.")


if __name__ == "__main__":
    main(*sys.argv[1:])
