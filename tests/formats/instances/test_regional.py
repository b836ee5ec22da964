"""The bundled regional carrier has a sound network in service, which a few changes improve."""

import csv
from itertools import islice

from lsndp import Rules, design, evaluate, read_instance, read_network
from lsndp.formats.instances.sources import REGIONAL, bundled_network
from lsndp.problem.cargo_rules import rules_in_use
from tools import make_regional


def test_the_network_in_service_is_sound_and_leaves_a_few_good_changes():
    regional = read_instance("regional")
    today = evaluate(regional, read_network(bundled_network("regional"), regional))
    assert (regional.rules, len(regional.ports)) == (Rules.SCHEDULED, 20)
    assert all(service.name for service in today.network.services)
    assert set(rules_in_use(regional)) == {
        *("rejection_usd_per_ffe", "max_transshipments", "reefer", "reefer_plugs_ffe", "cabotage"),
        *("moves_per_hour", "pilot_hours", "light_draft_m", "imbalance_usd_per_ffe", "partners"),
    }
    assert today.carried_ffe.sum() > 0.9 * regional.demands.ffe_per_week.sum()

    found = design(regional, start_from=today.network, max_changes=3, iterations=10_000, threads=1)
    assert 0.85 < today.arrivals_on_time < 0.99
    today_usd = today.expected_profit_usd
    assert 0 < 1.03 * today_usd < found.evaluation.expected_profit_usd < 1.3 * today_usd


def test_a_users_folder_of_that_name_wins(own_folder, monkeypatch):
    monkeypatch.chdir(own_folder.rename(own_folder.with_name("regional")).parent)
    assert len(read_instance("regional").ports) == 15
    assert bundled_network("regional") is None


def test_the_files_are_what_the_script_writes(tmp_path):
    """Sea routes are slow to find, so only the first are found again."""
    with (REGIONAL.path / "distances.csv").open() as file:
        distances = [(*row[:3], int(row[3])) for row in islice(csv.reader(file), 1, None)]
    assert list(islice(make_regional.distance_rows(), 5)) == distances[:5]

    make_regional.write_all(tmp_path, distances)

    written = {file.name: file.read_text() for file in tmp_path.iterdir()}
    assert written == {name: (REGIONAL.path / name).read_text() for name in written}
    assert len(written) == 7
