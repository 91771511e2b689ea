"""Which launchers the set-up trusts."""

import os
import sys
from pathlib import Path

import pytest

from amdhpc._run.mpi.launcher import Installation
from amdhpc._run.stop import is_alive
from requirements import choose_mpi

from ..helpers import launcher, wait_until
from ..run.test_schedulers import stand_in


@pytest.fixture
def installs(monkeypatch):
    """What pip is asked to do for a venv that has no mpiexec, with only stand-ins on the PATH."""
    asked, real = [], launcher()
    python = stand_in("python", f'exec "{sys.executable}" "$@"')
    monkeypatch.setattr(sys, "executable", str(python))
    monkeypatch.setenv("PATH", str(python.parent))
    monkeypatch.setattr(choose_mpi, "has_wheel", lambda: False)
    monkeypatch.setattr(choose_mpi, "pip", lambda *words: asked.append(words))
    monkeypatch.setattr(choose_mpi, "find_installation", lambda: Installation("MPICH", real))
    return asked


def test_a_working_mpi_is_kept_until_the_path_loses_it(installs):
    mpiexec = stand_in("mpiexec", f'exec "{launcher()}" "$@"')
    choose_mpi.choose("auto")
    assert installs == []
    mpiexec.unlink()
    choose_mpi.choose("system")
    assert installs == []
    choose_mpi.choose("auto")
    assert installs == [("install", "mpich")]


@pytest.mark.parametrize(
    "script",
    ["exit 1", "exit 0", 'shift 2; "$@" && "$@"'],
    ids=["fails", "does nothing", "starts lone copies"],
)
def test_a_launcher_must_really_join_two_ranks(script, installs):
    stand_in("mpiexec", script)
    choose_mpi.choose("auto")
    assert installs == [("install", "mpich")]


def test_the_launcher_of_local_ranks_must_work_too(installs, monkeypatch):
    stand_in("mpiexec", f'exec "{launcher()}" "$@"')
    monkeypatch.setattr(choose_mpi, "find_installation", lambda: Installation("MPICH", None))
    choose_mpi.choose("auto")
    assert installs == [("install", "mpich")]


def test_a_launcher_that_hangs_is_ended(monkeypatch):
    monkeypatch.setattr(choose_mpi, "PATIENCE", 1)
    hanging = stand_in("mpiexec", "trap '' TERM; sleep 600 & echo $! > child; wait")
    assert not choose_mpi.runs_two_ranks(os.fspath(hanging))
    wait_until(lambda: not is_alive(int(Path("child").read_text())), timeout=10)
