"""What the stack needs of this machine: Docker, Compose, and the base images or stand-ins."""

import hashlib
import os
import re
import shutil
import ssl
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
DEFAULT_IMAGES: dict[str, str] = dict(
    re.findall(
        r"\$\{(RUST|PYTHON|POSTGRES|REDIS)_IMAGE:-([^}]+)\}",
        (ROOT / "docker-compose.yaml").read_text(),
    )
)

_RECIPE = Path(__file__).with_name("stand_ins")
_TOOLS = ROOT / ".venv" / "docker"
_DEBIAN = ("?essential", "passwd", "netbase", "tzdata", "gcc", "libc6-dev", "curl", "git", "redis")


class UnavailableError(Exception):
    """This machine cannot run the stack."""


def prepare() -> dict[str, str]:
    """Return the variables under which ``docker compose`` works and finds its base images."""
    if not (shutil.which("docker") and _succeeds("docker", "info")):
        raise UnavailableError("there is no Docker engine")
    variables = {} if _succeeds("docker", "compose", "version") else _compose()
    images = {
        kind: os.environ.get(f"{kind}_IMAGE") or DEFAULT_IMAGES[kind] for kind in DEFAULT_IMAGES
    }
    if not all(_has(image) or _succeeds("docker", "pull", image) for image in images.values()):
        images = _stand_ins()
    return variables | {f"{kind}_IMAGE": image for kind, image in images.items()}


def _compose() -> dict[str, str]:
    """Install Compose as a plugin of a Docker configuration of our own."""
    plugin = _TOOLS / "cli-plugins" / "docker-compose"
    if not plugin.exists():
        _from_conda_forge(_TOOLS / "compose", "--no-deps", "docker-compose>=2")
        plugin.parent.mkdir(exist_ok=True)
        plugin.symlink_to(_TOOLS / "compose" / "bin" / "docker-compose")
    return {"DOCKER_CONFIG": str(_TOOLS)}


def _stand_ins() -> dict[str, str]:
    """Build them, in the versions of the default images, unless this recipe has been built."""
    recipe = b"".join(path.read_bytes() for path in sorted(_RECIPE.iterdir()))
    tag = hashlib.sha256(recipe + repr((_DEBIAN, DEFAULT_IMAGES)).encode()).hexdigest()[:12]
    images = {kind: f"lsndp-stand-in-{kind.lower()}:{tag}" for kind in DEFAULT_IMAGES}
    if all(map(_has, images.values())):
        return images
    version = {kind: re.split("[:-]", image)[1] for kind, image in DEFAULT_IMAGES.items()}
    with tempfile.TemporaryDirectory(prefix="lsndp-") as folder:
        context = shutil.copytree(_RECIPE, Path(folder, "context"))
        shutil.copyfile(ssl.get_default_verify_paths().cafile, context / "certificates.crt")
        _from_debian(context / "debian", Path(folder))
        local = "--relocate-prefix=/usr/local"
        _from_conda_forge(context / "python", local, f"python={version['PYTHON']}", "pip")
        _from_conda_forge(context / "postgres", local, f"postgresql={version['POSTGRES']}")
        # Without the C compiler that it depends on: Debian's links the core, as in the original.
        rust = ("rust", f"rust-std-{os.uname().machine}-unknown-linux-gnu")
        rust_packages = (f"{name}={version['RUST']}" for name in rust)
        _from_conda_forge(context / "rust", f"{local}/cargo", "--no-deps", *rust_packages)
        for kind, image in images.items():
            command = ["docker", "build", "--target", kind.lower(), "--tag", image, str(context)]
            subprocess.run(command, check=True)
    return images


def _from_debian(out: Path, scratch: Path) -> None:
    """Write the files of each package as a tar archive, as if none were installed here."""
    (scratch / "archives" / "partial").mkdir(parents=True)
    (scratch / "status").touch()
    options = (
        f"Dir::State::status={scratch}/status",
        f"Dir::Cache={scratch}",
        "Debug::NoLocking=1",
    )
    command = [_program("apt-get"), "install", "-qq", "--download-only", "--no-install-recommends"]
    subprocess.run([*command, *(f"-o{each}" for each in options), *_DEBIAN], check=True)
    out.mkdir()
    for number, package in enumerate(sorted(scratch.glob("archives/*.deb"))):
        with (out / f"{number:03}.tar").open("wb") as archive:
            subprocess.run(["dpkg-deb", "--fsys-tarfile", package], stdout=archive, check=True)


def _from_conda_forge(prefix: Path, *arguments: str) -> None:
    command = [_program("micromamba"), "create", "--yes", "--quiet", f"--prefix={prefix}"]
    subprocess.run([*command, "--override-channels", "-c", "conda-forge", *arguments], check=True)


def _program(name: str) -> str:
    if not (found := shutil.which(name)):
        raise UnavailableError(f"Compose or a base image is missing, and so is {name} to get it")
    return found


def _has(image: str) -> bool:
    return _succeeds("docker", "image", "inspect", image)


def _succeeds(*command: str) -> bool:
    return subprocess.run(command, capture_output=True, check=False).returncode == 0
