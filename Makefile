PYTHON ?= python3
BIN = .venv/bin
TESTS ?= -n auto --dist loadfile
# Installing compiles the step from these, so a change to one installs again
STEP = $(shell find compiler $(addprefix plantsim/,engine components materials physics rules) -type f -not -path '*/__pycache__/*')

.PHONY: run app test test-app test-long test-lowest lint docs site check-docs benchmark speed laws

run: .venv/installed
	$(BIN)/plantsim run plants/solar_furnace.yaml

app: .venv/installed-app
	$(BIN)/plantsim app

# With the browser's long path, which `make test` leaves out
test-app: .venv/installed-dev
	PLANTSIM_LONG=1 $(BIN)/pytest -q tests/app

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto --dist loadfile

test-long: .venv/installed-dev
	$(BIN)/pytest -q -n auto --dist loadfile -m long

# Every runtime dependency at the bound that pyproject.toml declares; the test tools are the newest that fit them.
test-lowest: .venv/lowest/installed
	NUMBA_CACHE_DIR=$(CURDIR)/.venv/lowest/kernels .venv/lowest/bin/pytest -q $(TESTS)

.venv/lowest/installed: pyproject.toml scripts/lowest_bounds.py | $(BIN)/python
	$(PYTHON) -m venv --clear .venv/lowest
	$(PYTHON) scripts/lowest_bounds.py > .venv/lowest/bounds.txt
	.venv/lowest/bin/python -m pip install -q -c .venv/lowest/bounds.txt -e ".[cluster]" \
		CoolProp fluids ht hypothesis jsonschema PsychroLib pytest
	touch $@

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed-dev
	$(BIN)/python scripts/make_docs.py

# To read and search it: .venv/bin/mkdocs serve
site: .venv/installed-docs
	$(BIN)/mkdocs build --strict

check-docs: .venv/installed-dev site
	$(BIN)/python scripts/make_docs.py --check
	$(BIN)/python scripts/run_docs.py

# Beside the first release and SAM, in one run
speed: .venv/installed-benchmarks
	rm -rf .venv/released && git archive --prefix=.venv/released/ c5f48a8 | tar x
	$(BIN)/python benchmarks/against_release.py .venv/released
	$(BIN)/python benchmarks/start.py .venv/released
	$(BIN)/python benchmarks/studies.py .venv/released
	$(BIN)/python benchmarks/against_sam.py
	$(BIN)/python benchmarks/scaling.py

benchmark: speed
	$(BIN)/python benchmarks/against_sam_fresnel.py
	$(BIN)/python benchmarks/against_single_owner.py
	$(BIN)/python benchmarks/against_solarpilot.py
	$(BIN)/python benchmarks/fit_coverage.py
	$(BIN)/python benchmarks/sharing.py
	$(BIN)/python benchmarks/stepping.py
	$(BIN)/python benchmarks/steps.py
	$(BIN)/python benchmarks/weather_reading.py

laws: .venv/installed-dev
	$(BIN)/python benchmarks/compiled.py
	$(BIN)/python benchmarks/laws.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml $(STEP) | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/installed-%: pyproject.toml $(STEP) | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@ .venv/installed
