"""The list of commands."""

from importlib import metadata
from typing import Annotated

import typer

from lsndp.cli.operating.approvals import approve, reject, roll_back
from lsndp.cli.operating.db import db
from lsndp.cli.operating.export import export
from lsndp.cli.operating.feeds import feeds
from lsndp.cli.operating.load import load
from lsndp.cli.operating.prune import prune
from lsndp.cli.operating.replay import replay
from lsndp.cli.operating.run import run
from lsndp.cli.operating.status import status
from lsndp.cli.operating.take_over import take_over
from lsndp.cli.operating.versions import versions
from lsndp.cli.operating.what_if import what_if
from lsndp.cli.options.groups import with_groups
from lsndp.cli.options.repeats import Command
from lsndp.cli.planning.backtest import backtest
from lsndp.cli.planning.check import check
from lsndp.cli.planning.compare import compare
from lsndp.cli.planning.delays import delays
from lsndp.cli.planning.design import design
from lsndp.cli.planning.diff import diff
from lsndp.cli.planning.distances import distances
from lsndp.cli.planning.evaluate import evaluate
from lsndp.cli.planning.fetch import fetch_linerlib
from lsndp.cli.planning.forecast import forecast
from lsndp.cli.planning.init import init
from lsndp.cli.planning.perturb import perturb
from lsndp.cli.planning.propose import propose
from lsndp.cli.planning.quote import quote
from lsndp.cli.planning.report import report
from lsndp.cli.planning.retime import retime
from lsndp.cli.planning.trade_off import trade_off
from lsndp.cli.planning.train import train
from lsndp.cli.planning.validate import validate

app = typer.Typer(
    help="Design container shipping networks. Money is USD per week, cargo is FFE per week.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"lsndp {metadata.version('lsndp')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None: ...


for command in (
    *(run, load, what_if, export, report, diff, replay, status, prune, take_over),
    *(approve, reject, roll_back),
    *(init, check, design, retime, trade_off, compare, evaluate, train, validate, perturb),
    *(forecast, propose, backtest, quote, delays, distances, fetch_linerlib),
):
    app.command(cls=Command)(with_groups(command))
for name, group in {"feeds": feeds, "versions": versions, "db": db}.items():
    app.add_typer(group, name=name)
