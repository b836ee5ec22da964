"""Reading and writing a network, in whichever format."""

import re
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.networks.json_file import json_text, parse_json_network
from lsndp.formats.networks.result_log import is_result_log, parse_result_log
from lsndp.formats.networks.sheet_reader import read_sheet
from lsndp.formats.networks.sheet_writer import SHEET, network_sheet
from lsndp.formats.tables.sheets import write_sheet
from lsndp.formats.text import decode, read_bytes, write_text
from lsndp.problem import Instance, Network
from lsndp.problem.checks import check_type

SHEET_SUFFIXES = (".csv", ".xlsx")

_PACKED_TABLES = (b"PK\x03\x04", b"PAR1", b"\xd0\xcf\x11\xe0")
_JSON = re.compile(r"\s*(\{|\[\s*[][{])")


def read_network(path: str | Path, instance: Instance | None = None) -> Network:
    """Read a network, telling its format from its content.

    Parameters
    ----------
    path
        An xlsx or CSV sheet with a row for each service or for each call, JSON that `write_network`
        wrote, LINERLIB's ``rots.json``, or one of its result logs.
    instance
        Needed for a result log, and for a sheet that gives ports by name or times by the clock.
        With it, a sheet's unknown ports and classes are refused by their rows.

    Returns
    -------
    Network
        A rotation that ends at its first port has that call once. Whether the network is feasible
        is not checked: `evaluate` does that.

    Raises
    ------
    InputError
        If the file cannot be read, with the row or service and the cause of each problem.
    """
    path = Path(path)
    if instance is not None:
        check_type("instance", instance, Instance)
    network = _read(path, instance)
    services = network.services
    limits.require_at_most(path, len(services) + len(network.partners), limits.SERVICES, "services")
    limits.require_at_most(path, sum(len(each.calls) for each in services), limits.CALLS, "calls")
    return network


def write_network(network: Network, path: str | Path, instance: Instance | None = None) -> None:
    """Write a network, for `read_network` and the commands.

    A name that ends in ``.xlsx`` or ``.csv`` gives a sheet. It has a row for each service, or for
    each call if the network has hours. Any other name gives JSON, one service a line.

    Parameters
    ----------
    network
        Give an evaluation's ``network`` to have every vessel count and route stated.
    path
        The file, which is replaced only once the new one is complete. Its folder is made if needed.
    instance
        With it, a sheet of timetables that have stays gives arrivals and departures in local time.

    Raises
    ------
    InputError
        If the file cannot be written, or is a workbook whose other sheets would be lost.
    """
    check_type("network", network, Network)
    if instance is not None:
        check_type("instance", instance, Instance)
    path = Path(path)
    if path.suffix.lower() in SHEET_SUFFIXES:
        write_sheet(path, SHEET, network_sheet(network, instance))
    else:
        write_text(path, json_text(network))


def _read(path: Path, instance: Instance | None) -> Network:
    is_packed = path.suffix.lower() in (".xlsx", ".parquet")
    data = read_bytes(path, limits.FILE_BYTES if is_packed else limits.DOCUMENT_BYTES)
    if data.startswith(_PACKED_TABLES):
        return read_sheet(path, instance)
    if is_result_log(text := decode(path, data)):
        return Network(tuple(parse_result_log(path, text, instance)))
    if _JSON.match(text) or path.suffix.lower() in (".json", ".log"):
        return parse_json_network(path, text)
    return read_sheet(path, instance)
