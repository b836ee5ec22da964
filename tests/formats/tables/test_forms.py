"""Generated instances, written in the forms in which people keep them, read back the same."""

import csv
import random
from dataclasses import astuple
from itertools import combinations, groupby, permutations

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

from lsndp import Instance, read_instance

SEEDS = range(3)
KEYS = ["origin", "destination"]
FIGURES = ["ffe_per_week", "revenue_usd_per_ffe", "transit_days"]


INVENTED = {"ports": {"accept": "positions"}, "distances": {"accept": "distances"}}
"""The ports lie anywhere, and the distances are drawn apart from them."""


def generated(rng):
    """Coordinates lie on whole minutes. Few fees and rates are drawn, so that neighbours repeat."""
    codes = sorted(
        {"".join(rng.choices("QXZ", k=2) + rng.choices("ABCDEF", k=3)) for _ in range(7)}
    )
    codes = codes[: rng.randint(3, 6)]
    ports = [
        {
            "code": code,
            "name": f"Harbour {at}",
            "longitude": rng.randint(-10799, 10799) / 60,
            "latitude": rng.randint(-4000, 4000) / 60,
            "draft_m": rng.choice([12.5, 14, 16]),
            "lift_usd_per_ffe": rng.randint(50, 300),
            "transshipment_usd_per_ffe": rng.choice([0, 80]),
            "call_usd": rng.randint(-20, 90) * 100,
            "call_usd_per_ffe": rng.choice([0, 2.5, 4]),
            "stay_hours": rng.choice([12, 24, 36]),
        }
        for at, code in enumerate(codes)
    ]
    fleet = [
        {
            "vessel_class": f"Class {name}",
            "vessels": rng.randint(1, 9),
            "capacity_ffe": rng.randint(3, 40) * 100,
            "daily_rate_usd": rng.randint(50, 400) * 100,
            "draft_m": rng.choice([8, 9.5, 11]),
            "min_speed_knots": rng.choice([10, 12]),
            "max_speed_knots": rng.choice([19, 22.5]),
            "design_speed_knots": rng.choice([15, 16.5]),
            "design_burn_tonnes_per_day": rng.randint(200, 900) / 10,
            "idle_burn_tonnes_per_day": rng.randint(20, 60) / 10,
            "panama_fee_usd": rng.choice([110_000, 110_000, None]),
            "suez_fee_usd": rng.choice([160_000, 160_000, 250_000]),
        }
        for name in "ABC"[: rng.randint(2, 3)]
    ]
    pairs = list(permutations(codes, 2))
    demand = [
        (*pair, rng.randint(1, 5000) / 2, rng.choice([950, 950, 2350]), rng.choice([9, 45, None]))
        for pair in sorted(rng.sample(pairs, len(pairs) * 2 // 3))
    ]
    miles = {pair: rng.randint(300, 12000) for pair in combinations(codes, 2)}
    routes = [(a, b, "open", miles[min(a, b), max(a, b)]) for a, b in pairs]
    return {
        "ports": pd.DataFrame(ports),
        "fleet": pd.DataFrame(fleet),
        "demand": pd.DataFrame(demand, columns=KEYS + FIGURES).astype({"transit_days": float}),
        "distances": pd.DataFrame(routes, columns=[*KEYS, "via", "distance_nm"]),
    }


def assert_same(found, expected):
    def flat(records):
        return [value for record in records for value in astuple(record) if value != ()]

    def demands(instance):
        return np.array(sorted(zip(*instance.demands._columns().values(), strict=True)))

    assert flat(found.ports + found.fleet) == pytest.approx(flat(expected.ports + expected.fleet))
    np.testing.assert_allclose(demands(found), demands(expected), rtol=1e-9)
    np.testing.assert_allclose(found.routes.distance_nm, expected.routes.distance_nm, rtol=1e-9)


def instance_of(tables):
    return Instance.from_tables(**tables, mapping=INVENTED)


def rows_of(frame):
    return frame.astype(object).where(frame.notna(), None).to_numpy().tolist()


def write_rows(path, rows, delimiter=","):
    with path.with_suffix(".csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)


def sheet_of(rows):
    sheet = Workbook().active
    for row in rows:
        sheet.append(row)
    return sheet


def check_files(tmp_path, seed, write):
    """``write`` saves a table under a path with no suffix, or saves nothing to leave it plain."""
    rng = random.Random(f"{write.__name__} {seed}")
    tables = generated(rng)
    (folder := tmp_path / str(seed)).mkdir()
    for name, frame in tables.items():
        write(frame.copy(), folder / name, rng)
        if not list(folder.glob(f"{name}.*")):
            frame.to_csv(folder / f"{name}.csv", index=False)
    said = {name: {"hidden": "read", **INVENTED.get(name, {})} for name in tables}
    assert_same(read_instance(folder, decimal="point", mapping=said), instance_of(tables))


# For each column: what people call it, then each unit with how many of it make one of ours.
MONEY = {"USD": 1, "US$": 1, "kUSD": 1e-3, "$ '000": 1e-3, "USD millions": 1e-6}
PER_BOX = {"USD/FFE": 1, "$ per FEU": 1, "USD per 40'": 1, "USD/TEU": 0.5, "k$/TEU": 5e-4}
DEPTH = {"m": 1, "metres": 1, "ft": 1 / 0.3048, "feet": 1 / 0.3048, "cm": 100}
SPEED = {"kn": 1, "knots": 1, "km/h": 1.852, "mph": 1.852 / 1.609344}
FUEL = {"t/day": 1, "MT per day": 1, "kg/h": 1000 / 24, "tonnes per week": 7}
VOLUME = {"FFE": 1, "FEU/wk": 1, "TEU": 2, "TEU per year": 104, "'000 TEU p.a.": 0.104}
WORDED = {
    "code": (["Port code", "UN/LOCODE"], {"": 1}),
    "longitude": (["Longitude", "Lon"], {"deg": 1, "°": 1}),
    "latitude": (["Latitude", "Lat."], {"decimal degrees": 1, "°": 1}),
    "draft_m": (["Draft", "Max draught"], DEPTH),
    "lift_usd_per_ffe": (["Lift cost", "Handling"], PER_BOX),
    "transshipment_usd_per_ffe": (["Transshipment cost", "Transhipment"], PER_BOX),
    "call_usd": (["Port call cost", "Fixed call fee"], MONEY),
    "call_usd_per_ffe": (["Call cost", "Variable call fee"], PER_BOX),
    "stay_hours": (["Port stay", "Stay"], {"h": 1, "days": 1 / 24, "min": 60}),
    "vessel_class": (["Vessel class", "Ship type"], {"": 1}),
    "vessels": (["Number of ships", "Vessels"], {"": 1}),
    "capacity_ffe": (["Capacity", "Vessel size"], {"FFE": 1, "TEU": 2, "kTEU": 2e-3}),
    "daily_rate_usd": (["Charter rate", "Hire"], {"$/day": 1, "kUSD/d": 1e-3, "USD/year": 365}),
    "min_speed_knots": (["Min speed", "Speed minimum"], SPEED),
    "max_speed_knots": (["Max. speed"], SPEED),
    "design_speed_knots": (["Design speed"], SPEED),
    "design_burn_tonnes_per_day": (["Consumption at design speed", "Fuel at sea"], FUEL),
    "idle_burn_tonnes_per_day": (["Idle consumption", "Fuel in port"], FUEL),
    "panama_fee_usd": (["Panama fee", "Panama Canal toll"], MONEY),
    "suez_fee_usd": (["Suez fee", "Suez"], MONEY),
    "origin": (["From", "POL", "Origin (UN/LOCODE)", "Port of loading"], {"": 1}),
    "destination": (["To", "POD", "Destination port"], {"": 1}),
    "ffe_per_week": (["Volume", "Quantity", "Demand"], VOLUME),
    "revenue_usd_per_ffe": (["Freight rate", "Revenue", "Rate"], PER_BOX),
    "transit_days": (["Transit time", "Max transit"], {"days": 1, "hours": 24, "weeks": 1 / 7}),
    "distance_nm": (["Distance"], {"NM": 1, "nautical miles": 1, "km": 1.852, "'000 km": 1.852e-3}),
}


def worded(frame, rng):
    """Other names and units for the columns, and the rows in those units."""
    names, units = [], []
    for column in frame:
        choices, sizes = WORDED.get(column, ([column], {"": 1}))
        names.append(rng.choice(choices))
        units.append(rng.choice(list(sizes)))
        if sizes[units[-1]] != 1:
            frame[column] = frame[column] * sizes[units[-1]]
    return names, units, rows_of(frame)


def units_in_the_header(frame, path, rng):
    names, units, rows = worded(frame, rng)
    form = rng.choice(["{} ({})", "{} [{}]", "{}, {}", "{} in {}", "{}\n{}"])
    pairs = zip(names, units, strict=True)
    write_rows(path, [[form.format(name, unit) if unit else name for name, unit in pairs], *rows])


def a_row_of_units(frame, path, rng):
    names, units, rows = worded(frame, rng)
    units = [f"({unit})" if unit else rng.choice(["", "-"]) for unit in units]
    write_rows(path, [["Plan for next year"], [], names, units, *rows], rng.choice(",;\t"))


def a_merged_header_of_two_rows(frame, path, rng):
    names, units, rows = worded(frame, rng)
    sheet = sheet_of([names, [unit or None for unit in units], *rows])
    for at in (at for at, unit in enumerate(units, 1) if not unit):
        sheet.merge_cells(start_row=1, end_row=2, start_column=at, end_column=at)
    sheet.parent.save(path.with_suffix(".xlsx"))


def headers_in_groups(frame, path, rng):
    groups = {f"{end}_speed_knots": ("Speed (knots)", end) for end in ("min", "max", "design")}
    groups |= {f"{name}_fee_usd": ("Canal fee (USD)", name) for name in ("panama", "suez")}
    groups |= {"ffe_per_week": ("Weekly volume", "FFE"), "revenue_usd_per_ffe": ("Rate", "USD/FFE")}
    upper, lower = zip(*(groups.get(name, (name, None)) for name in frame), strict=True)
    once = [name if name not in upper[:at] else None for at, name in enumerate(upper)]
    if rng.random() < 0.5:
        return write_rows(path, [once, lower, *rows_of(frame)])
    sheet = sheet_of([once, lower, *rows_of(frame)])
    for at, name in enumerate(once, 1):
        if name:
            last, right = 1 + (lower[at - 1] is None), at + upper.count(name) - 1
            sheet.merge_cells(start_row=1, end_row=last, start_column=at, end_column=right)
    return sheet.parent.save(path.with_suffix(".xlsx"))


def equal_neighbours_merged_and_some_hidden(frame, path, rng):
    sheet = sheet_of([list(frame), *rows_of(frame)])
    for at, name in enumerate(frame, 1):
        top = 2
        for value, run in groupby(frame[name]):
            bottom = top + len(list(run)) - 1
            if bottom > top and pd.notna(value) and name not in ("vessels", "ffe_per_week"):
                sheet.merge_cells(start_row=top, end_row=bottom, start_column=at, end_column=at)
            top = bottom + 1
    sheet.row_dimensions[rng.randint(2, 3)].hidden = True
    sheet.column_dimensions[rng.choice("ABCD")].hidden = True
    sheet.parent.create_sheet("Notes").append(["In all", "=SUM(Sheet!C:C)"])
    sheet.parent.save(path.with_suffix(".xlsx"))


def accounting_text(frame, path, rng):
    negative = rng.choice([" $({:,.2f})", "(${:,.2f})", "({:,.2f})", "{:,.2f}-", "\u2212{:,.2f}"])
    zero = rng.choice([" $-   ", "-", "\u2013", "$ \u2014"])

    def spelt(value):
        if pd.isna(value):
            return None
        return negative.format(-value) if value < 0 else f" ${value:,.2f} " if value else zero

    money = {name: frame[name].map(spelt) for name in frame if "usd" in name}
    write_rows(path, [list(frame), *rows_of(frame.assign(**money))])


ANGLES = [
    "{d:0{w}}{m:02}{s}",
    "{d:0{w}}{m:02}00{s}",
    "{s}{d:0{w}}{m:02}.0",
    "{d}°{m}'{s}",
    "{d}° {m:02}\u2032 00\u2033 {s}",
    "{s} {d}º{m},0\u2019",
    "{d:0{w}}-{m:02}.0{s}",
    "{d} {m} {s}",
    "{sign}{d}:{m:02}:00",
    "{sign}{d}°{m}'0''",
    "{d}d{m}m00s {s}",
    "{d} deg {m} min {s}",
    "{d}{s}{m:02}",
    "{d}.{m:02}.00{s}",
    "{d}°{m:02}'.0 {s}",
    "{decimal:.10f}° {s}",
]


def angle(form, value, sides):
    d, m = divmod(round(abs(value) * 60), 60)
    side, width = sides[value < 0], 2 + (sides == "EW")
    return form.format(d=d, m=m, s=side, w=width, sign="-" * (value < 0), decimal=abs(value))


def degrees_and_minutes(frame, path, rng):
    if path.name == "ports":
        for name, sides in (("latitude", "NS"), ("longitude", "EW")):
            frame[name] = [angle(rng.choice(ANGLES), value, sides) for value in frame[name]]
        write_rows(path, [list(frame), *rows_of(frame)])


def one_column_of_coordinates(frame, path, rng):
    if path.name == "ports":
        form, ends = rng.choice(ANGLES[:8]), (frame.pop("latitude"), frame.pop("longitude"))
        pairs = ([angle(form, a, "NS"), angle(form, b, "EW")] for a, b in zip(*ends, strict=True))
        frame["Coordinates"] = [rng.choice([" ", ", "]).join(rng.sample(p, 2)) for p in pairs]
        write_rows(path, [list(frame), *rows_of(frame)])


def minutes_in_their_own_columns(frame, path, rng):
    if path.name == "ports":
        for name, sides in (("latitude", "NS"), ("longitude", "EW")):
            values = frame.pop(name)
            for part, form in (("degrees", "{d}"), ("minutes", "{m}"), ("hemisphere", "{s}")):
                frame[f"{name}_{part}"] = [angle(form, value, sides) for value in values]
        write_rows(path, [list(frame), *rows_of(frame)])


def square(frame):
    return frame.pivot(index="origin", columns="destination", values="distance_nm")


def a_typed_matrix(frame, path, rng):
    if path.name == "distances":
        corner, size = rng.choice([("", 1), ("From \\ To", 1), ("km", 1.852), ("Distance (nm)", 1)])
        keeps = rng.choice([lambda a, b: a != b, lambda a, b: a < b, lambda a, b: a > b])
        miles, filler = square(frame) * size, rng.choice([None, "-", 0])
        rows = [[a, *(miles[b][a] if keeps(a, b) else filler for b in miles)] for a in miles]
        rows = [*rng.choice([[], [["Sea distances"], []]]), [corner, *miles], *rows]
        if rng.random() < 0.7:
            write_rows(path, rows, rng.choice(",;\t"))
        else:
            sheet_of(rows).parent.save(path.with_suffix(".xlsx"))


def a_matrix_for_each_figure(frame, path, rng):
    if path.name == "demand":
        titles = ["Volume (FFE per week)", "Rates in USD per FFE", "Transit days"]
        book, stacked = Workbook(), rng.random() < 0.5
        for title, name in zip(titles, FIGURES, strict=True):
            pivot = frame.pivot(index="origin", columns="destination", values=name).reset_index()
            sheet = book.active if stacked else book.create_sheet(title)
            for row in [*[[], [title]] * stacked, list(pivot), *rows_of(pivot)]:
                sheet.append(row)
        book.save(path.with_suffix(".xlsx"))


def names_for_codes(frame, path, rng):
    if "origin" in frame:
        names = pd.read_csv(path.with_name("ports.csv")).set_index("code")["name"]
        frame[KEYS] = frame[KEYS].map(names.get)
        write_rows(path, [list(frame), *rows_of(frame)])


@pytest.mark.parametrize(
    "write",
    [
        units_in_the_header,
        a_row_of_units,
        a_merged_header_of_two_rows,
        headers_in_groups,
        equal_neighbours_merged_and_some_hidden,
        accounting_text,
        degrees_and_minutes,
        one_column_of_coordinates,
        minutes_in_their_own_columns,
        a_typed_matrix,
        a_matrix_for_each_figure,
        names_for_codes,
    ],
)
def test_a_form_that_people_keep(tmp_path, write):
    for seed in SEEDS:
        check_files(tmp_path, seed, write)


def keys_of(frame):
    return [name for name in frame if name in ("code", "vessel_class", "via", *KEYS)]


def wide(frame):
    return frame.pivot(index="origin", columns="destination", values=FIGURES)


def bare(frame):
    return square(frame).rename_axis(index=None, columns=None)


def pivot_table(frame, **options):
    return frame.pivot_table(FIGURES, "origin", "destination", **options)


EVERY = ("ports", "fleet", "demand", "distances")
RESHAPED = {
    "a numbered index": (EVERY, lambda f: f.reset_index().reset_index()),
    "keys as the index": (EVERY, lambda f: f.set_index(keys_of(f))),
    "an unnamed index": (EVERY[:2], lambda f: f.set_index(keys_of(f)).rename_axis(None)),
    "transposed": (EVERY[:2], lambda f: f.set_index(keys_of(f)).T),
    "melted": (EVERY, lambda f: f.melt(keys_of(f))),
    "melted, without blanks": (EVERY, lambda f: f.melt(keys_of(f)).dropna()),
    "melted under other names": (
        ["fleet", "demand"],
        lambda f: f.melt(keys_of(f), var_name="what", value_name="how much"),
    ),
    "stacked": (EVERY, lambda f: f.set_index(keys_of(f)).stack().reset_index()),
    "a pivot": (["demand"], wide),
    "a pivot by destination": (["demand"], lambda f: wide(f).swaplevel(axis=1).sort_index(axis=1)),
    "a pivot on its side": (["demand"], lambda f: wide(f).T),
    "a pivot with margins": (["demand"], lambda f: pivot_table(f, margins=True, dropna=False)),
    "a square": (["distances"], square),
    "a square with no names": (["distances"], lambda f: bare(f).fillna(0)),
    "a square with its index reset": (["distances"], lambda f: square(f).reset_index()),
    "a triangle of zeros": (["distances"], lambda f: bare(f).fillna(0) * np.tri(len(bare(f)))),
    "a square melted": (["distances"], lambda f: bare(f).reset_index().melt("index")),
    "a named square melted": (["distances"], lambda f: square(f).reset_index().melt("origin")),
    "a square stacked": (["distances"], lambda f: bare(f).stack().reset_index()),
    "a square for each route": (
        ["distances"],
        lambda f: f.pivot(index=["origin", "via"], columns="destination", values="distance_nm"),
    ),
}


@pytest.mark.parametrize("shape", RESHAPED)
def test_a_shape_that_pandas_makes(tmp_path, shape):
    names, reshape = RESHAPED[shape]

    def to_csv(frame, path, _):
        if path.name in names:
            reshape(frame).to_csv(path.with_suffix(".csv"))

    def to_excel(frame, path, _):
        if path.name in names:
            reshape(frame).to_excel(path.with_suffix(".xlsx"))

    for seed in SEEDS:
        tables = generated(random.Random(seed))
        given = tables | {name: reshape(tables[name]) for name in names}
        assert_same(instance_of(given), instance_of(tables))
        check_files(tmp_path, seed, to_csv if seed % 3 else to_excel)
