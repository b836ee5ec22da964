"""The base images that every deployment here is built on."""

import subprocess

import pytest

from tests.conftest import require
from tools.stack import bases
from tools.stack.deployment import unique_name


@pytest.fixture(scope="session")
def variables(request):
    """Those of every deployment here. They share one image, which is removed at the end."""
    try:
        found = bases.prepare() | {"LSNDP_IMAGE": unique_name()}
    except bases.UnavailableError as error:
        require(False, str(error))
    used = ", ".join(found[f"{kind}_IMAGE"] for kind in bases.DEFAULT_IMAGES)
    request.config.get_terminal_writer().line(f"\nBase images: {used}")
    yield found
    subprocess.run(["docker", "rmi", found["LSNDP_IMAGE"]], check=False)
