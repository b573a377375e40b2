PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint docs benchmark clean

demo: .venv/installed
	$(BIN)/vibgrade demo

test: .venv/installed-dev
	$(BIN)/python -m compileall -q grader problem_bank # many tests start a process, which may not cache bytecode
	$(BIN)/pytest -q -n auto --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed
	$(BIN)/python docs/bank.py

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks

clean:
	rm -rf .venv build dist *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[web]"
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@ .venv/installed
