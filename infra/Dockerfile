# One image for every Airflow service. On a GPU host, PyPI's torch brings its own CUDA.
ARG RUST_IMAGE=rust:1.95-slim-bookworm
ARG PYTHON_IMAGE=python:3.12-bookworm

FROM ${RUST_IMAGE} AS rust

FROM ${PYTHON_IMAGE} AS wheel
COPY --from=rust /usr/local/cargo /usr/local/cargo
COPY --from=rust /usr/local/rustup /usr/local/rustup
ENV CARGO_HOME=/usr/local/cargo RUSTUP_HOME=/usr/local/rustup PATH=/usr/local/cargo/bin:$PATH
WORKDIR /source
COPY requirements.lock pyproject.toml LICENSE ./
COPY mcf_rs mcf_rs
# The core is first built alone, so that a change to the Python does not compile it again.
RUN python3 -m pip install --no-cache-dir --constraint requirements.lock maturin \
    && mkdir lsndp && touch README.md && maturin build --release --locked
COPY README.md ./
COPY lsndp lsndp
RUN maturin build --release --locked --out /wheel

FROM ${PYTHON_IMAGE}
ARG LSNDP_UID=10001
RUN useradd --no-log-init --non-unique --create-home --uid "$LSNDP_UID" lsndp \
    && install -d -o lsndp /var/lib/lsndp /var/lib/lsndp/workspace /var/lib/lsndp/remote \
        /var/lib/lsndp/airflow /var/lib/lsndp/airflow/logs
ENV PATH=/opt/venv/bin:$PATH \
    AIRFLOW_HOME=/var/lib/lsndp/airflow \
    AIRFLOW__CORE__DAGS_FOLDER=/opt/lsndp/dags \
    LSNDP_WORKSPACE=/var/lib/lsndp/workspace
WORKDIR /var/lib/lsndp
ENTRYPOINT ["/opt/lsndp/entrypoint.sh"]
COPY requirements.lock pyproject.toml /opt/lsndp/
COPY infra/install.sh /opt/lsndp/infra/
RUN UV_NO_CACHE=1 /opt/lsndp/infra/install.sh /opt/venv --dependencies-only
COPY --from=wheel /wheel /opt/lsndp/wheel
RUN python -m pip install --no-cache-dir --no-deps /opt/lsndp/wheel/*.whl
COPY dags /opt/lsndp/dags
COPY infra/entrypoint.sh infra/collation.py /opt/lsndp/
USER $LSNDP_UID
