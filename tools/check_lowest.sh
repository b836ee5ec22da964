#!/usr/bin/env bash
# Runs the Python tests with each dependency at the lowest version that pyproject.toml allows.
# The arguments go to pytest.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
bin="$root/.venv/bin"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

cd "$root"
VIRTUAL_ENV="$root/.venv" PATH="$bin:$PATH" maturin build --release --locked --out "$scratch"
"$bin/uv" venv --quiet --python "$bin/python" "$scratch/venv"
"$bin/uv" pip compile pyproject.toml --all-extras --resolution lowest-direct --quiet \
    --python "$scratch/venv" --output-file "$scratch/lowest.txt"
"$bin/uv" pip install --quiet --python "$scratch/venv" --compile-bytecode \
    --requirements "$scratch/lowest.txt" --group dev "$scratch"/lsndp-*.whl
PATH="$scratch/venv/bin:$bin:$PATH" python -m pytest "$@"
