from pathlib import Path

import pytest

from lsndp import read_instance
from lsndp.pipeline.settings import InstanceSettings, Settings, read_settings
from lsndp.problem import InputError

ROOT = Path(__file__).parents[2]


@pytest.fixture
def file(workspace):
    workspace.mkdir()
    return workspace / "settings.toml"


def test_the_template_and_the_manual_have_every_setting(workspace, monkeypatch):
    assert read_settings() == Settings()
    monkeypatch.setenv("LSNDP_SETTINGS", str(ROOT / "infra" / "settings.toml"))
    template = read_settings()
    assert template.model_dump(exclude_none=True) == template.model_dump(exclude_unset=True)
    assert template.model_dump() == Settings().model_dump()
    page = (ROOT / "docs" / "settings.md").read_text()
    assert [n for n in Settings.model_fields | InstanceSettings.model_fields if n not in page] == []


def test_a_folder_is_found_from_the_file_and_need_not_be_on_this_machine(file):
    text = '[[instances]]\r\nsource = "../my line/"\r\n[[instances]]\r\nsource = "WAF"\r\n'
    file.write_text(text, encoding="utf-16")
    settings = read_settings()
    assert settings.instance("my line").source == str(file.parents[1] / "my line")
    with pytest.raises(InputError, match=r"no instance 'WAV'; they have my line, WAF"):
        settings.instance("WAV")


def test_every_problem_is_named_at_once(file):
    file.write_text(
        'nightly_schedule = "at two"\nretries = true\n'
        '[[instances]]\nsource = "example"\nshock_treshold = 0.1\nmin_gain = 5\n'
        '[[instances]]\nrules = "strict"\ntrain_seconds = nan\n'
    )
    with pytest.raises(InputError) as raised:
        read_settings()
    heading, *causes = str(raised.value).split("\n  - ")
    assert str(file) in heading
    assert [cause.partition(":")[0] for cause in causes] == [
        "nightly_schedule",
        "retries",
        "instances, number 1, min_gain",
        "instances, number 1, shock_treshold",
        "instances, number 2, source",
        "instances, number 2, rules",
        "instances, number 2, train_seconds",
    ]
    assert "did you mean shock_threshold?" in causes[3]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 2\nnew = 1", "has format 2, but this version"),
        ("retries = 1\nretries", "is not TOML: .*line 2|end of document"),
        ("instances = []", "at least 1 item"),
        ('instances = [{source = "a/x"}, {source = "b/x"}]', "more than one is named x"),
        ('instances = [{source = "x", parameters = {call_hour = 1}}]', "did you mean call_hours"),
        ('instances = [{source = "x", preset = "big"}]', "preset: .*'cpu', 'gpu' or 'paper'"),
        ('instances = [{source = "x", device = "gpu"}]', "device: .*'auto', 'cpu' or 'cuda'"),
        ('instances = [{source = "x", seeds = 0}]', "seeds: .*greater than or equal to 1"),
        ('instances = [{source = "x", seeds = 1.5}]', "seeds: .*valid integer"),
        (
            'instances = [{source = "x", standing_scenarios.suez.close_canal = ["suez"]}]',
            "(?s)standing_scenarios, suez: .*did you mean close_canals",
        ),
        (
            'instances = [{source = "x", standing_scenarios.close_canals = ["suez"]}]',
            "standing_scenarios, close_canals: .*valid dictionary",
        ),
        ('instances = [{source = "x", standing_scenarios = {" " = {}}}]', "' ' is not a name"),
        ('nightly_schedule = "0 0 2 * * *"', "nightly_schedule: .*has 6 fields"),
        ('fine_tune_schedule = "0 2 30 2 *"', "fine_tune_schedule: .*never comes"),
        ("keep_days = 0", "keep_days: .*greater than or equal to 1"),
        ('notifier = "curl somewhere"', "notifier: .*module:function"),
    ],
)
def test_an_unusable_file_is_refused(file, text, cause):
    file.write_text(text)
    with pytest.raises(InputError, match=cause):
        read_settings()


def test_a_named_file_must_exist(file, monkeypatch):
    monkeypatch.setenv("LSNDP_SETTINGS", str(file))
    with pytest.raises(InputError, match=r"settings\.toml: cannot be read"):
        read_settings()


def test_regional_is_the_bundled_instance_unless_a_folder_has_that_name(file):
    file.write_text('[[instances]]\nsource = "regional"\nlocked = ["Biscay"]')
    bundled = read_settings().instance("regional")
    assert len(read_instance(bundled.source).ports) == 20
    file.with_name("regional").mkdir()
    assert read_settings().instance("regional").source == str(file.with_name("regional"))


def test_the_example_in_the_manual_is_read(file):
    page = (ROOT / "docs" / "settings.md").read_text()
    file.write_text(page.split("```toml\n")[1].split("```")[0])
    baltic, north_sea = read_settings().instances
    assert (baltic.seeds, baltic.standing_scenarios) == (1, {})
    assert north_sea.seeds == 4
    assert north_sea.standing_scenarios["Suez closed"] == {"close_canals": ["suez"]}
