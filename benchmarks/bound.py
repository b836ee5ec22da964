"""The upper bound and the gap of our best networks: ``python -m benchmarks.bound``."""

from benchmarks import runs
from benchmarks.runs import Job, millions
from lsndp import evaluate, read_network, upper_bound

INSTANCES = (
    "Baltic",
    "WAF",
    "Mediterranean",
    "Pacific",
    "WorldSmall_Fixed_Sep",
    "EuropeAsia",
    "WorldLarge",
)


def measure(name: str) -> runs.Row:
    """Under the timed rules, with the default time."""
    instance = Job(name, 0, 0, "timed").read()
    best = evaluate(instance, read_network(runs.best_network_path(name, "timed"), instance))
    bound = upper_bound(instance)
    return {
        "instance": name,
        "profit_usd": round(best.profit_usd),
        "revenue_usd": round(best.costs.revenue_usd),
        "bound_usd": round(bound.profit_usd),
        "converged": bound.converged,
        "seconds": round(bound.seconds, 1),
    }


def markdown() -> str:
    """The table of the saved results."""
    lines = [
        "| Instance | Our best | Bound | Gap | Gap, as a share of revenue | Seconds |",
        "|---|--:|--:|--:|--:|--:|",
    ]
    for row in runs.load_rows("bound"):
        gap_usd = row["bound_usd"] - row["profit_usd"]
        usd = " | ".join(map(millions, (row["profit_usd"], row["bound_usd"], gap_usd)))
        seconds = f"{row['seconds']}{', stopped' * (not row['converged'])}"
        lines.append(
            f"| {row['instance']} | {usd} | {gap_usd / row['revenue_usd']:.0%} | {seconds} |"
        )
    return "\n".join(lines)


if __name__ == "__main__":
    measure(INSTANCES[0])  # loads SciPy
    runs.save_rows("bound", [measure(name) for name in INSTANCES])
    print(markdown())
