"""The shipped batch scripts on a one-node SLURM."""

import os
import pty
import re
import shlex
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

import amdhpc
from docs.tools.pages import commands_for

from ..commands import SMALL, UNDER_WAY
from ..helpers import (
    AMDHPC,
    ROOT,
    assert_same_bits,
    call,
    journalled_steps,
    ledger_of,
    wait_until,
    write_job,
)

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={folder}/munge.sock,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=10
NodeName={host} NodeAddr=127.0.0.1 CPUs=16 RealMemory=16000
PartitionName=p Nodes={host} Default=YES State=UP
"""
LONG = {"simulation": {"runs": 1500, "seed": 1, "max_time": "5 s"}, "observe": ["bound_motors"]}


@pytest.fixture(scope="module", autouse=True)
def slurm():
    with tempfile.TemporaryDirectory() as name, pytest.MonkeyPatch.context() as patch:
        folder, daemons = Path(name), []
        folder.chmod(0o755)
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "munge.key").chmod(0o600)
        host = socket.gethostname().split(".")[0]
        (folder / "slurm.conf").write_text(CONFIGURATION.format(host=host, folder=folder))
        patch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        munge = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        try:
            daemons.append(
                subprocess.Popen(["munged", "-Ff", f"--socket={folder}/munge.sock", *munge])
            )
            wait_until((folder / "munge.sock").exists)
            daemons += [
                subprocess.Popen(command) for command in (["slurmctld", "-Dc"], ["slurmd", "-D"])
            ]
            wait_until(lambda: call(["sinfo", "-ho", "%t"]).stdout.strip() == "idle")
            yield
            call(["scancel", "--partition=p"])
            wait_until(lambda: not call(["squeue", "-h"]).stdout)
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait(60)


@pytest.fixture(scope="module")
def uninterrupted():
    return amdhpc.run(amdhpc.Job.from_dict(LONG), ranks=2, quiet=True)


def submit(script, *files, options=("--ntasks=3", "--output=log")):
    done = call(["sbatch", "--parsable", *options, ROOT / "jobs" / f"{script}.slurm", *files])
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def ended(number):
    wait_until(lambda: not call(["squeue", "-hj", number]).stdout, timeout=300)
    return call(["scontrol", "show", "job", number]).stdout


@pytest.mark.parametrize("script", ["srun", "mpirun"])
def test_a_warned_job_requeues_itself_and_finishes(script, uninterrupted):
    number = submit(script, write_job(LONG))
    wait_until(journalled_steps)
    assert call(["scancel", "--batch", "--signal=USR1", number]).returncode == 0
    state, log = ended(number), Path("log").read_text()
    assert "JobState=COMPLETED" in state, log
    assert "Restarts=1" in state
    assert "stopped by SIGUSR1" in log
    assert "Resuming" in log
    assert_same_bits(amdhpc.load("job.h5"), uninterrupted)


def test_the_manuals_lines_in_an_unbuilt_source_folder():
    """The built checkout, which is on PYTHONPATH, stands for the installed copy."""
    for folder in ("amdhpc", "jobs"):
        shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("*.so"))
    for script in Path("jobs").glob("*.slurm"):
        script.write_text(re.sub(r"(?m)=(256|16)$", "=2", script.read_text()))
    for name in ("job", "a", "b", "c"):
        write_job(SMALL, f"{name}.yaml")
    (lines,) = commands_for(__file__)
    assert call(["bash", "-ec", lines]).returncode == 0
    wait_until(lambda: not call(["squeue", "-h"]).stdout, timeout=300)
    logs = "".join(log.read_text() for log in Path().glob("slurm-*.out"))
    ranks = {path.stem: amdhpc.load(path).provenance["ranks"] for path in Path().glob("*.h5")}
    assert ranks == {"job": 2, "other": 4, "a": 2, "b": 2, "c": 2}, logs


def test_a_cancelled_job_saves_its_work_and_stays_cancelled():
    number = submit("srun", write_job(UNDER_WAY))
    wait_until(journalled_steps)
    call(["scancel", number])
    assert "Restarts=0" in ended(number)
    assert "stopped by SIGTERM" in Path("log").read_text()
    assert ledger_of(amdhpc.load("job.h5")).snapshots


def test_srun_without_an_mpi_plugin_is_refused():
    done = call(["srun", "--mpi=none", "-n", "2", *AMDHPC, write_job(SMALL)])
    assert done.returncode == 2, done.stderr
    assert done.stderr.count("srun --mpi=pmix") == 1


def test_a_warned_task_of_an_array_requeues_itself_alone(uninterrupted):
    """The last task is the one whose own number is the array's."""
    options = ["--array=0-1", "--cpus-per-task=2", "--output=log%a"]
    files = write_job(SMALL, "brief.yaml"), write_job(LONG)
    number = submit("array", *files, options=options)
    wait_until(Path("job.h5.journal").exists)
    assert call(["scancel", "--batch", "--signal=USR1", f"{number}_1"]).returncode == 0
    ended(number)
    assert "Restarts=0" in ended(f"{number}_0")
    assert "Restarts=1" in ended(f"{number}_1"), Path("log1").read_text()
    assert amdhpc.load("brief.h5").provenance["ranks"] == 2
    assert_same_bits(amdhpc.load("job.h5"), uninterrupted)


@pytest.mark.parametrize("plugin", ["none", "pmix"])
def test_in_a_shell_from_srun_with_several_tasks(plugin):
    run = shlex.join([*AMDHPC, write_job(SMALL)])
    lines = [
        f"{run} -o plain.h5",
        f"{run} -o local.h5 --ranks 2",
        f"mpiexec -n 2 {run} -o launched.h5",
        f"srun --overlap --mpi=none -n 2 {run} -o wrong.h5; echo $? > status",
    ]
    Path("typed").write_text("".join(f"{{ {line}; }} < /dev/null >> log 2>&1\n" for line in lines))
    ours, theirs = pty.openpty()
    command = ["srun", f"--mpi={plugin}", "--wait=0", "-n", "3", "--pty", "bash", "--norc"]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs) as shell:
        try:
            os.write(ours, b". ./typed; exit\n")
            shell.wait(180)
        finally:
            shell.terminate()
    ranks = [
        amdhpc.load(f"{name}.h5").provenance["ranks"] for name in ("plain", "local", "launched")
    ]
    assert ranks == [1, 2, 2]
    assert Path("status").read_text() == "2\n", Path("log").read_text()
    assert not Path("wrong.h5").exists()
