"""MPI: errors on many ranks, and ranks from Python."""

import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import amdhpc

from ..commands import ENDLESS, SMALL, fresh, patched
from ..helpers import AMDHPC, assert_same_bits, call, ledger_of, on_ranks, write_job

BAD_JOBS = {
    "bead: {raduis: 1 um}": "unknown key",
    "bead: {}\nbead: {}": "duplicate key",
    "bead: {radius: 1}": "no unit",
    "bead: {radius: 1 s}": "wrong kind of unit",
    "bead: {radius: 1 m}": "out of range",
    "bead: {radius: 10 nm}": "do not fit",
    "simulation: {time_step: 1 ms}": "unstable",
}


def test_bad_input_ends_all_ranks_with_one_message():
    """One launch serves all the jobs, because the imports take most of the time."""
    names = [f"{number}.yaml" for number in range(len(BAD_JOBS))]
    for name, text in zip(names, BAD_JOBS, strict=True):
        Path(name).write_text(text)
    earlier = patched(
        "from amdhpc._cli import execute\n"
        f"statuses = [execute([name]) for name in {names[:-1]}]\n"
        "print(f'<{statuses}>', flush=True)"
    )
    done = call([*on_ranks(2, earlier), names[-1]])
    assert done.returncode == 2
    assert done.stdout.count(f"<{[2] * (len(names) - 1)}>") == 2
    errors = done.stderr.split("amdhpc: error")[1:]
    for error, message in zip(errors, BAD_JOBS.values(), strict=True):
        assert error.count(message) == 1
    assert "Traceback" not in done.stderr
    assert sorted(os.listdir()) == names


def test_a_bad_option_gets_one_message():
    done = call([*on_ranks(3), "job.yaml", "--fast"])
    assert (done.returncode, done.stderr.count("unrecognized arguments")) == (2, 1)


@pytest.mark.parametrize("rank", [0, 2])
def test_an_exception_on_one_rank_ends_the_job(rank):
    sabotage = patched(
        "from amdhpc._run.mpi import announcement\nfrom amdhpc._run.work import worker\n"
        f"if announcement.announced_rank() == {rank}: worker.Worker.compute = lambda self: 1 / 0"
    )
    done = call([*on_ranks(3, sabotage), write_job(ENDLESS)])
    # After an abort, MPICH's launcher sometimes reports the signal with which it ended the others.
    assert done.returncode in (1, signal.SIGKILL)
    assert "ZeroDivisionError" in done.stderr


def test_a_node_that_lacks_the_kernel_ends_the_job():
    sabotage = patched(
        "from amdhpc._run.mpi import announcement\n"
        "if announcement.announced_rank(): os.environ['AMDHPC_KERNEL'] = 'x'"
    )
    done = call([*on_ranks(3, sabotage), write_job(ENDLESS)])
    assert (done.returncode, done.stderr.count("AMDHPC_KERNEL")) == (2, 1)


def test_a_run_that_blows_up_is_never_stored():
    crowd = {"count": 3000, "stiffness": "1 pN/nm", "binding_rate": "1e5 /s", "unbinding_rate": 0}
    done = call(
        [*on_ranks(2), write_job({"motors": {"kinesin": crowd}, "simulation": {"seed": 1}})]
    )
    assert done.returncode == 2
    assert "simulation.time_step: the bead's motion blew up" in done.stderr
    assert not Path("job.h5").exists()
    assert not ledger_of(amdhpc.load("job.h5")).finished


def test_more_ranks_than_runs():
    write_job({"simulation": {"runs": 2, "seed": 1, "max_time": "0.1 s"}})
    assert call([*on_ranks(4), "job.yaml"]).returncode == 0
    assert_same_bits(amdhpc.load("job.h5"), fresh())


def test_a_rank_0_that_only_coordinates():
    large = patched(
        "from amdhpc._run.mpi import announcement\nfrom amdhpc._run.work import policy, worker\n"
        "policy._LEADER_COMPUTES_UP_TO = 2\n"
        "if announcement.announced_rank() == 0: worker.Worker.compute = None"
    )
    assert call([*on_ranks(3, large), write_job(SMALL)]).returncode == 0
    assert_same_bits(amdhpc.load("job.h5"), fresh())


def test_other_ranks_import_little():
    script = patched(
        "import atexit\nfrom amdhpc._run.mpi import announcement\n"
        "heavy = {'pint', 'pydantic', 'scipy', 'yaml', 'h5py', 'tqdm'}\n"
        "def tell(): print(f\"has {heavy & set(sys.modules)} {os.environ['OPENBLAS_NUM_THREADS']}\")\n"
        "if announcement.announced_rank(): atexit.register(tell)"
    )
    done = call(
        [*on_ranks(2, script), write_job(SMALL), "--serial-hdf5"], env={"OPENBLAS_NUM_THREADS": "8"}
    )
    assert "has set() 1" in done.stdout


def test_the_api_starts_its_own_ranks_and_passes_on_their_errors(capsys):
    job = amdhpc.Job.load(write_job(SMALL))
    results = amdhpc.run(job, ranks=2)
    assert results.provenance["ranks"] == 2
    assert "on 2 ranks" in capsys.readouterr().err
    assert_same_bits(results, fresh())
    with pytest.raises(amdhpc.InputError, match=r"simulation\.seed was 1"):
        amdhpc.run(amdhpc.Job.load("job.yaml", {"simulation.seed": 2}), ranks=2)


def test_a_source_folder_does_not_shadow_the_package_on_local_ranks(cli):
    Path("amdhpc").mkdir()
    Path("amdhpc/__init__.py").write_text("raise SystemExit(9)")
    assert cli(write_job(SMALL), "--ranks", "2").returncode == 0
    assert amdhpc.load("job.h5").provenance["ranks"] == 2


def test_the_api_uses_the_ranks_that_it_has():
    script = (
        "import amdhpc; results = amdhpc.run(amdhpc.Job.load('job.yaml'), ranks=4)\n"
        "print(f\"<{len(results.runs['run'])} runs, {results.provenance['ranks']} ranks>\")"
    )
    write_job(SMALL)
    assert call(on_ranks(2, [sys.executable, "-c", script])).stdout.count("<40 runs, 2 ranks>") == 2


@pytest.mark.parametrize("options", [[], ["--ranks", "2"]])
def test_without_mpi_the_job_runs_in_one_process(options):
    done = call(
        [*AMDHPC, write_job(SMALL), *options], env={"MPI4PY_LIBMPI": "/nonexistent/libmpi.so"}
    )
    assert done.returncode == 0
    assert "Running in one process: no MPI library" in done.stderr


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_gets_a_progress_bar(ranks):
    ours, theirs = pty.openpty()
    os.set_blocking(ours, False)
    command = [*on_ranks(ranks), write_job(SMALL)]
    subprocess.run(
        command, stdin=subprocess.DEVNULL, stdout=theirs, stderr=theirs, timeout=120, check=True
    )
    assert b"40/40" in os.read(ours, 1 << 16)


def test_a_log_gets_plain_lines(cli, monkeypatch):
    monkeypatch.setattr("amdhpc._run.console._FIRST_LINE_AFTER", 0)
    messages = cli(write_job(SMALL)).stderr
    assert " of 40 runs after " in messages
    assert "\r" not in messages


def test_a_loop_of_jobs_returns_every_communicator():
    """A freed handle is used again. The reports travel in pieces, as those over 1 GB do."""
    script = """
import amdhpc
from amdhpc._run.mpi import mail
from mpi4py import MPI
job, mail._PIECE = amdhpc.Job.load('job.yaml'), 100
amdhpc.run(job, quiet=True)
before = MPI.COMM_WORLD.Dup()
handle = before.py2f()
before.Free()
for overwrite in (True, False):
    amdhpc.run(job, quiet=True, overwrite=overwrite)
try:
    amdhpc.run(job, output='job.csv')
except amdhpc.InputError:
    print(f'<{MPI.COMM_WORLD.Dup().py2f() == handle}>')
"""
    write_job(SMALL)
    done = call(on_ranks(2, [sys.executable, "-c", script]))
    assert done.stdout.count("<True>") == 2, done.stderr
    assert_same_bits(amdhpc.load("job.h5"), fresh())
