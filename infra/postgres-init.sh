#!/usr/bin/env bash
# Run once by a new PostgreSQL. It makes a database each for lsndp and Airflow, and a role for
# planners that can read the views and nothing else.
set -euo pipefail
: "${LSNDP_DB_PASSWORD:?}" "${AIRFLOW_DB_PASSWORD:?}" "${PLANNER_DB_PASSWORD:?}"

psql --no-psqlrc --quiet --set ON_ERROR_STOP=1 --username "${POSTGRES_USER:-postgres}" \
    --dbname postgres <<'SQL'
\getenv lsndp_password LSNDP_DB_PASSWORD
\getenv airflow_password AIRFLOW_DB_PASSWORD
\getenv planner_password PLANNER_DB_PASSWORD
create role designer login password :'lsndp_password';
create role airflow login password :'airflow_password';
create role planner login password :'planner_password';
create database designs owner designer;
create database airflow owner airflow;
revoke all on database designs, airflow from public;
grant connect on database designs to planner;
\connect designs
alter default privileges for role designer in schema public grant select on tables to planner;
SQL
