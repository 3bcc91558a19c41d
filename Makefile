PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint

run: .venv/.base
	$(BIN)/lngamma eval loggamma 0.5 10 1+2i -2.5-0j
	$(BIN)/lngamma eval logbarnesg 4 10+20i
	$(BIN)/lngamma verify

test: .venv/.test
	$(BIN)/lngamma warmup --quad
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

.venv/.base: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

.venv/.test: .venv/.base
	$(BIN)/pip install -q -e ".[test,lint]"
	touch $@
