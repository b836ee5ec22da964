#!/usr/bin/env bash
# Installs this checkout, with Airflow and S3 support, into a new virtual environment.
set -euo pipefail
venv="${1:?usage: install.sh FOLDER}"
cd "$(dirname "$0")/.."

python3 -m venv "$venv"
"$venv/bin/python" -m pip install --quiet --constraint requirements.lock uv
VIRTUAL_ENV="$venv" "$venv/bin/uv" pip install --compile-bytecode \
    --constraints requirements.lock ".[airflow,s3]"
