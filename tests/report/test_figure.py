from dataclasses import replace
from itertools import combinations

import pytest
from matplotlib import pyplot
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from lsndp import InputError, Network, design, evaluate
from tests.builders import network, service, tiny_instance

FORMULA = r"$\nonsense{$"


def test_a_plot_is_fitted_to_the_ports_and_names_stay_text(tmp_path):
    """The ports lie on the equator, from 0 to 36 degrees east."""
    instance = tiny_instance()
    ports = (*instance.ports[:3], replace(instance.ports[3], name=FORMULA))
    instance = replace(instance, name=FORMULA, ports=ports)
    ax = Figure().subplots()

    assert evaluate(instance, Network()).plot(ax) is ax

    ax.figure.savefig(tmp_path / "map.png")
    west, east = ax.get_xlim()
    assert 36 < east - west < 60
    assert [text.get_text() for text in ax.texts] == ["Port A", "Port B", "Port C", FORMULA]


def test_a_plot_has_each_service_and_no_name_over_another(example):
    found = design(example, iterations=500, threads=1).evaluation
    ax = found.plot()
    ax.figure.draw_without_rendering()
    names = [text.get_window_extent() for text in ax.texts]
    pyplot.close(ax.figure)

    routes = [each for each in ax.collections if isinstance(each, LineCollection)]
    assert [len(route.get_segments()) for route in routes] == [len(s.legs) for s in found.services]
    assert len(names) > 8
    assert not any(a.overlaps(b) for a, b in combinations(names, 2))


def test_an_evaluation_writes_its_report_if_its_flow_is_exact(tmp_path):
    """Without the shuttle, 80 FFE lose 2,800 each and 83,800 is saved."""
    path, shuttle = tmp_path / "new" / "plan.html", network(service("AB", 1))
    with pytest.raises(InputError, match="needs the exact flow, not the greedy one"):
        evaluate(tiny_instance(), shuttle, "greedy").write_report(path)
    evaluate(tiny_instance(), shuttle).write_report(str(path))
    assert "worth 140,200 USD" in path.read_text("utf-8")
