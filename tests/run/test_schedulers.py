"""Launchers and schedulers, imitated by their variables and by stand-in commands."""

import os
import shlex
import signal
import sys
import time
from pathlib import Path

import pytest

import amdhpc
from amdhpc._run.mpi import announcement, launcher, local

from ..commands import PMI, SCHEDULERS, SHELL, SMALL, STEP, UNDER_WAY
from ..helpers import (
    AMDHPC,
    ROOT,
    call,
    journalled_steps,
    ledger_of,
    on_ranks,
    wait_until,
    write_job,
)
from ..helpers import launcher as mpiexec


def stand_in(name, script):
    path = Path("bin", name).resolve()
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


def search_path():
    return f"{Path('bin').resolve()}:{Path(sys.executable).parent}:{os.environ['PATH']}"


@pytest.mark.parametrize(
    ("variables", "alone", "rank"),
    [
        ({"SLURM_NTASKS": "4", "SLURM_PROCID": "0"}, True, 0),
        (STEP, False, 0),
        (SHELL, True, 0),
        (SHELL | PMI, True, 0),
        (SHELL | {"PMIX_RANK": "0"}, True, 0),
        (SHELL | {"SLURM_TASK_PID": str(os.getpgrp())}, False, 0),
        (SHELL | {"SLURM_PROCID": "3"}, False, 3),
        (SHELL | PMI | {"MPI_LOCALNRANKS": "4"}, False, 0),
        (SHELL | {"OMPI_COMM_WORLD_SIZE": "2", "OMPI_COMM_WORLD_RANK": "1"}, False, 1),
        ({"PMI_ID": "2"}, True, 0),
        ({"PMI_ID": "2", "PMI_PORT": "localhost:1", "SLURM_STEP_NUM_TASKS": "1"}, False, 2),
    ],
    ids=[
        "batch script", "srun", "srun's shell", "with pmi2", "with pmix", "srun from that shell",
        "its later task", "Hydra from it", "Open MPI from it", "no port", "one proxy by srun",
    ],
)  # fmt: skip
def test_who_is_alone(variables, alone, rank, monkeypatch):
    monkeypatch.setattr(os, "environ", variables)
    assert (announcement.is_alone(), announcement.announced_rank()) == (alone, rank)


@pytest.mark.parametrize(("step", "refused"), [("0", False), ("1", True)])
def test_pmix_that_is_left_over_from_an_outer_step_does_not_count(step, refused, monkeypatch):
    pmix = {"PMIX_RANK": "0", "PMIX_NAMESPACE": "slurm.pmix.7.0"}
    monkeypatch.setattr(os, "environ", STEP | pmix | {"SLURM_STEP_ID": step})
    assert announcement.cannot_start("Open MPI v4.1.4") == refused


@pytest.mark.slow
@pytest.mark.parametrize("variables", SCHEDULERS.values(), ids=SCHEDULERS)
def test_ranks_means_this_machine_under_any_scheduler(variables, cli, monkeypatch):
    for name in ("srun", "blaunch", "qrsh", "ssh", "llspawn.stdio"):
        stand_in(name, "touch called; exit 1")
    for name, value in (variables | {"PATH": search_path()}).items():
        monkeypatch.setenv(name, value)
    done = cli(write_job(SMALL), "--ranks", "2")
    assert done.returncode == 0, done.stderr
    assert amdhpc.load("job.h5").provenance["ranks"] == 2
    assert not Path("called").exists()


def use_launcher(script, monkeypatch):
    found = launcher.Installation("MPICH 4", str(stand_in("mpiexec", script)))
    monkeypatch.setattr(launcher, "find_installation", lambda: found)


@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        ("echo $$ > pid; echo no slots; exit 3", 1, "no slots\namdhpc: error: --ranks: the ranks did not"),
        ("echo $$ > pid; exec sleep 100", 1, "0 of 2 ranks started"),
        ("echo $$ > pid; exec sleep 100 >&- 2>&-", 1, "0 of 2 ranks started"),
        ("echo $$ > pid; kill -INT $PPID; exec sleep 100", 75, "SIGINT before the ranks had started"),
    ],
    ids=["fails", "stalls", "stalls in silence", "is interrupted"],
)  # fmt: skip
def test_a_bad_launch_ends_with_a_message(script, status, message, cli, monkeypatch):
    use_launcher(script, monkeypatch)
    monkeypatch.setattr(local, "_PATIENCE", -1)
    begun = time.monotonic()
    done = cli(write_job(SMALL), "--ranks", "2")
    assert (done.returncode, message in done.stderr) == (status, True), done.stderr
    assert time.monotonic() - begun < 50
    assert not Path("/proc", Path("pid").read_text().strip()).exists()


def test_copies_that_mpi_did_not_join_are_refused():
    done = call([*AMDHPC, write_job(SMALL)], env=STEP)
    assert done.returncode == 2
    assert "does not belong to the MPI library" in done.stderr


def test_a_launcher_that_announces_itself_by_a_port():
    if launcher.find_installation().is_open_mpi:
        pytest.skip("only Hydra has that model")
    done = call([mpiexec(), "-pmi-port", "-n", "2", *AMDHPC, write_job(SMALL)])
    assert done.returncode == 0, done.stderr
    assert amdhpc.load("job.h5").provenance["ranks"] == 2


COMMAND = shlex.join(AMDHPC)
SCRIPT = "import amdhpc, sys; amdhpc.run(amdhpc.Job.load('job.yaml', {'simulation.seed': $R}))"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "difference"),
    [
        (f"{COMMAND} job.yaml -o out$R.h5", "output ("),
        (f"{COMMAND} job.yaml --set simulation.seed=$R", "--set"),
        (f"cd $R; {COMMAND} ../job.yaml", "output ("),
        (f"cd $R; {COMMAND} job.yaml -o ../out.h5", "job ("),
        (f"{COMMAND} job.yaml $([ $R = 0 ] || echo --fast)", "arguments"),
        (f'{shlex.quote(sys.executable)} -c "{SCRIPT}"', "job"),
    ],
    ids=["outputs", "keys", "folders", "jobs", "one bad option", "in Python"],
)
def test_ranks_that_are_asked_for_different_things_are_refused(command, difference):
    for folder in "01.":
        Path(folder).mkdir(exist_ok=True)
        write_job(SMALL, f"{folder}/job.yaml")
    done = call(on_ranks(2, ["sh", "-c", f"R=${{PMI_RANK:-$OMPI_COMM_WORLD_RANK}}; {command}"]))
    assert f"ranks 0 and 1 differ in their {difference}" in done.stderr
    assert "a job array" in done.stderr
    assert done.returncode == (1 if "Job.load" in command else 2)
    assert not list(Path().rglob("*.h5*"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("script", "variables", "requeued"),
    [
        ("srun", {}, "7"),
        ("mpirun", {"SLURM_ARRAY_JOB_ID": "7", "SLURM_ARRAY_TASK_ID": "3"}, "7_3"),
        ("array", {"SLURM_ARRAY_JOB_ID": "7", "SLURM_ARRAY_TASK_ID": "0"}, "7_0"),
    ],
)
def test_a_warning_gets_past_a_launcher_that_is_a_script(
    script, variables, requeued, start, monkeypatch
):
    stand_in("mpirun", 'shift 2; "$@"; exit $?')
    stand_in("srun", 'shift; "$@"; exit $?')
    stand_in("scontrol", 'echo "$@" > asked')
    for name, value in (variables | {"PATH": search_path(), "SLURM_JOB_ID": "7"}).items():
        monkeypatch.setenv(name, value)
    process = start(["bash", ROOT / f"jobs/{script}.slurm", write_job(UNDER_WAY)])
    wait_until(journalled_steps)
    process.send_signal(signal.SIGUSR1)
    _, messages = process.communicate(timeout=60)
    assert (process.returncode, "stopped by SIGUSR1" in messages) == (75, True), messages
    assert Path("asked").read_text() == f"requeue {requeued}\n"
    assert ledger_of(amdhpc.load("job.h5")).snapshots
    assert sorted(os.listdir()) == ["asked", "bin", "job.h5.journal", "job.yaml"]


def test_an_array_task_without_a_job_file_says_so():
    done = call(["bash", ROOT / "jobs/array.slurm", "a.yaml"], env={"SLURM_ARRAY_TASK_ID": "1"})
    assert (done.returncode, "count from 0" in done.stderr) == (2, True)
