# make run | test | lint | docs | test-cluster | test-install | paper | paper-quick | bench | bench-scaling

PYTHON ?= python3
VENV ?= .venv
# "wheel" installs the mpich wheel into the venv; "system" uses the MPI that is there.
MPI ?= $(if $(shell command -v mpiexec 2>/dev/null),system,wheel)

BIN := $(abspath $(VENV))/bin
PIP := "$(BIN)/python" -m pip install --quiet --disable-pip-version-check --no-compile
AMDHPC := "$(BIN)/python" -m amdhpc
RANKS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
FEW_RANKS := $(shell test $(RANKS) -lt 8 && echo $(RANKS) || echo 8)
SOURCES := setup.py pyproject.toml $(wildcard ext/*)

# Only the modules that are used get compiled, at their first import, which halves the set-up.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run setup test lint docs test-cluster test-install paper paper-quick bench bench-scaling clean

run: setup
	mkdir -p results
	$(AMDHPC) run jobs/first_sweep.yaml -o results/first_sweep.h5 --ranks $(FEW_RANKS) --overwrite

setup: $(VENV)/built

$(VENV)/built: $(SOURCES)
	test -x "$(BIN)/python" || $(PYTHON) -m venv $(VENV)
	$(PIP) --editable '.$(if $(filter wheel,$(MPI)),[mpich])'
	"$(BIN)/python" -c 'import amdhpc._api, amdhpc._cli.run, pint'
	touch $@

$(VENV)/extra-%: requirements/%.txt | $(VENV)/built
	$(PIP) --requirement $<
	touch $@

test: setup $(VENV)/extra-plot $(VENV)/extra-test
	"$(BIN)/python" -m pytest -n $(FEW_RANKS) $(PYTEST_FLAGS)

lint: setup $(VENV)/extra-plot $(VENV)/extra-docs $(VENV)/extra-lint
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	PATH="$(BIN):$$PATH" cython-lint ext/*.pyx ext/*.pxd ext/*.pxi
	"$(BIN)/mypy"

docs: setup $(VENV)/extra-docs
	"$(BIN)/python" -m sphinx --quiet --fail-on-warning --fresh-env docs build/docs

# These two install system packages, so they need root on Debian or Ubuntu.
test-cluster: setup
	tests/cluster/install .venv-cluster
	WHEEL_PYTHON="$(BIN)/python" tests/cluster/loopback-only \
		.venv-cluster/bin/python -m pytest tests/cluster/test_*.py $(PYTEST_FLAGS)

test-install: setup $(VENV)/extra-test
	tests/cluster/apt-install clang gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user git
	"$(BIN)/python" -m pytest -n 2 tests/install/test_*.py $(PYTEST_FLAGS)

paper: PAPER = results/paper
paper-quick: PAPER = results/paper-quick
paper-quick: FEWER = --set simulation.runs=150 --set 'simulation.max_time=100 s'
paper paper-quick: setup $(VENV)/extra-plot
	mkdir -p $(PAPER)
	for job in jobs/paper/*.yaml; do \
		$(AMDHPC) run $$job -o $(PAPER)/$$(basename $$job .yaml).h5 --ranks $(RANKS) $(FEWER) \
			> /dev/null || exit; \
	done
	"$(BIN)/python" -m jobs.paper $(PAPER)

bench: setup
	"$(BIN)/python" -m benchmarks.kernels $(if $(CYTOSIM),--cytosim "$(CYTOSIM)")

bench-scaling: setup
	"$(BIN)/python" -m benchmarks.scaling
	"$(BIN)/python" -m benchmarks.prediction

clean:
	rm -rf build dist *.egg-info amdhpc/_kernel/*.so $(VENV) .venv-cluster
