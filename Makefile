# make run | test | test-slow | test-cluster | test-install | mutate | lint | docs
# make paper | paper-quick | accuracy | bench | bench-scaling

PYTHON ?= python3
VENV ?= .venv
# "wheel" installs the mpich wheel into the venv, and "system" uses the MPI that is there.
# "auto" installs the wheel unless the MPI that is there runs two ranks.
MPI ?= auto

BIN := $(abspath $(VENV))/bin
PIP := "$(BIN)/python" -m pip install --quiet --disable-pip-version-check
AMDHPC := "$(BIN)/python" -m amdhpc
RANKS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
FEW_RANKS := $(shell test $(RANKS) -lt 8 && echo $(RANKS) || echo 8)
EXT := $(sort $(shell find ext -type f))
SOURCES := setup.py pyproject.toml $(EXT)
# Installs the named files of requirements/, as in run+plot, while the kernels compile.
prepare = $(MAKE) --silent --jobs=2 $(VENV)/kernels $(VENV)/libraries-$(1) mpi-after-$(1)

# Only the modules that are used get compiled, at their first import, which halves the set-up.
export PIP_COMPILE := false
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run setup setup-test test test-slow mutate lint docs test-cluster test-install
.PHONY: paper paper-quick accuracy bench bench-scaling clean

run: setup
	mkdir -p results
	$(AMDHPC) run jobs/first_sweep.yaml -o results/first_sweep.h5 --ranks $(FEW_RANKS) --overwrite

setup:
	@$(call prepare,run)

setup-test:
	@$(call prepare,run+plot+test)

$(VENV)/bin/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/kernels: $(SOURCES) | $(VENV)/bin/pip
	echo "Compiling the kernels"
	$(PIP) --no-deps --editable .
	touch $@

$(VENV)/libraries-%: $(wildcard requirements/*.txt) | $(VENV)/bin/pip
	echo "Installing the libraries"
	$(PIP) $(patsubst %,--requirement requirements/%.txt,$(subst +, ,$*))
	"$(BIN)/python" -c 'import h5py, pint, pydantic, tqdm, yaml'
	touch $@

mpi-after-%: $(VENV)/libraries-%
	"$(BIN)/python" -m requirements.choose_mpi "$(MPI)"

test: MARKS = not slow
test-slow: MARKS = slow
test test-slow: setup-test
	"$(BIN)/python" -m pytest -n $(FEW_RANKS) --dist worksteal -m "$(MARKS)" $(PYTEST_FLAGS)

mutate:
	@$(call prepare,run+plot+test+mutate)
	"$(BIN)/python" -m tests.mutation $(MUTATE_FLAGS)

lint:
	@$(call prepare,run+plot+docs+lint)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	PATH="$(BIN):$$PATH" cython-lint $(filter %.pyx %.pxd %.pxi,$(EXT))
	"$(BIN)/lint-imports"
	"$(BIN)/mypy"

docs:
	@$(call prepare,run+docs)
	"$(BIN)/python" -m sphinx --quiet --fail-on-warning --fresh-env docs build/docs

# These two install system packages, so they need root on Debian or Ubuntu.
test-cluster:
	@$(call prepare,run) MPI=wheel
	tests/cluster/install .venv-cluster
	WHEEL_PYTHON="$(BIN)/python" tests/cluster/loopback-only \
		.venv-cluster/bin/python -m pytest tests/cluster/test_*.py $(PYTEST_FLAGS)

test-install: setup-test
	tests/cluster/apt-install clang gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user git
	"$(BIN)/python" -m pytest -n 2 tests/install/test_*.py $(PYTEST_FLAGS)

paper: PAPER = results/paper
paper-quick: PAPER = results/paper-quick
paper-quick: FEWER = --set simulation.runs=150 --set 'simulation.max_time=100 s'
paper paper-quick:
	@$(call prepare,run+plot)
	mkdir -p $(PAPER)
	for job in jobs/paper/*.yaml; do \
		$(AMDHPC) run $$job -o $(PAPER)/$$(basename $$job .yaml).h5 --ranks $(RANKS) $(FEWER) \
			> /dev/null || exit; \
	done
	"$(BIN)/python" -m jobs.paper $(PAPER)

accuracy: setup
	"$(BIN)/python" -m benchmarks.long_steps --ranks $(RANKS)
	"$(BIN)/python" -m benchmarks.fast_steps --ranks $(RANKS)
	"$(BIN)/python" -m benchmarks.presets

bench: setup
	"$(BIN)/python" -m benchmarks.kernels $(if $(CYTOSIM),--cytosim "$(CYTOSIM)")
	"$(BIN)/python" -m benchmarks.features $(if $(CYTOSIM),--cytosim "$(CYTOSIM)")
	"$(BIN)/python" -m benchmarks.point_cargo
	"$(BIN)/python" -m benchmarks.camera
	"$(BIN)/python" -m benchmarks.whole_jobs $(if $(OLDER),"$(OLDER)")

bench-scaling: setup
	"$(BIN)/python" -m benchmarks.scaling
	"$(BIN)/python" -m benchmarks.store
	"$(BIN)/python" -m benchmarks.prediction
	"$(BIN)/python" -m benchmarks.cost_ranges

clean:
	rm -rf build dist *.egg-info amdhpc/*/*.so $(VENV) .venv-cluster
