#!/usr/bin/env bash
# Starts PostgreSQL. As in the official image, a new one first runs the set-up scripts, without TCP.
set -euo pipefail

if [[ ! -s "$PGDATA/PG_VERSION" ]]; then
    initdb --username postgres --pwfile <(echo "${POSTGRES_PASSWORD:?}")
    echo "host all all all scram-sha-256" >>"$PGDATA/pg_hba.conf"
    pg_ctl --wait --options "-c listen_addresses=" start
    for script in /docker-entrypoint-initdb.d/*.sh; do
        "$script"
    done
    pg_ctl --wait stop
fi
exec postgres -c "listen_addresses=*"
