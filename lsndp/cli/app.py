"""The list of commands."""

import typer

from lsndp.cli.db import db
from lsndp.cli.design import design
from lsndp.cli.evaluate import evaluate
from lsndp.cli.export import export
from lsndp.cli.fetch import fetch_linerlib
from lsndp.cli.run import run
from lsndp.cli.train import train
from lsndp.cli.validate import validate

app = typer.Typer(
    help="Design container shipping networks. Money is USD per week, cargo is FFE per week.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

for command in (run, export, design, evaluate, train, validate, fetch_linerlib):
    app.command()(command)
app.add_typer(db, name="db")
