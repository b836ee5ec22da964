"""Describes, as JSON, what a user's program can see of whichever ``lsndp`` is imported.

``tools/freeze_release.py`` stores these descriptions of a release, and the tests take them again
of today's code. Only public names are used, so that the private packages are free to move.
"""

import csv
import dataclasses
import gc
import inspect
import io
import json
import logging
import os
import subprocess
import sys
from contextlib import redirect_stdout
from enum import Enum, EnumType
from pathlib import Path
from unittest.mock import patch

import numpy as np
import openpyxl
import typer

import lsndp
from lsndp.cli import main
from tests.postgres import query

TABLES = ("services", "legs", "cargo", "paths", "rejected", "fleet", "ports", "changes", "history")
CHECKPOINTS = ("encoder", "encoder-decoder")
LOADED, DESIGNED, WHAT_IF = DESIGNS = (1, 2, 3)

_BRIEFLY = "--time-limit 0.5 --threads 1"
FILE_COMMANDS = {
    "validate": "validate example",
    "validate a bad feed": "validate example --demand {release}/bad_feed.csv",
    "evaluate": "evaluate example {release}/network.json --explain --samples 2",
    "evaluate relaxed": "evaluate example {release}/relaxed.json --rules relaxed --case high",
    "evaluate a scenario": (
        "evaluate example {release}/network.json --scenario {release}/scenario.toml"
    ),
    "diff": "diff example {release}/first_network.json {release}/network.json",
    "design": (
        "design example --out designed.json --iterations 200 --threads 1 --max-changes 2 "
        "--start-from {release}/first_network.json --close-canal suez"
    ),
    "trade-off": f"trade-off example --start-from {{release}}/first_network.json {_BRIEFLY}",
    "train": "train example --out tuned --from {release}/encoder-decoder --updates 1 --threads 1",
}
STORE_COMMANDS = {
    "replay": f"replay {WHAT_IF} --out replayed",
    "export": "export example --out exported.json",
    "diff of designs": f"diff example {LOADED} {DESIGNED}",
    "prune": "prune --keep-days 0 --dry-run",
    "what-if": f"what-if example --close-port FIHEL --max-changes 1 {_BRIEFLY}",
    "load": "load example {release}/network.json",
    "run": f"run example {_BRIEFLY}",
}


def run(*arguments, status=0):
    """Run the command line in this process, and return what it printed."""
    logger, thresholds = logging.getLogger("lsndp"), gc.get_threshold()
    handlers, level, propagate = logger.handlers, logger.level, logger.propagate
    code = 0
    try:
        with (
            patch.object(sys, "argv", ["lsndp", *map(str, arguments)]),
            redirect_stdout(io.StringIO()) as printed,
        ):
            main()
    except SystemExit as ended:
        code = ended.code or 0
    finally:
        logger.handlers, logger.propagate = handlers, propagate
        logger.setLevel(level)
        gc.set_threshold(*thresholds)
    assert (code if isinstance(code, int) else 1) == status, code
    return printed.getvalue()


def run_json(*arguments, status=0):
    return json.loads(run(*arguments, "--json", status=status))


def json_output(name, release):
    """Run one of the commands above, which writes into the working folder."""
    words = (FILE_COMMANDS | STORE_COMMANDS)[name].split()
    status = 1 if name == "validate a bad feed" else 0
    return run_json(*(word.format(release=release) for word in words), status=status)


def shape(value):
    """The keys of a JSON value, with the type of each. A list's items are merged under ``[]``."""
    if isinstance(value, dict):
        return {key: shape(item) for key, item in value.items()}
    if isinstance(value, list):
        merged = None
        for item in value:
            merged = _merged(merged, shape(item))
        return {"[]": merged}
    return {bool: "boolean", int: "number", float: "number", str: "string"}.get(type(value))


def _merged(first, second):
    if isinstance(first, dict) and isinstance(second, dict):
        return {key: _merged(first.get(key), second.get(key)) for key in first | second}
    return second if first is None else first


def python_api(release):
    """The exported names, and the objects that are reached from them."""
    instance, reports = lsndp.read_instance("example"), []
    network = lsndp.read_network(release / "network.json", instance)
    evaluation = lsndp.evaluate(instance, network)
    design = lsndp.design(
        instance, time_limit_s=0.5, threads=1, start_from=network, on_progress=reports.append
    )
    objects = {
        "instance": instance,
        "instance.ports[0]": instance.ports[0],
        "instance.fleet[0]": instance.fleet[0],
        "instance.routes": instance.routes,
        "instance.demands": instance.demands,
        "instance.tariff": instance.tariff,
        "network": network,
        "network.services[0]": network.services[0],
        "evaluation": evaluation,
        "evaluation.costs": evaluation.costs,
        "evaluation.fleet[0]": evaluation.fleet[0],
        "evaluation.services[0]": evaluation.services[0],
        "evaluation.services[0].legs[0]": evaluation.services[0].legs[0],
        "evaluation.paths[0]": evaluation.paths[0],
        "evaluation.paths[0].rides[0]": evaluation.paths[0].rides[0],
        "design": design,
        "progress": reports[0],
        "error": lsndp.InfeasibleNetworkError(["a rule is broken"]),
    }
    return {
        "names": {name: _exported(getattr(lsndp, name)) for name in lsndp.__all__},
        "objects": {path: _object(found) for path, found in objects.items()},
    }


def _exported(thing):
    if not callable(thing):
        return {}
    if not inspect.isclass(thing):
        return _signature(thing)
    known = {name: getattr(lsndp, name) for name in lsndp.__all__}
    known |= {base.__name__: base for base in (str, ValueError, Exception)}
    bases = {n: True for n, base in known.items() if inspect.isclass(base) and base in thing.mro()}
    if issubclass(thing, Enum):
        return {"bases": bases, "members": {n: m.value for n, m in thing.__members__.items()}}
    if not inspect.isfunction(thing.__init__):
        return {"bases": bases}
    return {"bases": bases, **_signature(thing)}


def _signature(function):
    everything = inspect.signature(function).parameters.values()
    public = [
        p
        for p in everything
        if not p.name.startswith("_") and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]
    described = {
        "positional": [p.name for p in public if p.kind is not p.KEYWORD_ONLY],
        "keywords": {p.name: True for p in public if p.kind is not p.POSITIONAL_ONLY},
        "defaults": {p.name: _default(function, p) for p in public if p.default is not p.empty},
        "required": [p.name for p in public if p.default is p.empty],
    }
    # No program can make a call that needs a private argument, so more may be required of it.
    if any(p.name.startswith("_") and p.default is p.empty for p in everything):
        del described["required"]
    return described


def _default(owner, parameter):
    field = getattr(owner, "__dataclass_fields__", {}).get(parameter.name)
    if field and field.default_factory is not dataclasses.MISSING:
        return _plain(field.default_factory())
    return _plain(parameter.default)


def _plain(value):
    if dataclasses.is_dataclass(value):
        return {f.name: _plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    return json.loads(json.dumps(value, default=repr))


def _object(found):
    members = {}
    for name in dir(found):
        if not (name.startswith("_") or hasattr(Exception, name)):
            value = getattr(found, name)
            members[name] = _signature(value) if inspect.isroutine(value) else _kind(value)
    fields = dataclasses.fields(found) if dataclasses.is_dataclass(found) else ()
    return {
        "fields": [field.name for field in fields if not field.name.startswith("_")],
        "members": members,
        "sized": {"__len__": True} if hasattr(found, "__len__") else {},
    }


def _kind(value):
    if isinstance(value, np.ndarray):
        return f"{value.ndim}-dimensional array of kind {value.dtype.kind}"
    kinds = (bool, int, float, str, tuple, list, dict)
    return next((kind.__name__ for kind in kinds if isinstance(value, kind)), "object")


def commands():
    """Every command, with its arguments and flags."""
    with patch.object(typer.Typer, "__call__", autospec=True) as call:
        run()
    return dict(_commands("lsndp", typer.main.get_command(call.call_args.args[0])))


def _commands(name, command):
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    flags = [p for p in command.params if p.param_type_name == "option"]
    yield (
        name,
        {
            "arguments": [_parameter(p) for p in arguments],
            "flags": {flag: _parameter(p) for p in flags for flag in (*p.opts, *p.secondary_opts)},
            "defaults": {p.opts[0]: _plain(p.default) for p in flags if not p.required},
            "required": [f"argument {n}" for n, p in enumerate(arguments, 1) if p.required]
            + [p.opts[0] for p in flags if p.required],
        },
    )
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {word}", subcommand)


def _parameter(parameter):
    kind = parameter.type_descriptor.annotation
    described = {
        "values": 0 if getattr(parameter, "is_flag", False) else parameter.nargs,
        "minimum": parameter.min,
        "maximum": parameter.max,
    }
    if parameter.multiple:
        described["repeats"] = True
    if isinstance(kind, EnumType):
        described["choices"] = {choice.value: True for choice in kind}
    elif kind is float:
        described["fractions"] = True
    if parameter.param_type_name == "argument" and not parameter.required:
        described["default"] = _plain(parameter.default)
    return described


_DESCRIBE_DAGS = """
import json, os, sys
sys.path.insert(0, os.environ["AIRFLOW__CORE__DAGS_FOLDER"])
from airflow.dag_processing.dagbag import DagBag
bag = DagBag()
assert not bag.import_errors, bag.import_errors
def describe(dag):
    params = {name: dag.params.get_param(name) for name in dag.params}
    timetable = getattr(dag.timetable, "timetable", dag.timetable)
    return {
        "params": {
            name: {
                "default": param.value,
                "types": dict.fromkeys(
                    [kind] if isinstance(kind := param.schema["type"], str) else kind, True
                ),
                "maximum": param.schema.get("maximum"),
            }
            for name, param in params.items()
        },
        "schedule": str(getattr(timetable, "expression", getattr(timetable, "delta", ""))),
        "outlets": {asset.name: True for task in dag.tasks for asset in task.outlets},
        "retries": min(task.retries for task in dag.tasks),
        "retry_seconds": min(task.retry_delay.total_seconds() for task in dag.tasks),
    }
print(json.dumps({name: describe(dag) for name, dag in sorted(bag.dags.items())}))
"""


def dags(settings, scratch):
    """The DAGs beside the imported ``lsndp``, as Airflow loads them under a settings file."""
    checkout = Path(lsndp.__file__).parents[1]
    environment = {key: value for key, value in os.environ.items() if "AIRFLOW" not in key} | {
        "AIRFLOW_HOME": str(scratch / "airflow"),
        "AIRFLOW__CORE__DAGS_FOLDER": str(checkout / "dags"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "LSNDP_SETTINGS": str(settings),
    }
    finished = subprocess.run(
        [sys.executable, "-c", _DESCRIBE_DAGS],
        cwd=checkout,
        env=environment,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert finished.returncode == 0, finished.stderr
    return json.loads(finished.stdout.splitlines()[-1])


def view_columns(url):
    """The name and type of each public view's columns, in order."""
    views = {}
    for view, column, kind in query(
        url,
        "select relname, attname, format_type(atttypid, atttypmod) as kind "
        "from pg_class c join pg_attribute on attrelid = c.oid "
        "where relkind = 'v' and relnamespace = 'public'::regnamespace order by relname, attnum",
    ):
        views.setdefault(view, []).append(f"{column} {kind}")
    return views


def view_rows(url, view, columns):
    """A view's rows, in a fixed order, for some of the columns that `view_columns` gives."""
    names = ", ".join(f'"{column.split()[0]}"' for column in columns)
    sql = f"set timezone = 'UTC'; select json_build_array({names}) as row from {view}"
    return [found.row for found in query(url, f"{sql} order by {names}")]


def exports(design_id):
    """The cells of a design's CSV files and workbook, and the keys of its GeoJSON."""
    export = ("export", "example", "--design", design_id, "--out")
    tables = {}
    for table in TABLES:
        run(*export, "table.csv", "--table", table)
        with Path("table.csv").open(encoding="utf-8-sig", newline="") as file:
            tables[table] = list(csv.reader(file))
    run(*export, "tables.xlsx")
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook("tables.xlsx")}
    run(*export, "map.geojson")
    return {
        "csv": tables,
        "xlsx": json.loads(json.dumps(sheets, default=str)),
        "geojson": shape(json.loads(Path("map.geojson").read_bytes())),
    }


def account(evaluation):
    """The profit and the services, which is what a stored network or model must give again."""
    return {
        "profit_usd": evaluation.profit_usd,
        "services": [
            " ".join(map(str, (s.vessel_class, s.vessels, *s.calls, *s.via)))
            for s in evaluation.network.services
        ],
    }


def network_account(path):
    instance = lsndp.read_instance("example")
    return account(lsndp.evaluate(instance, lsndp.read_network(path, instance)))


def proposals(model):
    """One sample for each of many seeds. The best of a batch would hide a small change."""
    instance = lsndp.read_instance("example")
    designs = (
        lsndp.design(instance, model=model, samples=1, search=False, seed=seed, threads=1)
        for seed in range(16)
    )
    return [account(design.evaluation) for design in designs]
