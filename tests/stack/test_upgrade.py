"""A stack of the first release, with its own Compose file and its data, upgraded in place."""

import shutil

import pytest
import yaml

from tests.stack import designs
from tests.stack.designs import until
from tools.stack.deployment import Deployment, copy_checkout

pytestmark = pytest.mark.stack

RELEASE = "31ffe01"
# The release's own Dockerfile cannot be given other base images. Its code goes on top of today's
# image instead, which has the same version of every package that it locked.
DOCKERFILE = """
FROM {wheel} AS wheel
FROM {today}
COPY --from=wheel /wheel /released
USER root
RUN python -m pip install --no-deps --force-reinstall /released/*.whl && rm -r /opt/lsndp/dags
COPY dags /opt/lsndp/dags
COPY infra/entrypoint.sh /opt/lsndp/entrypoint.sh
USER lsndp
"""


def start_the_release(stack, today):
    folder, variables, wheel = stack.folder, stack.variables, f"{stack.name}-wheel"
    copy_checkout(folder, RELEASE)
    stack.run("infra/make-env.sh")
    copy_checkout(today)
    shutil.copy(folder / ".env", today)
    stack.compose("--project-directory", str(today), "build")
    bases = [f"--build-arg={name}" for name in ("RUST_IMAGE", "PYTHON_IMAGE")]
    dockerfile = f"--file={today}/infra/Dockerfile"
    stack.run("docker", "build", dockerfile, *bases, "--target=wheel", f"--tag={wheel}", ".")
    (folder / "Released").write_text(DOCKERFILE.format(wheel=wheel, today=variables["LSNDP_IMAGE"]))
    stack.run("docker", "build", "--file=Released", f"--tag={stack.name}", ".")
    services = yaml.safe_load((folder / "docker-compose.yaml").read_text())["services"]
    images = {
        name: {"image": variables.get(f"{name.upper()}_IMAGE", stack.name)} for name in services
    }
    (folder / "docker-compose.override.yaml").write_text(yaml.safe_dump({"services": images}))
    stack.compose("up", "--no-build", "--detach")


@pytest.fixture
def released(variables, tmp_path):
    stack = Deployment(tmp_path / "stack", variables)
    try:
        with stack:
            stack.configure(designs.SETTINGS.format(seconds=3))
            start_the_release(stack, tmp_path / "today")
            designs.wait_for_the_first_design_and_model(stack)
            yield stack
    finally:
        stack.run("docker", "rmi", "--force", stack.name, f"{stack.name}-wheel")


def test_the_first_releases_stack_upgrades_in_place(released):
    stack, columns = released, "design_id, feed_md5, model_md5, profit_usd, published_at"
    designs.deliver(stack, "before.csv", 1.5)
    last = designs.answer_to(stack, "before.csv")
    designs.wait_until_no_redesign_runs(stack)
    history = stack.sql(f"select {columns} from design_history order by 1")
    runs = {run["dag_run_id"] for run in stack.runs("demand_shock")}
    new_view = "select 1 from pg_views where viewname = 'instance_status'"
    assert not stack.sql(new_view)

    (stack.folder / "docker-compose.override.yaml").unlink()
    for replaced in ("lsndp", "mcf_rs", "dags", "infra"):
        shutil.rmtree(stack.folder / replaced)
    copy_checkout(stack.folder)
    stack.follow("Upgrade")

    assert stack.sql(f"select {columns} from design_history order by 1") == history
    assert stack.sql("select design_id from instance_status") == [(last.design_id,)]
    assert runs <= {run["dag_run_id"] for run in stack.runs("demand_shock")}
    assert designs.replay_all(stack) == len(history)
    designs.deliver(stack, "after.csv", 2)
    after = designs.answer_to(stack, "after.csv")
    assert after.previous_design_id == last.design_id
    assert (last.rules, after.rules, after.penalty_usd) == ("standard", "timed", 0)
    trained = f"select * from model_history where arrival_id = {after.arrival_id}"
    (model,) = until(lambda: stack.sql(trained))
    assert (model.rules, model.parent_model_md5) == ("timed", None)  # the first under these rules
    until(stack.is_healthy)
