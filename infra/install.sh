#!/usr/bin/env bash
# Installs this checkout, with Airflow and S3 support, into a new virtual environment.
set -euo pipefail
usage="usage: install.sh FOLDER [--dependencies-only]"
venv="${1:?$usage}"
case "${2:-}" in
"") package=(.) ;;
--dependencies-only) package=() ;;
*) echo "$usage" >&2 && exit 2 ;;
esac
cd "$(dirname "$0")/.."

python3 -m venv "$venv"
"$venv/bin/python" -m pip install --quiet --no-cache-dir --constraint requirements.lock uv
VIRTUAL_ENV="$venv" "$venv/bin/uv" pip install --compile-bytecode --constraints requirements.lock \
    --requirements pyproject.toml --extra airflow --extra s3 "${package[@]}"
