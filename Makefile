# The first Python of 3.11 or later on PATH, unless one is named: make demo PYTHON=python3.12
PYTHON ?= $(shell for p in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable

.PHONY: demo serve test lint benchmarks

demo: $(VENV)/has-laycan
	$(BIN)/python examples/demo.py

serve: $(VENV)/has-laycan
	$(BIN)/laycan serve

test: $(VENV)/has-test
	$(BIN)/python -m tests.support.compile_kernels
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: $(VENV)/has-benchmarks
	$(BIN)/python -m benchmarks.peers

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "Laycan needs Python 3.11 or later on PATH."; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-laycan: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	@touch $@

$(VENV)/has-%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) '.[$*]'
	@touch $@ $(VENV)/has-laycan
