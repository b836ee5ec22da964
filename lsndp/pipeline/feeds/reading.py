"""Reading a stored feed as it was read when it arrived, whatever decimal mark is given now."""

import csv
import logging
import math
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lsndp import formats
from lsndp.formats.diagnostics import Problems
from lsndp.formats.tables.numbers import number_text
from lsndp.pipeline.copies import called
from lsndp.pipeline.feeds.findings import Size
from lsndp.pipeline.folders import md5_of
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import DecimalMark, InputError, Instance
from lsndp.store import MissingArtifactError, Store
from lsndp.store.database.arrivals import Arrival, record_mark
from lsndp.store.database.runs import first_run_on

_log = logging.getLogger(__name__)

_PORTS = ("origin", "destination")


class _Figures(NamedTuple):
    """A feed's numbers, under the names of its columns. A blank is infinite."""

    ffe_per_week: list[float]
    revenue_usd_per_ffe: list[float]
    transit_days: list[float]


def instance_with(store: Store, settings: InstanceSettings, arrival: Arrival) -> Instance:
    """Read the instance as its files and settings are now, in the base case, on this feed."""
    assert arrival.md5 is not None
    with (
        store.artifacts.restored(arrival.md5, arrival.file_name) as feed,
        called(feed, _name_of(arrival, settings)),
    ):
        mark = _mark_of(store, settings, arrival, feed)
        if not _reads_alike(settings, feed, mark):
            given = f"the decimal {mark}" if mark else "no decimal mark given"
            _log.warning("%s is read as it was when it arrived, with %s", arrival, given)
            _respell(settings.source, feed, mark)
        instance = formats.read_instance(
            settings.source,
            demand=feed,
            decimal=settings.decimal,
            rules=settings.rules,
            parameters=settings.parameters,
        )
    if arrival.ffe is not None and not math.isclose(ffe := Size.of(instance).ffe, arrival.ffe):
        message = "%s had %s FFE when it arrived, but this version of lsndp reads %s in it"
        _log.warning(message, arrival, f"{arrival.ffe:,.10g}", f"{ffe:,.10g}")
    return instance


def reads_as_before(store: Store, settings: InstanceSettings, arrival: Arrival, feed: Path) -> bool:
    """Whether ``feed``, which has the arrival's bytes, means the same under the settings' mark."""
    return _reads_alike(settings, feed, _mark_of(store, settings, arrival, feed))


def _reads_alike(settings: InstanceSettings, feed: Path, mark: DecimalMark | None) -> bool:
    return mark == settings.decimal or (
        _figures(settings.source, feed, mark) == _figures(settings.source, feed, settings.decimal)
    )


def _mark_of(
    store: Store, settings: InstanceSettings, arrival: Arrival, feed: Path
) -> DecimalMark | None:
    """Release 0.1.0 stored no mark. It is found once, from what that release did store."""
    if arrival.mark_known:
        return arrival.decimal_mark
    marks = dict.fromkeys((None, settings.decimal, *DecimalMark))
    read = {mark: found for mark in marks if (found := _figures(settings.source, feed, mark))}
    total = arrival.ffe or 0.0
    fitting = [mark for mark in read if math.isclose(sum(read[mark].ffe_per_week), total)]
    if any(read[mark] != read[fitting[0]] for mark in fitting):
        used = _figures_first_used(store, settings, arrival)
        fitting = [mark for mark in fitting if used and read[mark][:2] == used[:2]]
    mark = fitting[0] if fitting else settings.decimal
    if mark in read:
        record_mark(store.database, arrival, mark)
    return mark


def _figures_first_used(
    store: Store, settings: InstanceSettings, arrival: Arrival
) -> _Figures | None:
    if run := first_run_on(store.database, arrival.arrival_id):
        with (
            suppress(MissingArtifactError),
            store.artifacts.restored(run.instance_md5, "instance") as folder,
        ):
            return _figures(settings.source, formats.demand_path(folder), None)
    return None


def _figures(source: str, feed: Path, mark: DecimalMark | None) -> _Figures | None:
    """None if the feed cannot be read with this mark."""
    with suppress(InputError, ValueError):
        if not (table := formats.feed_cells(source, feed, mark)).faults:
            columns = map(table.cells, _Figures._fields)
            return _Figures(*([float(cell or math.inf) for cell in cells] for cells in columns))
    return None


def _respell(source: str, feed: Path, mark: DecimalMark | None) -> None:
    """Rewrite a private copy so that no mark changes its meaning. Each row keeps its line."""
    table, problems = formats.feed_cells(source, feed, mark), Problems()
    for line, cause in table.faults:
        problems.add(feed, cause, line)
    problems.raise_if_any()
    columns = [
        cells if name in _PORTS else list(map(_plain, cells))
        for name, cells in table.columns.items()
    ]
    with feed.open("w", encoding="utf-8", newline="") as file:
        writer, written = csv.writer(file), 1
        writer.writerow(table.columns)
        for line, *row in zip(table.lines, *columns, strict=True):
            writer.writerows([*[()] * (line - written - 1), row])
            written = max(line, written + 1)


def _plain(cell: str) -> str:
    try:
        return number_text(float(cell))
    except ValueError:
        return cell


def _name_of(arrival: Arrival, settings: InstanceSettings) -> str:
    """The instance's own feed, if it is unchanged, goes by the path at which it can be mended."""
    with suppress(InputError, OSError):
        if md5_of(own := formats.demand_path(settings.source)) == arrival.md5:
            return str(own)
    return f"the stored feed {arrival}"
