"""The list of commands."""

import typer

from lsndp.cli.db import db
from lsndp.cli.design import design
from lsndp.cli.diff import diff
from lsndp.cli.evaluate import evaluate
from lsndp.cli.export import export
from lsndp.cli.feeds import feeds
from lsndp.cli.fetch import fetch_linerlib
from lsndp.cli.init import init
from lsndp.cli.load import load
from lsndp.cli.perturb import perturb
from lsndp.cli.prune import prune
from lsndp.cli.replay import replay
from lsndp.cli.report import report
from lsndp.cli.run import run
from lsndp.cli.trade_off import trade_off
from lsndp.cli.train import train
from lsndp.cli.validate import validate
from lsndp.cli.versions import versions
from lsndp.cli.what_if import what_if

app = typer.Typer(
    help="Design container shipping networks. Money is USD per week, cargo is FFE per week.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

for command in (
    *(run, load, what_if, export, report, diff, replay, prune),
    *(init, design, trade_off, evaluate, train, validate, perturb, fetch_linerlib),
):
    app.command()(command)
for name, group in {"feeds": feeds, "versions": versions, "db": db}.items():
    app.add_typer(group, name=name)
