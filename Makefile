# Each target makes .venv if it is absent. Choose the interpreter with `make test PYTHON=...`.

ifeq ($(OS),Windows_NT)
PYTHON ?= py -3.11
BIN := .venv/Scripts
else
PYTHON ?= $(shell command -v python3.11 || echo python3)
BIN := .venv/bin
endif

INSTALL := "$(BIN)/python" -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable
STAMP := "$(BIN)/python" -c "import pathlib, sys; pathlib.Path(sys.argv[1]).touch()"

.PHONY: demo test lint rules wording

demo: .venv/has-project
	"$(BIN)/dijkfilter" demo --out demo

test: .venv/has-test
	"$(BIN)/pytest" --numprocesses 2

lint: .venv/has-lint
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/pyright" --pythonpath "$(BIN)/python"

# Brings translations/nl.po up to date with the English in the code. A new message then waits there for its Dutch.
wording: .venv/has-test
	"$(BIN)/python" -c "import os; os.makedirs('build', exist_ok=True)"
	"$(BIN)/pybabel" --quiet extract --no-default-keywords --keyword translated --keyword translated_in:1c,2 --add-location file --project dijkfilter --version 0.1.0 --output build/messages.pot datasets analysis rules decision reports training cli api.py
	"$(BIN)/pybabel" --quiet update --input-file build/messages.pot --output-file translations/nl.po --locale nl --width 120 --no-fuzzy-matching --ignore-obsolete --ignore-pot-creation-date

# About half an hour on two cores. docs/method/validation.md has the figures of the result.
rules: build/cases.parquet
	"$(BIN)/dijkfilter" train build/cases.parquet --holdout 0.05 --out build/river_dikes.yaml
	"$(BIN)/python" -c "import shutil; shutil.copy('build/river_dikes.yaml', 'rules')"

build/cases.parquet: training/population.yaml $(wildcard analysis/*.py analysis/*/*.py training/cases/*.py) | .venv/has-project
	"$(BIN)/dijkfilter" dataset --generate 6000 --seed 1 --out $@

.venv/has-pip:
	$(PYTHON) -m venv .venv
	@$(STAMP) $@

.venv/has-project: pyproject.toml constraints.txt .venv/has-pip
	$(INSTALL) .
	@$(STAMP) $@

.venv/has-test .venv/has-lint: .venv/has-%: .venv/has-project
	$(INSTALL) ".[$*]"
	@$(STAMP) $@
