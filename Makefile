# For developers on Linux or macOS. `make run` starts Wearwise; `make test` runs every check.

PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
PORT ?= 8000

VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check
PYTEST := -m pytest --quiet --numprocesses auto --maxprocesses 4 \
	--dist loadgroup --no-loadscope-reorder
WARM_UP := -c 'from wearwise import fuzzy, montecarlo; montecarlo.warm_up(); fuzzy.warm_up()'

# The newest Python that Wearwise claims. uv finds it on the PATH, or else fetches it.
NEWEST := 3.13
# Where the database tests have their second run. CI names .venv-newest, to try both at once.
SECOND_VENV ?= $(VENV)

# The tests start many processes, and each would otherwise compile every module again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run install install-dev test test-newest test-oldest lint compiled browser lock

run: install
	@$(BIN)/wearwise serve --port $(PORT)

install: $(VENV)/installed

install-dev: $(VENV)/installed-dev

test: browser
	@$(MAKE) --no-print-directory --jobs 2 lint compiled
	DATABASE_URL= $(BIN)/python $(PYTEST)
ifdef TEST_POSTGRES_URL
	DATABASE_URL="$$TEST_POSTGRES_URL" $(SECOND_VENV)/bin/python $(PYTEST) -m database
else
	@echo "Skipped: the database tests' second run, on PostgreSQL. Set TEST_POSTGRES_URL for it."
endif

# Every test, on the newest Python or with the oldest releases that requirements.in allows.
test-newest test-oldest: test-%: .venv-%/installed browser
	DATABASE_URL= .venv-$*/bin/python $(PYTEST)

lint: install-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

# Once, for all the test processes.
compiled: install $(SECOND_VENV)/installed
	@for venv in $(sort $(VENV) $(SECOND_VENV)); do $$venv/bin/python $(WARM_UP) || exit; done

browser: install-dev
	@command -v chromium-headless-shell || command -v chromium || command -v chromium-browser \
		|| command -v google-chrome || $(BIN)/playwright install --no-shell chromium \
		|| echo "No browser could be installed, so the browser tests cannot run."

# Keeps the present pins where it can. `make lock UPGRADE=--upgrade` takes the newest releases.
lock:
	@test -x $(BIN)/uv || $(MAKE) --no-print-directory install
	for name in requirements requirements-dev; do \
		$(BIN)/uv pip compile --quiet --universal --python-version 3.11 $(UPGRADE) \
			--custom-compile-command "make lock" $$name.in --output-file $$name.txt || exit; \
	done

$(VENV)/installed: requirements.txt pyproject.toml
	@test -n "$(PYTHON)" || { echo "Wearwise needs Python 3.11 or newer: make PYTHON=/path/to/python"; exit 1; }
	@$(PYTHON) start.py --version

# uv installs in a tenth of the time, but only pip knows of a mirror set in pip.conf.
$(VENV)/installed-dev: $(VENV)/installed requirements-dev.txt
	@$(BIN)/uv pip install --quiet --python $(BIN)/python --requirement requirements-dev.txt \
		|| $(PIP) install --quiet --requirement requirements-dev.txt
	@touch $@

.venv-newest/installed: requirements.txt requirements-dev.txt | $(VENV)/installed
	$(BIN)/uv venv --quiet --clear --python $(NEWEST) $(@D)
	$(BIN)/uv pip install --quiet --python $(@D) -r requirements.txt -r requirements-dev.txt -e .
	@touch $@

.venv-oldest/installed: requirements.in requirements-dev.in | $(VENV)/installed
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(@D)
	$(BIN)/uv pip install --quiet --python $(@D) --only-binary :all: --resolution lowest-direct \
		-r requirements.in
	$(BIN)/uv pip freeze --quiet --python $(@D) > $(@D)/oldest.txt
	grep -v '^-c' requirements-dev.in \
		| $(BIN)/uv pip install --quiet --python $(@D) -c $(@D)/oldest.txt -r - -e .
	@touch $@
