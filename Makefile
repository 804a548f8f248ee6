PYTHON ?= python3
BIN = .venv/bin

.PHONY: run test lint docs check-docs benchmark laws

run: .venv/installed
	$(BIN)/plantsim run plants/solar_furnace.yaml

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed-dev
	$(BIN)/python scripts/make_docs.py

check-docs: .venv/installed-dev
	$(BIN)/python scripts/make_docs.py --check
	$(BIN)/python scripts/run_docs.py

benchmark: .venv/installed-benchmarks
	$(BIN)/python benchmarks/against_sam.py
	$(BIN)/python benchmarks/against_solarpilot.py
	$(BIN)/python benchmarks/scaling.py
	$(BIN)/python benchmarks/sharing.py
	$(BIN)/python benchmarks/steps.py
	$(BIN)/python benchmarks/studies.py
	$(BIN)/python benchmarks/weather_reading.py

laws: .venv/installed-dev
	$(BIN)/python benchmarks/laws.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@ .venv/installed
