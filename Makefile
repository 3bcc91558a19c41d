PYTHON ?= python3
TORCH ?= torch==2.13.0
OLDEST_JAX := jax==0.8.3
OLDEST_NUMBA := numba==0.62.0 llvmlite==0.45.0 numpy==2.2.0
NEWEST_PYTHON ?= $(firstword $(wildcard $(HOME)/.pyenv/versions/3.13*/bin/python) python3.13)
BIN := .venv/bin
FRAMEWORKS := .venv-frameworks/bin
OLDEST := .venv-oldest/bin
NEWEST := .venv-newest/bin
LIBRARY_TESTS := $(patsubst %,tests/runtime/test_%.py,compiler first_call histories jit lifetimes linking migrating quad scalar_loops tails ufuncs)
NUMBA_TESTS := $(patsubst %,tests/runtime/test_%.py,first_call histories jit lifetimes linking scalar_loops)
PYTEST := pytest -q -n auto --maxprocesses 4 --dist worksteal

.PHONY: run verify docs test test-slow test-frameworks test-oldest test-newest test-platforms lint stubs

run: .venv/.base
	$(BIN)/python examples/first_look.py

verify: .venv/.base
	$(BIN)/lngamma verify
	$(BIN)/lngamma verify --quad

docs: .venv/.docs
	$(BIN)/python docs/site/build.py build/docs

test: .venv/.test
	$(BIN)/lngamma warmup --quad
	OPENBLAS_NUM_THREADS=1 $(BIN)/$(PYTEST) -m "not slow"

test-slow: .venv/.test
	OPENBLAS_NUM_THREADS=1 $(BIN)/$(PYTEST) -m slow

# The oldest JAX and PyTorch that lngamma supports.
test-frameworks: .venv-frameworks/.test
	$(FRAMEWORKS)/$(PYTEST) tests/frameworks

# The oldest numba and NumPy that lngamma allows.
test-oldest: .venv-oldest/.test
	$(OLDEST)/$(PYTEST) -m "not slow" $(NUMBA_TESTS)
	$(OLDEST)/$(PYTEST) -m slow tests/runtime/test_linking.py tests/runtime/test_histories.py -k "not earlier and not mode"

# The newest release of every library, on Python 3.13: the tests of all that goes beneath a library's public interface.
test-newest: .venv-newest/.test
	OPENBLAS_NUM_THREADS=1 $(NEWEST)/$(PYTEST) -m "not slow" tests/frameworks $(LIBRARY_TESTS)

# OPTIONS=--every-signature takes all of them through each platform.
test-platforms: .venv/.test .platforms/windows/.made .platforms/arm64/.made
	$(BIN)/pytest -q -n 2 --dist loadgroup tests/platforms $(OPTIONS)

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# After a change in lngamma/_declarations.
stubs: .venv/.base
	$(BIN)/python -m lngamma._tools.stubs

.venv/.base: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	touch $@

.venv/.test: .venv/.base
	$(BIN)/pip install -q -e ".[test,lint]"
	touch $@

.venv/.docs: .venv/.base
	$(BIN)/pip install -q -e ".[docs]"
	touch $@

.venv-frameworks/.test: pyproject.toml
	$(PYTHON) -m venv .venv-frameworks
	$(FRAMEWORKS)/pip install -q "$(TORCH)"
	$(FRAMEWORKS)/pip install -q -e ".[jax,torch]" "$(OLDEST_JAX)" flatbuffers pytest pytest-xdist
	touch $@

.venv-oldest/.test: pyproject.toml
	$(PYTHON) -m venv .venv-oldest
	$(OLDEST)/pip install -q -e . $(OLDEST_NUMBA) dask pytest pytest-xdist setuptools
	touch $@

.venv-newest/.test: pyproject.toml
	$(NEWEST_PYTHON) -m venv .venv-newest
	$(NEWEST)/pip install -q --upgrade --upgrade-strategy eager -e ".[jax,torch,test]" flatbuffers
	touch $@

.platforms/%/.made: tests/platforms/make_%.sh | .venv/.base
	bash $< $(@D) $(BIN)/pip
	touch $@
