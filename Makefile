PYTHON ?= python3
TORCH ?= torch==2.13.0
BIN := .venv/bin
FRAMEWORKS := .venv-frameworks/bin
PYTEST := pytest -q -n auto --maxprocesses 4 --dist worksteal

.PHONY: run test test-slow test-frameworks test-platforms lint

run: .venv/.base
	$(BIN)/lngamma eval loggamma 0.5 10 1+2i -2.5-0j
	$(BIN)/lngamma eval logbarnesg 4 10+20i
	$(BIN)/lngamma verify

test: .venv/.test
	$(BIN)/lngamma warmup --quad
	OPENBLAS_NUM_THREADS=1 $(BIN)/$(PYTEST) -m "not slow"

test-slow: .venv/.test
	OPENBLAS_NUM_THREADS=1 $(BIN)/$(PYTEST) -m slow

test-frameworks: .venv-frameworks/.test
	$(FRAMEWORKS)/$(PYTEST) tests/frameworks

# OPTIONS=--every-signature takes all of them through each platform.
test-platforms: .venv/.test .platforms/windows/.made .platforms/arm64/.made
	$(BIN)/pytest -q -n 2 --dist loadgroup tests/platforms $(OPTIONS)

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

.venv-frameworks/.test: pyproject.toml
	$(PYTHON) -m venv .venv-frameworks
	$(FRAMEWORKS)/pip install -q "$(TORCH)"
	$(FRAMEWORKS)/pip install -q -e ".[jax,torch]" flatbuffers pytest pytest-xdist
	touch $@

.platforms/%/.made: tests/platforms/make_%.sh | .venv/.base
	bash $< $(@D) $(BIN)/pip
	touch $@
