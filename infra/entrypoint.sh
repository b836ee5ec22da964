#!/usr/bin/env bash
# Starts one service of the stack, or checks its health. Any other command runs as it is.
set -euo pipefail

case "${1:-}" in
init)
    python "${0%/*}/collation.py"
    airflow db migrate
    if [[ -n "${LSNDP_POOL:-}" ]]; then
        airflow pools set "$LSNDP_POOL" "${LSNDP_SEARCHES:-1}" "Searches that may run at once"
    fi
    exec lsndp db migrate
    ;;
api-server)
    mkdir -p "$AIRFLOW_HOME"
    passwords="$AIRFLOW_HOME/passwords.json"
    script='import json, os; print(json.dumps({"admin": os.environ["AIRFLOW_ADMIN_PASSWORD"]}))'
    (umask 077 && python -c "$script" >"$passwords")
    export AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_PASSWORDS_FILE="$passwords"
    exec airflow api-server
    ;;
dag-processor)
    # It keeps a folder of logs for each day, which Airflow never deletes.
    while sleep 3600; do
        find "$AIRFLOW_HOME/logs/dag_processor" -mindepth 1 -maxdepth 1 -type d -mtime +7 \
            -exec rm -r {} + || true
    done &
    exec airflow dag-processor
    ;;
scheduler)
    exec airflow scheduler --skip-serve-logs
    ;;
worker)
    name="${2:?usage: worker NAME QUEUES SLOTS}"
    # A killed worker leaves this file, and its successor may have the same process id.
    rm -f "$AIRFLOW_HOME/$name.pid"
    exec airflow celery worker --celery-hostname "$name@%h" --queues "$3" --concurrency "$4" \
        --pid "$AIRFLOW_HOME/$name.pid" "${@:5}"
    ;;
check-api-server)
    # The route answers 200 whatever it finds. The other parts have checks of their own.
    curl --fail --silent --max-time 25 --noproxy '*' \
        "http://127.0.0.1:${AIRFLOW__API__PORT:-8080}/api/v2/monitor/health" |
        python -c 'import json, sys; sys.exit(json.load(sys.stdin)["metadatabase"]["status"] != "healthy")'
    ;;
check-dag-processor)
    exec airflow jobs check --job-type DagProcessorJob --local
    ;;
check-scheduler)
    exec airflow jobs check --job-type SchedulerJob --local
    ;;
check-worker)
    export CELERY_BROKER_URL="$AIRFLOW__CELERY__BROKER_URL"
    exec celery inspect ping --timeout 10 --destination "$2@$HOSTNAME"
    ;;
*)
    exec "$@"
    ;;
esac
