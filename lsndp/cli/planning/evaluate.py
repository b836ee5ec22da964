"""``lsndp evaluate``."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from lsndp import solver
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import FlowOption, PerturbOption, SeedOption
from lsndp.cli.options.start_and_limits import read_start
from lsndp.problem import Flow, InputError
from lsndp.report import as_json, summary
from lsndp.report.details import explanation, spread_text
from lsndp.report.diff import listing
from lsndp.report.text import service_accounts_text
from lsndp.results.explain import spread, worth_usd
from lsndp.results.tables import service_accounts


def evaluate(
    source: InstanceOptions,
    network: Annotated[
        Path,
        typer.Argument(
            metavar="NETWORK", help="A network file, a LINERLIB result log or its rots.json."
        ),
    ],
    flow: FlowOption = Flow.EXACT,
    explain: Annotated[
        bool,
        typer.Option(
            "--explain", help="Add services' profits and worth, leg prices and rejections."
        ),
    ] = False,
    samples: Annotated[
        int, typer.Option(metavar="N", min=0, help="Add the profit over N perturbed demands.")
    ] = 0,
    perturb: PerturbOption = 0.1,
    seed: SeedOption = 0,
    *,
    disruptions: Disruptions,
    output: Output,
) -> None:
    """Route the cargo over a network and print its weekly account.

    If a disruption makes the network infeasible, it is repaired first, and the repairs are listed.
    """
    if explain and flow is not Flow.EXACT:
        raise InputError("--explain needs the exact flow")
    scenario, base = disruptions.read(), source.read()
    problem, start = read_start(network, base, scenario)
    evaluation = solver.evaluate(problem, start.network, flow)
    data = as_json(evaluation, paths=output.as_json)
    data.update(scenario=str(scenario), repairs=start.forced)
    texts = [listing("Forced repairs", start.forced), summary(evaluation)]
    if explain:
        worth = worth_usd(evaluation)
        texts += [service_accounts_text(evaluation, worth), explanation(evaluation)]
        for service, own in zip(data["services"], worth, strict=True):
            service.update(worth_usd=own.usd, worth_cash_usd=own.cash_usd)
        data["service_accounts"] = service_accounts.rows(evaluation, worth)
    if samples:
        sampled = spread(evaluation, samples, perturb, seed)
        data["sampled"] = asdict(sampled)
        texts.append(spread_text(sampled))
    output.print(data, *texts)
