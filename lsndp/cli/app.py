"""The list of commands."""

import typer

from lsndp.cli.evaluate import evaluate

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.callback()
def _lsndp() -> None:
    """Design container shipping networks. Money is USD per week, cargo is FFE per week."""


app.command()(evaluate)
