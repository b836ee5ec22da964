# Needs Python 3.11 to 3.13, Rust and make. Everything else is installed into .venv.

PYTHON ?= python3
ARGS ?=
# What `make run` designs unless ARGS begins with an instance.
FIRST_RUN := regional --max-changes 3 --change-cost 5000

BIN := .venv/bin
CARGO_FLAGS := --manifest-path mcf_rs/Cargo.toml --locked
RUST_SOURCES := mcf_rs/Cargo.toml mcf_rs/Cargo.lock $(shell find mcf_rs/src)
# maturin and PyO3 find the interpreter through VIRTUAL_ENV, and uv through PATH.
IN_VENV := VIRTUAL_ENV="$$PWD/.venv" PATH="$$PWD/$(BIN):$$PATH"

.PHONY: help install run airflow repro test test-slow test-stack fuzz lint docs reference lock
.NOTPARALLEL:

help:
	@echo 'make run      install, then run the job once on regional (or ARGS="Baltic --time-limit 300")'
	@echo 'make airflow  install, then run the DAGs on this machine until Ctrl-C'
	@echo 'make repro    install, then reproduce the experiment in dvc.yaml'
	@echo 'make test     install, then run the Rust and Python tests'
	@echo 'make test-slow  the tests of faults, of make airflow and of make repro'
	@echo 'make test-stack  build the image, and test the stack under Docker Compose'
	@echo 'make fuzz     fuzz each reader for ten minutes (or ARGS="tables --seconds 60")'
	@echo 'make lint     check formatting, types and imports'
	@echo 'make docs     build the manual into site/'
	@echo 'make reference  write the pages of the manual that come from the code'
	@echo 'make install  install into .venv at the locked versions'
	@echo 'make lock     update requirements.lock after a change to pyproject.toml'

install: .venv/.extension .venv/.dependencies

run: .venv/.extension
	@$(BIN)/lsndp run $(if $(filter-out -%,$(firstword $(ARGS))),,$(FIRST_RUN)) $(ARGS)

airflow: install
	@$(IN_VENV) exec $(BIN)/python -m infra.local_airflow $(ARGS)

repro: install
	$(IN_VENV) $(BIN)/dvc repro $(ARGS)

test-slow: install
	$(BIN)/python -m pytest -m slow $(ARGS)

test-stack: install
	$(BIN)/python -m pytest -m stack tests/stack $(ARGS)

test: install
	cargo test $(CARGO_FLAGS)
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

fuzz: install .venv/atheris
	PYTHONPATH=.venv/atheris $(BIN)/python -m tools.fuzz $(ARGS)

# Apart from the locked packages, since it has wheels for few platforms and nothing else needs it.
.venv/atheris: | $(BIN)/uv
	$(IN_VENV) $(BIN)/uv pip install --no-deps --target $@ 'atheris>=3,<4'

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/python -m mypy.stubtest --mypy-config-file pyproject.toml lsndp._core
	$(BIN)/lint-imports
	$(BIN)/check-jsonschema --builtin-schema vendor.compose-spec docker-compose.yaml
	$(BIN)/hadolint infra/Dockerfile
	$(BIN)/shellcheck infra/*.sh tools/*.sh tools/stack/*/*.sh .ci/run
	cargo fmt --manifest-path mcf_rs/Cargo.toml --check
	$(IN_VENV) cargo clippy $(CARGO_FLAGS) --all-features --all-targets -- -D warnings

docs: .venv/.dependencies
	$(BIN)/mkdocs build

reference: install
	$(BIN)/python -m tools.reference
	$(BIN)/python -m tools.parameter_table
	$(BIN)/python -m tools.pages

lock: | $(BIN)/uv
	$(BIN)/uv pip compile pyproject.toml --all-extras --group dev --universal --python-version 3.11 \
		--quiet --no-annotate --custom-compile-command "make lock" --output-file requirements.lock

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))' || \
		{ echo "lsndp needs Python 3.11 to 3.13. Name one: make PYTHON=python3.12 ..." >&2; exit 1; }
	@command -v cargo >/dev/null || { echo "lsndp needs Rust: see https://rustup.rs" >&2; exit 1; }
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock uv

# What `make run` needs. Airflow and the development tools wait for `make install`.
.venv/.runtime: requirements.lock | $(BIN)/uv
	tools/install_locked.sh --requirements pyproject.toml maturin
	@touch $@

.venv/.dependencies: .venv/.runtime
	tools/install_locked.sh --no-deps --requirements requirements.lock
	@touch $@

.venv/.extension: .venv/.runtime pyproject.toml $(RUST_SOURCES)
	$(IN_VENV) $(BIN)/uv pip install --no-deps --no-build-isolation --reinstall --editable . \
		--config-setting build-args="--locked --profile release"
	bundled="$$($(BIN)/python -c 'from lsndp.store.database.programs import bundled; print(bundled(""))')" && \
		ln -sfn "$$bundled" .venv/bundled-postgres || echo "Set LSNDP_DATABASE_URL: this platform has no embedded PostgreSQL."
	for name in psql pg_dump pg_restore; do ln -sf "$$PWD/infra/postgres-client.sh" $(BIN)/$$name; done
	@touch $@
