"""The package as a whole: what importing it costs, and the shape that import-linter cannot see."""

import subprocess
import sys
import tomllib
from pathlib import Path

import grimp

import lsndp

ROOT = Path(__file__).parents[1]


def test_importing_it_loads_no_heavy_library():
    code = "import sys, lsndp; lsndp.read_instance('example'); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "lsndp._core" in loaded
    assert not loaded & {"torch", "airflow", "pandas", "matplotlib", "sqlalchemy", "dvc"}


def test_planning_with_no_job_loads_none_of_the_jobs_libraries(tmp_path):
    """One process runs every command, and says after each what has been loaded."""
    commands = [
        "design example --iterations 3000 --out new.json",
        "evaluate example new.json",
        "design example --start-from new.json --max-changes 1 --iterations 100 --out next.xlsx",
        "quote example new.json --lane CNSHA NLRTM --ffe 5",
        "report example next.xlsx --previous new.json --out report.html",
    ]
    code = """
import sys
from lsndp.cli import main
for command in sys.argv[1:]:
    sys.argv[1:] = command.split()
    try:
        main()
    except SystemExit as end:
        assert not end.code, command
    print("loaded", *sorted({"airflow", "dvc", "great_expectations", "torch"} & sys.modules.keys()))
"""
    printed = subprocess.check_output([sys.executable, "-c", code, *commands], cwd=tmp_path)
    loaded = [line for line in printed.decode().splitlines() if line.startswith("loaded")]
    assert loaded == ["loaded"] * len(commands)
    assert (tmp_path / "report.html").exists()


def test_the_version_is_the_projects():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert lsndp.__version__ == project["version"]


def test_no_module_imports_from_a_package_that_holds_it():
    """Such a package may re-export the module. The contracts find circles among siblings only."""
    graph = grimp.build_graph("lsndp", cache_dir=None)
    upward = [
        f"{module}: {found['line_contents']}"
        for module in graph.modules
        for imported in graph.find_modules_directly_imported_by(module)
        if module.startswith(f"{imported}.")
        for found in graph.get_import_details(importer=module, imported=imported)
        if found["line_contents"] != "from lsndp import _core"
    ]
    assert upward == []
