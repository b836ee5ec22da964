# The full stack. Run infra/make-env.sh first; docs/deployment.md has the rest.
name: lsndp

x-environment: &environment
  LSNDP_DVC_REMOTE: ${LSNDP_DVC_REMOTE:-/var/lib/lsndp/remote}
  LSNDP_SETTINGS: /etc/lsndp/settings.toml
  LSNDP_LINERLIB: /etc/lsndp/linerlib
  LSNDP_POOL: lsndp_search
  PYTHONPATH: /etc/lsndp
  AIRFLOW__CORE__EXECUTOR: CeleryExecutor
  AIRFLOW__CORE__LOAD_EXAMPLES: "false"
  AIRFLOW__CORE__DAGS_ARE_PAUSED_AT_CREATION: "false"
  AIRFLOW__CORE__EXECUTION_API_SERVER_URL: http://api-server:8080/execution/
  AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_USERS: admin:admin
  # Longer than any task that the settings allow, or Celery would deliver that task again.
  AIRFLOW__CELERY_BROKER_TRANSPORT_OPTIONS__VISIBILITY_TIMEOUT: "350000"
  AIRFLOW__WORKERS__EXECUTION_API_TIMEOUT: "30"

# The secrets. Each service names those that it needs.
x-designs: &designs
  LSNDP_DATABASE_URL: postgresql://designer:${LSNDP_DB_PASSWORD:?run infra/make-env.sh}@postgres:5432/designs
x-airflow-database: &airflow-database
  AIRFLOW__DATABASE__SQL_ALCHEMY_CONN: &airflow-url postgresql+psycopg2://airflow:${AIRFLOW_DB_PASSWORD:?run infra/make-env.sh}@postgres:5432/airflow
x-celery: &celery
  AIRFLOW__CELERY__BROKER_URL: redis://:${REDIS_PASSWORD:?run infra/make-env.sh}@redis:6379/0
  AIRFLOW__CELERY__RESULT_BACKEND: db+postgresql+psycopg2://airflow:${AIRFLOW_DB_PASSWORD:?run infra/make-env.sh}@postgres:5432/airflow
x-fernet-key: &fernet-key  # decrypts Airflow's connections and variables
  AIRFLOW__CORE__FERNET_KEY: ${AIRFLOW_FERNET_KEY:?run infra/make-env.sh}
x-token-key: &token-key  # signs the tokens of users and tasks
  AIRFLOW__API_AUTH__JWT_SECRET: ${AIRFLOW_JWT_SECRET:?run infra/make-env.sh}
x-log-key: &log-key  # signs the API server's requests for a worker's logs
  AIRFLOW__API__SECRET_KEY: ${AIRFLOW_API_SECRET:?run infra/make-env.sh}
x-s3: &s3
  AWS_ACCESS_KEY_ID:
  AWS_SECRET_ACCESS_KEY:
  AWS_DEFAULT_REGION:
  AWS_ENDPOINT_URL:

x-logging: &logging
  driver: local
  options: {max-size: 20m, max-file: "5"}

x-config: &config ./deploy/config:/etc/lsndp:ro

x-airflow: &airflow
  image: ${LSNDP_IMAGE:-lsndp}
  pull_policy: never  # init builds it
  user: ${LSNDP_UID:?run infra/make-env.sh}
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging: *logging
  volumes: [*config]
  depends_on:
    init: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

# A worker that is asked to stop takes no more tasks, and finishes those that it has. They report to
# the API server, which is therefore stopped later.
x-worker: &worker
  <<: *airflow
  stop_grace_period: ${WORKER_STOP_GRACE:-20m}
  environment: &worker-environment
    <<: [*environment, *designs, *celery, *log-key, *s3]
  depends_on:
    api-server: {condition: service_healthy}

x-health: &health
  interval: 30s
  timeout: 30s
  retries: 5
  start_period: 90s

services:
  postgres:
    # With Debian's release, since the order of text in the indexes changes with it.
    image: ${POSTGRES_IMAGE:-postgres:16-trixie}
    user: postgres
    restart: unless-stopped
    logging: *logging
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run infra/make-env.sh}
      LSNDP_DB_PASSWORD: ${LSNDP_DB_PASSWORD:?run infra/make-env.sh}
      AIRFLOW_DB_PASSWORD: ${AIRFLOW_DB_PASSWORD:?run infra/make-env.sh}
      PLANNER_DB_PASSWORD: ${PLANNER_DB_PASSWORD:?run infra/make-env.sh}
    ports: ["127.0.0.1:${POSTGRES_PORT:-5432}:5432"]
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./infra/postgres-init.sh:/docker-entrypoint-initdb.d/lsndp.sh:ro
    healthcheck:
      <<: *health
      interval: 5s
      # By TCP, which the server does not offer until its first set-up is over.
      test: [CMD, pg_isready, --host, 127.0.0.1]

  redis:
    image: ${REDIS_IMAGE:-redis:7}
    user: redis
    restart: unless-stopped
    logging: *logging
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run infra/make-env.sh}
    # The password goes by standard input, since every user of the host can read a command line.
    command:
      - sh
      - -c
      - |
        exec redis-server - --appendonly yes "$$@" <<END
        requirepass "$$REDISCLI_AUTH"
        END
      - redis
    volumes: ["redis:/data"]
    healthcheck:
      <<: *health
      interval: 5s
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  init:
    <<: *airflow
    build:
      context: .
      dockerfile: infra/Dockerfile
      args:
        LSNDP_UID: ${LSNDP_UID:?run infra/make-env.sh}
        RUST_IMAGE: ${RUST_IMAGE:-rust:1.95-slim-bookworm}
        PYTHON_IMAGE: ${PYTHON_IMAGE:-python:3.12-bookworm}
    command: [init]
    environment:
      <<: [*environment, *designs, *airflow-database, *fernet-key]
      LSNDP_SEARCHES: ${LSNDP_SEARCHES:-1}
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  api-server:
    <<: *airflow
    command: [api-server]
    environment:
      <<: [*environment, *airflow-database, *fernet-key, *token-key, *log-key]
      AIRFLOW_ADMIN_PASSWORD: ${AIRFLOW_ADMIN_PASSWORD:?run infra/make-env.sh}
    ports: ["127.0.0.1:${AIRFLOW_PORT:-8080}:8080"]
    # A search worker's name changes with its container, so it cannot be asked for its old logs.
    volumes: [*config, "search-logs:/var/lib/lsndp/airflow/logs"]
    healthcheck:
      <<: *health
      test: [CMD, /opt/lsndp/entrypoint.sh, check-api-server]

  dag-processor:
    <<: *airflow
    command: [dag-processor]
    # It records the failure of a task that was killed, and calls the notifier.
    environment:
      <<: [*environment, *designs, *airflow-database, *fernet-key]
    healthcheck:
      <<: *health
      test: [CMD, /opt/lsndp/entrypoint.sh, check-dag-processor]

  scheduler:
    <<: *airflow
    command: [scheduler]
    environment:
      <<: [*environment, *airflow-database, *celery, *token-key]
      # Searches wait in the pool, with no limit. One is queued with no worker for it only if a
      # worker is down. It is then queued again every task_queued_timeout, this many times.
      AIRFLOW__SCHEDULER__NUM_STUCK_IN_QUEUED_RETRIES: "${QUEUED_RETRIES:-12}"
    healthcheck:
      <<: *health
      test: [CMD, /opt/lsndp/entrypoint.sh, check-scheduler]

  cpu-worker:
    <<: *worker
    hostname: cpu-worker
    # It trains as well, unless CPU_WORKER_QUEUES leaves that to the GPU worker.
    command: [worker, cpu, "${CPU_WORKER_QUEUES:-default,inbox,gpu}", "5"]
    environment:
      <<: *worker-environment
      LSNDP_AIRFLOW_DATABASE_URL: *airflow-url  # for pruning
    volumes:
      - *config
      - cpu-workspace:/var/lib/lsndp/workspace
      - cpu-logs:/var/lib/lsndp/airflow/logs
      - dvc-remote:/var/lib/lsndp/remote
      - ./deploy/inbox:/var/lib/lsndp/workspace/inbox
      - ./deploy/quarantine:/var/lib/lsndp/workspace/quarantine
      - ./deploy/reports:/var/lib/lsndp/workspace/reports
    healthcheck:
      <<: *health
      test: [CMD, /opt/lsndp/entrypoint.sh, check-worker, cpu]

  # Each keeps its workspace, which is only a cache, in its own container.
  search-worker:
    <<: *worker
    profiles: [search]
    command: [worker, search, default, "1"]
    deploy:
      replicas: ${LSNDP_SEARCHES:-1}
      resources:
        limits: {cpus: "${SEARCH_WORKER_CPUS:-1}"}
    volumes:
      - *config
      - search-logs:/var/lib/lsndp/airflow/logs
      - dvc-remote:/var/lib/lsndp/remote
      - ./deploy/reports:/var/lib/lsndp/workspace/reports
    healthcheck:
      <<: *health
      test: [CMD, /opt/lsndp/entrypoint.sh, check-worker, search]

  gpu-worker:
    <<: *worker
    profiles: [gpu]
    hostname: gpu-worker
    command: [worker, gpu, gpu, "1"]
    volumes:
      - *config
      - gpu-workspace:/var/lib/lsndp/workspace
      - gpu-logs:/var/lib/lsndp/airflow/logs
      - dvc-remote:/var/lib/lsndp/remote
    deploy:
      resources:
        reservations:
          devices:
            - {driver: nvidia, count: 1, capabilities: [gpu]}
    healthcheck:
      <<: *health
      test: [CMD, /opt/lsndp/entrypoint.sh, check-worker, gpu]

volumes:
  postgres:
  redis:
  dvc-remote:
  cpu-workspace:
  cpu-logs:
  search-logs:
  gpu-workspace:
  gpu-logs:
