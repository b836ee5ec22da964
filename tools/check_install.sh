#!/usr/bin/env bash
# Installs the package into a new environment, outside the checkout, and runs the Python guide,
# the job and a backup there.
set -euo pipefail
kind="${1:?usage: check_install.sh wheel|sdist|git}"
root="$(cd "$(dirname "$0")/.." && pwd)"
bin="$root/.venv/bin"
scratch="$(mktemp -d)"
export LSNDP_WORKSPACE="$scratch/workspace"
unset LSNDP_DATABASE_URL LSNDP_DVC_REMOTE PYTHONPATH
trap '"$scratch/venv/bin/lsndp" db stop || true; rm -rf "$scratch"' EXIT

cd "$root"
case "$kind" in
wheel)
    VIRTUAL_ENV="$root/.venv" PATH="$bin:$PATH" maturin build --release --locked --out "$scratch"
    package="$(echo "$scratch"/lsndp-*-abi3-*.whl)"
    ;;
sdist)
    "$bin/maturin" sdist --out "$scratch"
    package="$(echo "$scratch"/lsndp-*.tar.gz)"
    ;;
git) package="git+file://$root" ;;
*) echo "choose wheel, sdist or git" >&2 && exit 2 ;;
esac

cd "$scratch"
"$bin/uv" venv --quiet --python "$bin/python" venv
"$bin/uv" pip install --quiet --python venv --constraints "$root/requirements.lock" "$package"
venv/bin/python -c 'import importlib.util as u; assert not u.find_spec("airflow")'
ls venv/lib/python3*/site-packages/lsndp/py.typed
# Isolated mode keeps the checkout off the path, so the guide imports the installed package.
MPLBACKEND=agg venv/bin/python -I "$root/tools/check_guide.py"
venv/bin/lsndp init mine --xlsx
venv/bin/lsndp run mine --time-limit 2
venv/bin/lsndp run --time-limit 2
# The manual's backup, with none of this checkout's programs on the PATH.
export PATH="$scratch/venv/bin:/usr/bin:/bin"
mkdir -p backup/dvc
lsndp db dump backup/lsndp.dump
lsndp versions push backup/dvc
lsndp db stop
LSNDP_WORKSPACE="$scratch/restored"
lsndp db restore backup/lsndp.dump
lsndp versions pull backup/dvc
lsndp replay 1
