"""What `make` installs of CUDA, with real uv and two local indexes of wheels that hold nothing."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from zipfile import ZipFile

import pytest

SCRIPT = Path(__file__).parents[1] / "tools" / "install_locked.sh"
CUDA = {"nvidia-cublas", "nvidia-cusolver", "triton"}
ALWAYS = {"torch", "nvidia-ml-py"}


def publish(index, name, version="1.0", code=""):
    module = name.replace("-", "_")
    (folder := index / name).mkdir(parents=True)
    file, info = f"{module}-{version}-py3-none-any.whl", f"{module}-{version}.dist-info"
    (folder / "index.html").write_text(f'<a href="{file}">{file}</a>')
    with ZipFile(folder / file, "w") as wheel:
        wheel.writestr(f"{module}.py", code)
        wheel.writestr(
            f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}"
        )
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr(f"{info}/RECORD", "")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere torch has no CUDA")
@pytest.mark.parametrize(
    ("machine", "torch", "cuda"),
    [
        ("no GPU", "1.0+cpu", set()),
        ("no CPU index", "1.0", {"nvidia-cublas"}),
        ("no CPU index, and torch needs triton", "1.0", CUDA),
        ("a GPU", "1.0", CUDA),
        ("no GPU, but CUDA is asked for", "1.0", CUDA),
    ],
)
def test_only_the_cuda_that_a_machine_needs_is_installed(tmp_path, machine, torch, cuda):
    usual, cpu, programs = tmp_path / "usual", tmp_path / "cpu", tmp_path / ".venv" / "bin"
    for name in CUDA | ALWAYS:
        publish(usual, name, code="import triton" * ("needs triton" in machine and name == "torch"))
    if "no CPU index" not in machine:
        publish(cpu, "torch", "1.0+cpu")
    (tmp_path / "requirements.lock").write_text("".join(f"{n}==1.0\n" for n in CUDA | ALWAYS))
    venv.create(programs.parent, symlinks=True)
    (programs / "uv").symlink_to(Path(sys.executable).with_name("uv"))
    (programs / "nvidia-smi").symlink_to(shutil.which("true" if machine == "a GPU" else "false"))
    environment = {
        "PATH": os.environ["PATH"],
        "UV_DEFAULT_INDEX": usual.as_uri(),
        "UV_CACHE_DIR": str(tmp_path / "cache"),
        "UV_NO_CONFIG": "1",
        "TORCH_INDEX": cpu.as_uri(),
        "TORCH": "cuda" if "asked" in machine else "auto",
    }

    command = [SCRIPT, "--no-deps", "--requirements", "requirements.lock"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)

    installed = programs.parent.glob("lib/*/site-packages/*.dist-info")
    versions = dict(each.stem.split("-") for each in installed)
    assert {name.replace("_", "-") for name in versions} == ALWAYS | cuda
    assert versions["torch"] == torch
