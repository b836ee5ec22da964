# One image for every Airflow service. On a GPU host, PyPI's torch brings its own CUDA.
FROM rust:1.95-slim-bookworm AS rust

FROM python:3.12-bookworm AS build
COPY --from=rust /usr/local/cargo /usr/local/cargo
COPY --from=rust /usr/local/rustup /usr/local/rustup
ENV CARGO_HOME=/usr/local/cargo RUSTUP_HOME=/usr/local/rustup PATH=/usr/local/cargo/bin:$PATH
WORKDIR /source
COPY . .
RUN infra/install.sh /opt/venv

FROM python:3.12-bookworm
ARG LSNDP_UID=10001
RUN useradd --no-log-init --non-unique --create-home --uid "$LSNDP_UID" lsndp \
    && install -d -o lsndp /var/lib/lsndp /var/lib/lsndp/workspace /var/lib/lsndp/remote \
        /var/lib/lsndp/airflow /var/lib/lsndp/airflow/logs
COPY --from=build /opt/venv /opt/venv
COPY dags /opt/lsndp/dags
COPY infra/entrypoint.sh /opt/lsndp/entrypoint.sh
ENV PATH=/opt/venv/bin:$PATH \
    AIRFLOW_HOME=/var/lib/lsndp/airflow \
    AIRFLOW__CORE__DAGS_FOLDER=/opt/lsndp/dags \
    LSNDP_WORKSPACE=/var/lib/lsndp/workspace
USER $LSNDP_UID
WORKDIR /var/lib/lsndp
ENTRYPOINT ["/opt/lsndp/entrypoint.sh"]
