"""``lsndp quote``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp.api import quotes
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.out_files import require_output
from lsndp.cli.options.output import Output
from lsndp.cli.options.start_and_limits import read_start
from lsndp.cli.options.stored import DesignOption, design_in_use
from lsndp.problem import InputError
from lsndp.report.diff import listing
from lsndp.report.quotes import SUFFIXES, quote_json, write_quote
from lsndp.results.quotes import OF_A_QUOTE


def quote(
    source: InstanceOptions,
    network: Annotated[
        Path | None, typer.Argument(metavar="[NETWORK]", help="Else the current design.")
    ] = None,
    lane: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="ORIGIN DESTINATION", help="Two ports, by code or name."),
    ] = None,
    ffe: Annotated[float | None, typer.Option(metavar="N", help="Its FFE a week.")] = None,
    transit_days: Annotated[
        float | None, typer.Option(metavar="DAYS", help="Its transit limit.")
    ] = None,
    reefer: Annotated[bool, typer.Option("--reefer", help="Each FFE needs a plug.")] = False,
    max_transshipments: Annotated[
        int | None, typer.Option(metavar="N", help="The most connections. 0 is direct only.")
    ] = None,
    rate: Annotated[
        float | None, typer.Option(metavar="USD", help="The rate on offer, per FFE.")
    ] = None,
    tender: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A sheet of lanes, with the columns of a feed."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A workbook (.xlsx), or the lanes (.csv).")
    ] = None,
    design_id: DesignOption = None,
    *,
    disruptions: Disruptions,
    output: Output,
    context: typer.Context,
) -> None:
    """Say whether new cargo can be taken, by which path, and at what lowest rate.

    The cargo comes on top of today's, and the flow is solved again with it on board. A tender's
    lanes are quoted singly and together.
    """
    if out:
        if out.suffix.lower() not in SUFFIXES:
            raise InputError(f"{out}: the name must end in {' or '.join(SUFFIXES)}")
        require_output(out, source, network, tender, sheets=[each.name for each in OF_A_QUOTE])
    scenario, forced = disruptions.read(), list[str]()
    if network is None:
        if scenario:
            raise InputError("a published design is quoted as it was made; name a network file")
        instance, sailed = design_in_use(source, design_id, context)
    elif design_id is not None:
        raise InputError("give a network file or --design, not both")
    else:
        instance, start = read_start(network, source.read(), scenario)
        sailed, forced = start.network, start.forced
    found = quotes.quote(
        instance,
        sailed,
        lane,
        ffe,
        transit_days=transit_days,
        reefer=reefer,
        max_transshipments=max_transshipments,
        rate_usd_per_ffe=rate,
        tender=tender,
        decimal=source.decimal,
    )
    if out:
        write_quote(found._quoted, out)
    output.print(
        quote_json(found._quoted) | {"repairs": forced},
        listing("Forced repairs", forced),
        found.summary(),
        f"Wrote {out}." if out else "",
    )
