"""A program written against a release keeps working."""

import pytest

from tests.release import surface
from tests.release.compatibility import broken, broken_keys, frozen


def test_python_names_arguments_and_attributes_are_kept(release):
    assert broken(frozen(release, "python"), surface.python_api(release)) == []


def test_commands_arguments_and_flags_are_kept(release):
    assert broken(frozen(release, "commands"), surface.commands()) == []


def test_dags_and_their_params_are_kept_and_follow_the_settings_file(release, tmp_path):
    today = surface.dags(release / "settings.toml", tmp_path)
    assert broken(frozen(release, "dags"), today) == []


def test_view_columns_keep_their_order_and_type_after_an_upgrade(release, upgraded):
    assert broken(frozen(release, "view_columns"), surface.view_columns(upgraded)) == []


def test_a_new_database_has_the_same_view_columns(release, database_url):
    surface.run("db", "migrate")
    assert broken(frozen(release, "view_columns"), surface.view_columns(database_url)) == []


@pytest.mark.parametrize("name", surface.FILE_COMMANDS | surface.STORE_COMMANDS)
def test_json_keys_are_kept(release, name, request):
    released = frozen(release, "json_keys")
    if name not in released:
        pytest.skip("the command is newer than the release")
    if name in surface.STORE_COMMANDS:
        request.getfixturevalue("upgraded")
    assert broken_keys(released[name], surface.shape(surface.json_output(name, release))) == []


def test_the_keys_of_every_json_output_are_held(release):
    commands = frozen(release, "commands")
    with_json = {name.split()[1] for name in commands if "--json" in commands[name]["flags"]}
    assert with_json <= frozen(release, "json_keys").keys()


@pytest.mark.parametrize(
    ("released", "kept", "lost"),
    [
        ({"a": 1}, {"b": 2, "a": 1}, {"b": 1}),
        (["a", "b"], ["a", "b", "c"], ["a", "c", "b"]),
        ({"required": ["a"]}, {"required": []}, {"required": ["a", "b"]}),
        ({"minimum": 1}, {"minimum": 0}, {"minimum": 2}),
        ({"maximum": None}, {"maximum": None}, {"maximum": 9}),
        (1e6, 1e6 + 1e-4, 1e6 + 1),
    ],
)
def test_the_comparison_allows_additions_only(released, kept, lost):
    assert not broken(released, kept)
    assert broken(released, lost)
