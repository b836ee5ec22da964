import re
from dataclasses import replace

import pytest

from lsndp import InputError, Parameters, Rules, read_instance
from lsndp.formats import write_instance
from lsndp.formats.instances.templates import write_templates


def test_a_mapping_replaces_what_it_names_and_a_whole_set_replaces_all(own_folder):
    (own_folder / "Instance.TOML").write_text("[parameters]\ncall_hours = 12\n")

    def read(**given):
        return read_instance(own_folder, **given).parameters

    assert read() == Parameters(call_hours=12)
    assert read(parameters={"bunker_usd_per_tonne": 1}) == Parameters(1, call_hours=12)
    assert read(parameters=Parameters()) == Parameters()


@pytest.mark.parametrize("rules", list(Rules))
def test_rules_and_parameters_read_back_exactly(example, tmp_path, rules):
    instance = replace(example, rules=rules, parameters=Parameters(0.1 + 0.2, 1e22, 1e-7))
    write_instance(instance, tmp_path)
    found = read_instance(tmp_path)
    assert (found.rules, found.parameters) == (rules, instance.parameters)


def test_the_template_only_turns_delays_on_and_each_of_its_lines_can_be_used(tmp_path):
    *_, file = write_templates(tmp_path, xlsx=False)
    assert read_instance(tmp_path).parameters == Parameters(delay_chance=0.4)
    text, count = re.subn(r"(?m)^# (?=\w+ = )", "", file.read_text())
    file.write_text(text)
    assert count > len(Parameters._declarations())
    found = read_instance(tmp_path)
    assert (found.rules, found.parameters) == (Rules.SCHEDULED, Parameters(delay_chance=0.4))


def test_the_template_does_not_replace_a_users_file(tmp_path):
    (tmp_path / "instance.toml").write_text('rules = "relaxed"')
    write_templates(tmp_path, xlsx=False)
    assert read_instance(tmp_path).rules is Rules.RELAXED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 4", "has format 4, but this version"),
        ("rules", "is not TOML"),
        ('rule = "relaxed"', "rule is not a key here (did you mean rules?)"),
        ('rules = "strict"', "unknown rules 'strict'"),
        ("rules = [1]", "unknown rules [1]"),
        ("call_hours = 12", "call_hours belongs under the heading [parameters]"),
        ("parameters = 3", "parameters must be a table"),
        ("[parameters]\ncall_hours = -1", "call_hours must not be negative"),
        ("[parameters]\ncall_hours = 12:00:00", "call_hours must be a number"),
        ("[parameters]\ncall_hour = 1", "unknown parameter 'call_hour': did you mean call_hours?"),
    ],
)
def test_a_bad_file_is_refused_by_name(own_folder, text, cause):
    (own_folder / "instance.toml").write_text(text)
    with pytest.raises(InputError, match=re.escape(f"instance.toml: {cause}")):
        read_instance(own_folder)
