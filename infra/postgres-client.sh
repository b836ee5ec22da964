#!/usr/bin/env bash
# `make install` links psql, pg_dump and pg_restore in .venv/bin to this. The bundled programs suit
# the embedded server but have no TLS, so for a server of your own the system's are run.
set -euo pipefail
name="${0##*/}"

if [[ -n "${LSNDP_DATABASE_URL:-}" ]]; then
    while IFS= read -r program; do
        [[ -e "${program%/*}/../bundled-postgres" ]] || exec "$program" "$@"
    done < <(type -aP "$name")
    echo "warning: the bundled $name has no TLS; install PostgreSQL's client programs for that" >&2
fi
exec "$(cd -P "${0%/*}/../bundled-postgres" && pwd)/$name" "$@"
