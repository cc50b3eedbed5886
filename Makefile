PYTHON ?= python3
TEST_PROCESSES ?= 3
BIN := .venv/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check $(PIP_FLAGS)
READY := .venv/ready
READY_FOR_DEVELOPMENT := .venv/ready-for-development

.PHONY: run app test lint bench

run: $(READY)
	$(BIN)/lodewave serve --demo $(ARGS)

app: $(READY)
	$(INSTALL) -e ".[app]"
	$(BIN)/lodewave-app $(ARGS)

test: $(READY_FOR_DEVELOPMENT)
	$(BIN)/python -m pytest -n $(TEST_PROCESSES) --dist loadfile $(ARGS)

lint: $(READY_FOR_DEVELOPMENT)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(READY_FOR_DEVELOPMENT)
	$(INSTALL) -e ".[bench]"
	$(BIN)/python -m benchmarks $(ARGS)

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Lodewave needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@echo "Installing Lodewave into .venv; the first time takes a minute or two."
	$(INSTALL) -e .
	@touch $@

$(READY_FOR_DEVELOPMENT): $(READY)
	$(INSTALL) -e ".[app,cluster,dev,android-checks]"
	@touch $@

include mobile_app/apk.mk
