"""Time each flow beside its baseline on published networks: ``python -m benchmarks.speed``.

The networks are the best base cases of Brouer, Desaulniers and Pisinger (2014), from LINERLIB's
result logs. The two sides of a ratio take turns in one process, and each keeps its fastest time.
Our side is a whole call of `evaluate`; the linear programme is charged for HiGHS's solve alone.
"""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated

import typer

from lsndp.formats import read_instance, read_network
from lsndp.formats.instances.linerlib import checkout_path
from lsndp.problem import Flow, Instance, LsndpError, Network
from lsndp.solver import Evaluation, evaluate, evaluate_batch
from lsndp.solver.bridge import thread_count
from tests import oracle

LOGS = {"WorldSmall": "WorldSmall_Best_Base.log", "EuropeAsia": "EuropeAsia_pid_26674_12.log"}

METHODS: dict[str, dict[str, str | float]] = {
    "interior point without crossover": {"solver": "ipm", "run_crossover": "off"},
    "interior point": {"solver": "ipm", "run_crossover": "on"},
    "dual simplex": {"solver": "simplex", "simplex_strategy": 1},
    "primal simplex": {"solver": "simplex", "simplex_strategy": 4},
}
LP_SETTINGS = {
    f"{method}, presolve {presolve}": options | {"presolve": presolve}
    for method, options in METHODS.items()
    for presolve in ("on", "off")
}

SAME_OPTIMUM = 1e-6
SLACK_FFE = 1e-6
BATCH_SECONDS = 3.0

Timer = Callable[[], float]
Row = tuple[str, float, float, str]
"""What is compared, the baseline's seconds, our seconds, and what was checked of the answer."""


def timer(call: Callable[[], object]) -> Timer:
    """Return a function that makes the call and gives the seconds that it took."""

    def seconds() -> float:
        started = time.perf_counter()
        call()
        return time.perf_counter() - started

    return seconds


def race(baseline: Timer, ours: Timer, repeats: int) -> tuple[float, float]:
    """Return the fastest time of each. They alternate, so that a busy spell slows both."""
    turns = [(baseline(), ours()) for _ in range(repeats)]
    return min(first for first, _ in turns), min(second for _, second in turns)


def fastest_lp_settings(instance: Instance, network: Network, optimum_usd: float) -> str:
    """Try each of `LP_SETTINGS`, stopping it once it is slower than the best so far."""
    best, best_s = "", math.inf
    for name, options in LP_SETTINGS.items():
        try:
            limited = options | {"time_limit": best_s}
            cargo, seconds = oracle.timed_arc_flow(instance, network, limited)
        except oracle.NoOptimumError as error:
            typer.echo(f"  {name}: {error}", err=True)
            continue
        typer.echo(f"  {name}: {seconds:.2f} s", err=True)
        profit_usd = oracle.profit_usd(instance, network, cargo)
        if not math.isclose(profit_usd, optimum_usd, rel_tol=SAME_OPTIMUM):
            raise LsndpError(f"{name} earns {profit_usd:,.0f} USD, but exact {optimum_usd:,.0f}")
        if seconds < best_s:
            best, best_s = name, seconds
    if not best:
        raise LsndpError("HiGHS solved the arc-form programme under none of the settings")
    return best


def exact_against_lp(instance: Instance, network: Network, repeats: int) -> Row:
    """Column generation against one programme in arc form."""
    optimum_usd = evaluate(instance, network).profit_usd
    settings = fastest_lp_settings(instance, network, optimum_usd)
    times = race(
        lambda: oracle.timed_arc_flow(instance, network, LP_SETTINGS[settings])[1],
        timer(partial(evaluate, instance, network)),
        repeats,
    )
    return "`exact` against the arc-form LP", *times, f"both {optimum_usd:,.0f} USD; {settings}"


def cargo_value_usd(evaluation: Evaluation) -> float:
    """Revenue less handling."""
    return evaluation.costs.revenue_usd - evaluation.costs.handling_usd


def is_feasible(evaluation: Evaluation) -> bool:
    """Say whether every leg and call is within its limits, and every demand within its quantity."""
    legs = [leg for each in evaluation.services for leg in each.legs]
    legs += [leg for each in evaluation.partners for leg in each.legs]
    limits: list[tuple[float, float | None]] = [(leg.load_ffe, leg.capacity_ffe) for leg in legs]
    limits += [(use.ffe, use.limit_ffe) for leg in legs for use in (leg.plugs, leg.moves)]
    limits += zip(evaluation.carried_ffe, evaluation.instance.demands.ffe_per_week, strict=True)
    return all(most is None or ffe <= most + SLACK_FFE for ffe, most in limits)


def priced_against_exact(instance: Instance, network: Network, repeats: int) -> Row:
    """The fast flow against the optimal one."""
    exact, priced = (partial(evaluate, instance, network, f) for f in (Flow.EXACT, Flow.PRICED))
    best, found = exact(), priced()
    if not is_feasible(found):
        raise LsndpError("the priced flow overloads a leg, or carries more than is offered")
    loss = 1 - cargo_value_usd(found) / cargo_value_usd(best)
    profit_loss = 1 - found.profit_usd / best.profit_usd
    check = f"feasible; loses {loss:.2%} of the cargo value and {profit_loss:.2%} of the profit"
    return "`priced` against `exact`", *race(timer(exact), timer(priced), repeats), check


def greedy_against_python(instance: Instance, network: Network, repeats: int) -> Row:
    """One algorithm in two languages. They can choose differently between paths that tie."""
    python = partial(oracle.greedy_flow, instance, network)
    rust = partial(evaluate, instance, network, Flow.GREEDY)
    python_usd = oracle.profit_usd(instance, network, python())
    check = f"{rust().profit_usd:,.0f} USD; Python, with its own ties, {python_usd:,.0f}"
    return "`greedy` against plain Python", *race(timer(python), timer(rust), repeats), check


def two_threads_against_one(instance: Instance, network: Network, repeats: int, flow: Flow) -> Row:
    """A batch of an even size that keeps one thread busy for about `BATCH_SECONDS`."""
    alone = timer(partial(evaluate_batch, instance, [network], flow, 1))
    each_s = min(alone() for _ in range(3))
    size = 2 * max(2, round(BATCH_SECONDS / each_s / 2))
    one, two = (partial(evaluate_batch, instance, [network] * size, flow, n) for n in (1, 2))
    if [score.profit_usd for score in one()] != [score.profit_usd for score in two()]:
        raise LsndpError(f"the {flow} flow scores a batch differently on two threads")
    times = race(timer(one), timer(two), repeats)
    return f"`{flow}` batch, two threads against one", *times, f"{size} networks, same profits"


COMPARISONS: Sequence[Callable[[Instance, Network, int], Row]] = (
    exact_against_lp,
    priced_against_exact,
    greedy_against_python,
    *(partial(two_threads_against_one, flow=flow) for flow in Flow),
)


def table_rows(name: str, repeats: int) -> list[str]:
    """Run every comparison on the published network of one instance."""
    instance = read_instance(name, rules="standard")
    log = checkout_path() / "results" / "BrouerDesaulniersPisinger2014" / LOGS[name]
    network = read_network(log, instance)
    typer.echo(f"Timing {name}", err=True)
    rows = (compare(instance, network, repeats) for compare in COMPARISONS)
    return [
        f"| {name} | {label} | {1000 * baseline_s:,.1f} | {1000 * ours_s:,.1f} "
        f"| {baseline_s / ours_s:,.2f} | {check} |"
        for label, baseline_s, ours_s, check in rows
    ]


def main(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[INSTANCE]...", show_default=" ".join(LOGS))
    ] = None,
    repeats: Annotated[int, typer.Option(min=1, help="Turns that each side takes.")] = 5,
) -> None:
    """Print the ratios as a Markdown table."""
    if unknown := set(names or ()) - LOGS.keys():
        raise typer.BadParameter(f"{min(unknown)!r} is not one of {', '.join(LOGS)}")
    if thread_count(None) < 2:
        typer.echo("Only one core is available, so two threads cannot gain.", err=True)
    try:
        rows = [row for name in names or LOGS for row in table_rows(name, repeats)]
    except LsndpError as error:
        raise SystemExit(f"error: {error}") from None
    typer.echo("| Network | Comparison | Baseline, ms | Ours, ms | Times as fast | Answer |")
    typer.echo("|---|---|--:|--:|--:|---|")
    typer.echo("\n".join(rows))


if __name__ == "__main__":
    typer.run(main)
