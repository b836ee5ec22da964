"""What `make lint`'s check against the Compose schema does not see."""

import json
import re
import subprocess

from lsndp.pipeline.settings import InstanceSettings
from tests.operations.stack import ROOT, SERVICES, WORKERS, read_env
from tools.stack.bases import DEFAULT_IMAGES


def test_every_service_is_unprivileged_checked_and_reached_from_this_machine_only():
    for name, service in SERVICES.items():
        assert service["user"] not in ("root", "0")
        assert "healthcheck" in service or name == "init"
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))


def test_every_log_is_rotated():
    for service in SERVICES.values():
        assert service["logging"]["options"].keys() == {"max-size", "max-file"}


def test_each_service_has_only_the_secrets_that_it_needs_and_none_on_a_command_line():
    def secrets_in(*parts):
        return set(re.findall(r"\b(\w+?)_(?:PASSWORD:|SECRET:|KEY:|SECRET_ACC)", json.dumps(parts)))

    setting_up = {"LSNDP_DB", "AIRFLOW_DB", "AIRFLOW_FERNET"}
    working = {"LSNDP_DB", "AIRFLOW_DB", "REDIS", "AIRFLOW_API", "AWS"}
    assert {name: secrets_in(each["environment"]) for name, each in SERVICES.items()} == {
        "postgres": {"POSTGRES", "LSNDP_DB", "AIRFLOW_DB", "PLANNER_DB"},
        "redis": {"REDIS"},
        "init": setting_up,
        "dag-processor": setting_up,
        "api-server": {f"AIRFLOW_{name}" for name in ("DB", "FERNET", "JWT", "API", "ADMIN")},
        "scheduler": {"AIRFLOW_DB", "REDIS", "AIRFLOW_JWT"},
    } | dict.fromkeys((*WORKERS, "search-worker"), working)
    for each in SERVICES.values():
        assert not secrets_in(each.get("command"), each.get("healthcheck"))


def test_postgres_is_pinned_to_a_release_of_debian():
    assert DEFAULT_IMAGES["POSTGRES"] == "postgres:16-trixie"


def test_compose_and_the_dockerfile_have_the_same_base_images():
    bases = re.findall(r"ARG (\w+)_IMAGE=(.*)", (ROOT / "infra" / "Dockerfile").read_text())
    assert len(bases) == 2
    assert set(bases) < set(DEFAULT_IMAGES.items())


def test_a_worker_has_time_to_finish_a_nightly_search_before_it_is_killed():
    for name in (*WORKERS, "search-worker"):
        (minutes,) = re.findall(r":-(\d+)m}", SERVICES[name]["stop_grace_period"])
        assert 60 * int(minutes) > InstanceSettings(source="example").design_seconds


def test_the_workers_share_only_the_remote_and_the_settings():
    cpu, gpu = (set(SERVICES[f"{kind}-worker"]["volumes"]) for kind in ("cpu", "gpu"))
    assert cpu & gpu == {"dvc-remote:/var/lib/lsndp/remote", "./deploy/config:/etc/lsndp:ro"}
    assert SERVICES["gpu-worker"]["profiles"] == ["gpu"]


def test_every_secret_is_required_and_is_generated_once(tmp_path):
    def generated(folder):
        folder.mkdir(exist_ok=True)
        subprocess.run([ROOT / "infra" / "make-env.sh", folder], check=True)
        return read_env(folder)

    first, again, other = (generated(tmp_path / name) for name in "aab")
    used = re.findall(r"\$\{(\w+)(:.)?", (ROOT / "docker-compose.yaml").read_text())

    assert {name for name, form in used if form == ":?"} == first.keys()
    assert not {name for name, form in used if form != ":?"} & first.keys()
    assert first == again
    assert [name for name in first if first[name] == other[name]] == ["LSNDP_UID"]
    assert first["LSNDP_UID"] != "0"
    assert (tmp_path / "a" / ".env").stat().st_mode & 0o077 == 0
