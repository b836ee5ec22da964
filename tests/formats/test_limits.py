"""Input that is too large is refused under a cap on memory, and spoilt input never crashes."""

import json
import os
import random
import resource
import shutil
import subprocess
import sys
import zipfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet
from xlsxwriter import Workbook

from lsndp import Flow, LsndpError, Network, Parameters, Service, design, evaluate
from lsndp.formats import limits, read_instance, read_network, write_network
from lsndp.formats.scenario_file import read_scenario
from lsndp.problem import VIAS
from tests.feeds import HEADER

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "150"))


def sparse(path):
    with path.open("wb") as file:
        file.truncate(10**10)


def zip_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(limits.UNPACKED_BYTES + 1))


def long_text_in_every_row(path):
    column = pa.DictionaryArray.from_arrays([0] * 100_000, ["x" * 1_000_000])
    parquet.write_table(pa.table(dict.fromkeys(HEADER.strip().split(","), column)), path)


def huge_merge(path):
    with Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "x")
        sheet.merge.append([0, 0, 1_000_000, 16_000])


def text(content):
    return lambda path: path.write_text(content())


def services(count, calls):
    service = {"vessel_class": "x", "calls": ["A"] * calls}
    return text(lambda: json.dumps({"format": 1, "services": [service] * count}))


def more_rows(count):
    return lambda path: path.write_text(path.read_text() + "x,1\n" * count)


TOO_LARGE = {
    "64,000,000 bytes": ("demand.csv", sparse),
    "100,000,000 bytes once unpacked": ("demand.csv", zip_bomb),
    "10,000 characters in a cell": ("demand.csv", long_text_in_every_row),
    "1,000,000 characters in a line": ("demand.csv", text(lambda: "," * 60_000_000)),
    "2,200,000 lines": ("demand.csv", more_rows(10_000_000)),
    "1,100,000 rows": ("demand.csv", more_rows(2_000_000)),
    "20,000,000 cells": ("demand.csv", huge_merge),
    "600 rows": ("ports.csv", more_rows(600)),
    "50 rows": ("fleet.csv", more_rows(50)),
    "4,000,000 bytes": ("network.json", sparse),
    "2,000 services": ("network.json", services(2001, 2)),
    "20,000 calls": ("network.json", services(1, 20_001)),
    "20 levels of nesting": ("network.json", text(lambda: "[" * 1_000_000)),
}


@pytest.mark.parametrize("limit", TOO_LARGE)
def test_past_a_limit_input_is_refused_within_2_gb(folder, limit):
    name, spoil = TOO_LARGE[limit]
    write_network(Network(), folder / "network.json")
    spoil(folder / name)
    refused = subprocess.run(
        [sys.executable, "-m", "lsndp", "evaluate", folder, folder / "network.json"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2 * 10**9,) * 2),
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    (folder / name).unlink()
    assert refused.stderr == f"error: {folder / name}: has more than {limit}, which is the limit\n"
    assert limit.split()[0] in (Path(__file__).parents[2] / "docs" / "formats.md").read_text()


def spoilt(data, rng):
    junk = [b"", b'"', b",", b"\n", b"\0", b"-", b"0", b"9" * 11, b"e-300", b".000", b"[", b"\xff"]
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 1, 1, 3, 40])] = rng.choice([*junk, data[other : other + 30]])
    return bytes(data)


@pytest.mark.parametrize("name", ["ports.csv", "fleet.csv", "demand.csv", "xlsx", "parquet"])
def test_a_spoilt_table_is_refused_or_designed_for(folder, name):
    file, rng = folder / (name if "." in name else "demand.csv"), random.Random(name)
    if "." not in name:
        frame, saved = pd.read_csv(file), folder / f"saved.{name}"
        (frame.to_excel if name == "xlsx" else frame.to_parquet)(saved)
        shutil.move(saved, file)
    whole, refused = file.read_bytes(), 0
    for _ in range(ROUNDS):
        file.write_bytes(spoilt(whole, rng))
        try:
            design(read_instance(folder), iterations=30, threads=1)
        except LsndpError:
            refused += 1
    assert refused


def test_a_spoilt_network_or_scenario_is_refused_or_scored(example, tmp_path):
    file, rng = tmp_path / "file", random.Random(0)
    write_network(design(example, iterations=300, threads=1).evaluation.network, file)
    scenario = b'close_ports = ["NLRTM"]\nvessels = {Feeder_700 = -2}\nscale_demand = {CN = 1.5}'
    for whole, use in (
        (file.read_bytes(), lambda: evaluate(example, read_network(file, example))),
        (scenario, lambda: design(example.under(read_scenario(file)), iterations=9, threads=1)),
    ):
        used = 0
        for _ in range(4 * ROUNDS):
            file.write_bytes(spoilt(whole, rng))
            with suppress(LsndpError):
                used += bool(use())
        assert 0 < used < 4 * ROUNDS


def test_the_core_answers_or_refuses_any_figures_and_any_services(example):
    rng, answered = random.Random(1), 0
    figures = [0, 1e-9, 0.5, 7, 1e4, limits.NUMBER]

    def extreme(record):
        names = [name for name, value in vars(record).items() if isinstance(value, float)]
        names = [name for name in names if name != "pilot_hours"]
        return replace(record, **{rng.choice(names): rng.choice(figures)})

    def with_rules_on_cargo(instance):
        ports = [
            replace(
                port, moves_per_hour=rng.choice(figures[1:]), pilot_hours=rng.choice(figures[:4])
            )
            for port in instance.ports
        ]
        fleet = [
            replace(each, reefer_plugs_ffe=rng.choice(figures), light_draft_m=each.draft_m / 2)
            for each in instance.fleet
        ]
        reefer = [rng.random() < 0.3 for _ in range(len(instance.demands))]
        demands = replace(instance.demands, reefer=reefer)
        instance = replace(instance, ports=tuple(ports), fleet=tuple(fleet), demands=demands)
        empties = replace(instance.parameters, imbalance_usd_per_ffe=rng.choice(figures))
        return replace(instance, parameters=empties).with_rules("standard")

    for _ in range(2 * ROUNDS):
        with suppress(LsndpError):
            vessel = replace(extreme(example.fleet[0]), vessels=rng.choice([0, 3, 10**4]))
            scaled = example.demands.ffe_per_week * rng.choice(figures[:5])
            instance = replace(
                example,
                ports=tuple(map(extreme, example.ports)),
                fleet=(vessel, *example.fleet[1:]),
                demands=replace(example.demands, ffe_per_week=scaled),
                parameters=extreme(Parameters()),
                rules=rng.choice(["standard", "relaxed"]),
            )
            if (flow := rng.choice(list(Flow))) is not Flow.GREEDY and rng.random() < 0.3:
                instance = with_rules_on_cargo(instance)
            answered += bool(design(instance, iterations=20, flow=flow, threads=2))
            calls = rng.choices([*example.port_index, "", "\0"], k=rng.randrange(5))
            via = rng.choice([None, rng.choices(VIAS, k=len(calls))])
            odd = Service(vessel.name, calls, rng.choice([None, 0, 2, 2**31 - 1]), via)
            evaluate(instance, Network([odd] * rng.randrange(3)), rng.choice(list(Flow)))
    assert answered > ROUNDS / 2
