PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint schema bench

demo: .venv/.product
	@$(BIN)/spacebeam influence sample_inputs/kamel_girder.yaml

test: .venv/.test
	$(BIN)/python -m pytest -q -n auto

lint: .venv/.test .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

schema: .venv/.product
	$(BIN)/spacebeam schema -o schemas/model.schema.json

bench: .venv-bench/.ready .venv-bench/released
	.venv-bench/bin/python -m pip install -q --force-reinstall --no-deps .
	.venv-bench/bin/python benchmarks/run.py $(JOBS)

.venv-bench/released: | .venv-bench/.ready
	mkdir $@
	git archive 3e8db9f spacebeam_cli | tar -x -C $@
	cp $@/spacebeam_cli/__main__.py $@
	.venv-bench/bin/python -m compileall -q $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	@touch $@

.venv/.test .venv/.lint: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	@touch $@

.venv-bench/.ready: pyproject.toml benchmarks/requirements.txt
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install -q ".[plot]" -r benchmarks/requirements.txt
	@touch $@
