# Every target makes the virtual environment first, from the pinned requirements.
PYTHON ?= python3
CORES ?= all
VENV ?= .venv
BIN := $(VENV)/bin
RUN := PATH="$$(cd "$(BIN)" && pwd):$$PATH"

.PHONY: figures env test lint test-package test-cluster benchmark gallery docs lock

figures: env
	$(BIN)/snakemake --cores $(CORES)

env: $(VENV)/installed

test: $(VENV)/installed-dev
	$(BIN)/pytest -q -n 2 --dist loadgroup

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(RUN) snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

test-package: $(VENV)/installed-dev
	$(BIN)/pytest -q -m package

test-cluster: $(VENV)/installed-dev
	$(RUN) tests/cluster/with-slurm pytest -q -m cluster

benchmark: env
	$(BIN)/python benchmarks/run.py

# The pictures and verdicts under docs/.
gallery: env
	$(BIN)/snakemake all design finite_size --cores $(CORES) --configfile config/examples/finite_size.yaml
	$(BIN)/python docs/refresh.py

# The JSON Schema and the key tables of config/README.md.
docs: env
	$(BIN)/python -m synbasin.config.reference

# Needs uv. Keeps the present pins where it can; delete both files to upgrade everything.
LOCK := uv pip compile --quiet pyproject.toml --universal --python-version 3.11 --no-header --no-annotate
lock:
	$(LOCK) --extra cluster -o workflow/envs/requirements.txt
	$(LOCK) --all-extras -c workflow/envs/requirements.txt -o workflow/envs/requirements-dev.txt

$(VENV)/installed: workflow/envs/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet -r $<
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

$(VENV)/installed-dev: workflow/envs/requirements-dev.txt $(VENV)/installed
	$(BIN)/pip install --quiet -r $<
	touch $@
