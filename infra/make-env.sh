#!/usr/bin/env bash
# Prepares a folder for `docker compose up`: new secrets in .env, and the folders that are mounted.
# What exists is left as it is.
set -euo pipefail
infra="$(cd "$(dirname "$0")" && pwd)"
cd "${1:-$infra/..}"

# The containers write to the inbox as this user, and never as root.
uid="$(id -u)"
[[ "$uid" != 0 ]] || uid=10001
[[ ! -e .env ]] || uid="$(sed -n 's/^LSNDP_UID=//p' .env)"

written=(deploy/inbox deploy/quarantine deploy/reports deploy/backup/dvc)
mkdir -p deploy/config "${written[@]}"
[[ -e deploy/config/settings.toml ]] || cp "$infra/settings.toml" deploy/config/
chown "$uid" "${written[@]}"

if [[ ! -e .env ]]; then
    umask 077
    {
        echo "LSNDP_UID=$uid"
        for name in POSTGRES_PASSWORD LSNDP_DB_PASSWORD AIRFLOW_DB_PASSWORD PLANNER_DB_PASSWORD \
            REDIS_PASSWORD AIRFLOW_ADMIN_PASSWORD AIRFLOW_API_SECRET; do
            echo "$name=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')"
        done
        echo "AIRFLOW_JWT_SECRET=$(od -An -N64 -tx1 /dev/urandom | tr -d ' \n')"
        echo "AIRFLOW_FERNET_KEY=$(head -c 32 /dev/urandom | base64 | tr '+/' '-_')"
    } >.env.partial
    mv .env.partial .env
fi
echo "The secrets are in $PWD/.env, and the settings in $PWD/deploy/config/settings.toml."
